#include "ui/widgets/controls.h"

#include <QFormLayout>
#include <QPainter>
#include <QScrollArea>
#include <QSplitter>

#include "ui/widgets/look.h"

namespace gridsplit::ui {
namespace {

template <class Layout>
Layout* spaced(QWidget* owner, int margin, int spacing) {
    auto* layout = new Layout(owner);
    layout->setContentsMargins(margin, margin, margin, margin);
    layout->setSpacing(spacing);
    return layout;
}

}  // namespace

QLabel* plainLabel(const QString& text, const char* kind) {
    auto* label = new QLabel;
    label->setTextFormat(Qt::PlainText);
    label->setText(text);
    label->setProperty("kind", kind);
    return label;
}

QLabel* paragraph(const QString& text, const char* kind) {
    QLabel* label = plainLabel(text, kind);
    label->setWordWrap(true);
    // A long word, such as a path, must not widen the window.
    label->setMinimumWidth(40);
    return label;
}

QPushButton* pushButton(const char* name, const QString& text, const QIcon& icon, const char* kind) {
    auto* button = new QPushButton(icon, text);
    button->setObjectName(name);
    button->setProperty("kind", kind);
    button->setAutoDefault(false);
    return button;
}

QToolButton* iconButton(const char* name, const QString& text, const QIcon& icon) {
    auto* button = new QToolButton;
    button->setObjectName(name);
    button->setIcon(icon);
    button->setToolTip(text);
    button->setAccessibleName(text);
    return button;
}

QToolButton* foldButton(const char* name, const QString& text, QWidget* content) {
    auto* button = new QToolButton;
    button->setObjectName(name);
    button->setProperty("kind", "fold");
    button->setText(text);
    button->setToolButtonStyle(Qt::ToolButtonTextBesideIcon);
    button->setCheckable(true);
    const auto fold = [button, content](bool open) {
        button->setIcon(icon(open ? "unfolded" : "folded", &Theme::mutedText));
        content->setVisible(open);
    };
    fold(false);
    QObject::connect(button, &QToolButton::toggled, content, fold);
    return button;
}

IconLabel::IconLabel(int size, const QIcon& icon) : icon_(icon) {
    setFixedSize(size, size);
}

void IconLabel::setIcon(const QIcon& icon) {
    icon_ = icon;
    update();
}

void IconLabel::paintEvent(QPaintEvent* /*event*/) {
    QPainter painter(this);
    icon_.paint(&painter, rect());
}

QVBoxLayout* column(QWidget* owner, int margin, int spacing) {
    return spaced<QVBoxLayout>(owner, margin, spacing);
}

QHBoxLayout* row(QWidget* owner, int margin, int spacing) {
    return spaced<QHBoxLayout>(owner, margin, spacing);
}

QFormLayout* form(QWidget* owner) {
    auto* layout = spaced<QFormLayout>(owner, 0, 6);
    layout->setFieldGrowthPolicy(QFormLayout::AllNonFixedFieldsGrow);
    return layout;
}

QSplitter* sideBySide(const char* name, QWidget* left, QWidget* right, QWidget* growing, const QList<int>& widths) {
    auto* splitter = new QSplitter;
    splitter->setObjectName(name);
    splitter->setHandleWidth(1);
    splitter->setChildrenCollapsible(false);
    splitter->addWidget(left);
    splitter->addWidget(right);
    if (growing != nullptr) {
        splitter->setStretchFactor(splitter->indexOf(growing), 1);
    }
    splitter->setSizes(widths);
    return splitter;
}

QScrollArea* scrolling(QWidget* content) {
    auto* area = new QScrollArea;
    area->setWidget(content);
    area->setWidgetResizable(true);
    area->setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
    return area;
}

void clearLayout(QLayout* layout) {
    while (QLayoutItem* item = layout->takeAt(0)) {
        if (item->layout() != nullptr) {
            clearLayout(item->layout());
        }
        delete item->widget();
        delete item;
    }
}

}  // namespace gridsplit::ui
