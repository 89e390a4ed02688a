#include "tests/window/driver.h"

#include <QAbstractButton>
#include <QAction>
#include <QApplication>
#include <QComboBox>
#include <QFileDialog>
#include <QLineEdit>
#include <QListWidget>
#include <QTabBar>
#include <QTest>

#include "core/formats/files.h"
#include "ui/widgets/banner.h"

namespace gridsplit::ui {

Driver::Driver() {
    // Qt's file dialog keeps settings of its own.
    QSettings::setPath(QSettings::NativeFormat, QSettings::UserScope, folder_.path());
    QApplication::setAttribute(Qt::AA_DontUseNativeDialogs);
    QSettings(path("window.ini"), QSettings::IniFormat).setValue("dark", false);
    restart();
}

QString Driver::write(const QString& name, const std::string& bytes) const {
    writeFile(path(name).toStdString(), bytes);
    return path(name);
}

void Driver::restart() {
    if (window_) {
        window_->close();
        window_.reset();
    }
    window_ = std::make_unique<MainWindow>(Places{path("runs.db").toStdString(), path("window.ini"), path("maps")});
    window_->resize(1366, 768);
    window_->show();
    activate();
}

void Driver::waitUntil(const std::function<bool()>& done) const {
    constexpr int kPatienceMs = 300'000;  // Sanitizers on a busy machine are slow.
    if (!QTest::qWaitFor(done, kPatienceMs)) {
        throw std::runtime_error("The window did not get there in time");
    }
}

void Driver::settle() const {
    QTest::qWait(1);
    waitUntil([this] { return !window_->busy(); });
    QTest::qWait(1);
}

void Driver::open(const QString& address) const {
    window_->open(address.toStdString());
    settle();
}

void Driver::click(const QString& button) const {
    begin(button);
    settle();
}

void Driver::trigger(const QString& action) const {
    auto* entry = window_->findChild<QAction*>(action);
    if (entry == nullptr || !entry->isEnabled()) {
        throw std::runtime_error("Not in a menu: " + action.toStdString());
    }
    entry->trigger();
    settle();
}

void Driver::press(QKeyCombination keys) const {
    activate();
    QTest::keyClick(window_->windowHandle(), keys.key(), keys.keyboardModifiers());
    settle();
}

void Driver::chooseStudy(const QString& title) const {
    auto& tabs = find<QTabBar>("studies");
    for (int tab = 0; tab < tabs.count(); ++tab) {
        if (tabs.tabText(tab) == title) {
            QTest::mouseClick(&tabs, Qt::LeftButton, {}, tabs.tabRect(tab).center());
        }
    }
    settle();
}

void Driver::chooseDcDispatch() const {
    chooseStudy("Dispatch");
    choose("model", 1);
}

void Driver::choose(const QString& comboBox, int index) const {
    auto& box = find<QComboBox>(comboBox);
    for (int steps = std::abs(index - box.currentIndex()); steps > 0; --steps) {
        QTest::keyClick(&box, index > box.currentIndex() ? Qt::Key_Down : Qt::Key_Up);
    }
    settle();
}

void Driver::clickOnMap(const Subject& subject, Qt::KeyboardModifiers modifiers) const {
    QTest::mouseClick(&map(), Qt::LeftButton, modifiers, map().pointOf(subject).toPoint());
    settle();
}

void Driver::clickRow(TableView& table, int row, Qt::KeyboardModifiers modifiers) const {
    const QModelIndex cell = table.model()->index(row, 0);
    table.scrollTo(cell);
    QTest::mouseClick(table.viewport(), Qt::LeftButton, modifiers, table.visualRect(cell).center());
    settle();
}

void Driver::giveFile(const QString& path) const {
    auto& name = find<QLineEdit>("fileNameEdit", &find<QFileDialog>());
    name.setText(path);
    QTest::keyClick(&name, Qt::Key_Return);
    settle();
}

void Driver::chooseFile(const QString& role, const QString& path) const {
    begin("browse", &find<QWidget>(role));
    giveFile(path);
}

void Driver::begin(const QString& button, const QWidget* inside) const {
    auto& target = find<QAbstractButton>(button, inside);
    if (!target.isEnabled()) {
        throw std::runtime_error("Disabled: " + button.toStdString());
    }
    // Near the left edge, where a check box has its tick.
    QTest::mouseClick(&target, Qt::LeftButton, {}, {8, target.height() / 2});
}

void Driver::type(const QString& field, const QString& text) const {
    auto& line = find<QLineEdit>(field);
    QTest::keyClick(&line, Qt::Key_A, Qt::ControlModifier);
    QTest::keyClick(&line, Qt::Key_Backspace);
    QTest::keyClicks(&line, text);
}

void Driver::openPage(const QString& key) const {
    auto& list = find<QListWidget>("pages");
    QListWidgetItem* item = list.item(static_cast<int>(pageKeys().indexOf(key)));
    if (item == nullptr) {
        throw std::runtime_error("No page " + key.toStdString() + " among " + pageKeys().join(' ').toStdString());
    }
    list.scrollToItem(item);
    QTest::mouseClick(list.viewport(), Qt::LeftButton, {}, list.visualItemRect(item).center());
    settle();
}

TableView& Driver::openTable(const QString& key) const {
    openPage(key);
    return find<TableView>("table");
}

QStringList Driver::pageKeys() const {
    const auto& list = find<QListWidget>("pages");
    QStringList keys;
    for (int page = 0; page < list.count(); ++page) {
        keys << list.item(page)->data(Qt::UserRole).toString();
    }
    return keys;
}

QString Driver::text(const QString& name) const {
    for (const QFrame* frame : window_->findChildren<QFrame*>(name)) {
        if (frame->isVisible()) {
            const auto* banner = dynamic_cast<const Banner*>(frame);
            return banner != nullptr ? banner->text() : frame->property("text").toString();
        }
    }
    return {};
}

QString Driver::summary() const {
    QStringList words;
    for (const QLabel* label : find<QWidget>("summary").findChildren<QLabel*>()) {
        words << label->text();
    }
    return words.join('\n');
}

void Driver::activate() const {
    // With no window manager, nothing gives the focus back after a dialog.
    window_->activateWindow();
    waitUntil([this] { return window_->isActiveWindow(); });
}

QString cellText(const TableView& table, int row, const QString& heading) {
    const TableModel& model = table.rows();
    for (int column = 0; column < model.columnCount(); ++column) {
        if (model.headerData(column, Qt::Horizontal, Qt::DisplayRole).toString().startsWith(heading)) {
            return model.index(row, column).data().toString();
        }
    }
    throw std::runtime_error("No column " + heading.toStdString() + " in " + model.spreadsheetText({}).toStdString());
}

}  // namespace gridsplit::ui
