#pragma once

#include <QTemporaryDir>
#include <functional>
#include <memory>
#include <stdexcept>

#include "ui/map_view/map_view.h"
#include "ui/widgets/table_view.h"
#include "ui/window/main_window.h"

namespace gridsplit::ui {

/// Works the real window as a user would, with clicks and keys, on a store and settings of its own.
/// It finds only what is on screen, and throws when something is not there, is disabled or does not end.
class Driver {
public:
    Driver();

    MainWindow& window() const { return *window_; }
    /// A file in the temporary folder.
    QString path(const QString& name) const { return folder_.filePath(name); }
    QString write(const QString& name, const std::string& bytes) const;
    Store store() const { return Store(path("runs.db").toStdString()); }
    /// Closes the window and opens a new one on the same files.
    void restart();

    template <class Widget>
    Widget& find(const QString& name = {}, const QWidget* inside = nullptr) const {
        for (Widget* widget : (inside != nullptr ? inside : window_.get())->findChildren<Widget*>(name)) {
            if (widget->isVisible()) {
                return *widget;
            }
        }
        throw std::runtime_error("Not on screen: " + name.toStdString());
    }

    void waitUntil(const std::function<bool()>& done) const;
    /// Until the window has no work left.
    void settle() const;

    // Each of these settles afterwards.
    void open(const QString& address) const;
    void click(const QString& button) const;
    /// A menu's entry.
    void trigger(const QString& action) const;
    /// A shortcut, or a key for the widget that has the focus.
    void press(QKeyCombination keys) const;
    void chooseStudy(const QString& title) const;
    void chooseDcDispatch() const;
    void choose(const QString& comboBox, int index) const;
    void clickOnMap(const Subject& subject, Qt::KeyboardModifiers modifiers = {}) const;
    void clickRow(TableView& table, int row, Qt::KeyboardModifiers modifiers = {}) const;
    /// Answers the file dialog that is open.
    void giveFile(const QString& path) const;
    /// Browses in the field of that role, such as "costs".
    void chooseFile(const QString& role, const QString& path) const;

    /// Does not wait for what the click begins.
    void begin(const QString& button, const QWidget* inside = nullptr) const;
    /// Replaces the field's text.
    void type(const QString& field, const QString& text) const;
    /// Opens a page of the results by its key, such as "Case/table/buses".
    void openPage(const QString& key) const;
    TableView& openTable(const QString& key) const;
    QStringList pageKeys() const;

    MapView& map() const { return find<MapView>(); }
    /// A banner's or a label's text; empty if it is not on screen.
    QString text(const QString& name) const;
    /// All the words of the key figures, actions and warnings.
    QString summary() const;

private:
    void activate() const;

    QTemporaryDir folder_;
    std::unique_ptr<MainWindow> window_;
};

/// What the table shows in that row, in the column whose heading starts with `heading`.
QString cellText(const TableView& table, int row, const QString& heading);

}  // namespace gridsplit::ui
