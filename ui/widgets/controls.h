#pragma once

#include <QBoxLayout>
#include <QLabel>
#include <QPushButton>
#include <QToolButton>

class QFormLayout;
class QScrollArea;
class QSplitter;

namespace gridsplit::ui {

// Small widgets in the window's style. A `kind` is a word of resources/style.qss; a `name` is the object's name.

/// Never takes its text for markup.
QLabel* plainLabel(const QString& text = {}, const char* kind = "");
/// The same, wrapped to whatever width it is given.
QLabel* paragraph(const QString& text = {}, const char* kind = "");
QPushButton* pushButton(const char* name, const QString& text, const QIcon& icon = {}, const char* kind = "");
/// Shows the icon alone, with the text as its tooltip and its name for screen readers.
QToolButton* iconButton(const char* name, const QString& text, const QIcon& icon);
/// A heading that shows and hides `content`, which starts hidden.
QToolButton* foldButton(const char* name, const QString& text, QWidget* content);
/// Shows an icon at a fixed size, in the colours of the present theme.
class IconLabel : public QWidget {
public:
    explicit IconLabel(int size, const QIcon& icon = {});
    void setIcon(const QIcon& icon);

protected:
    void paintEvent(QPaintEvent* event) override;

private:
    QIcon icon_;
};

/// `owner` may be null, for a layout that goes inside another.
QVBoxLayout* column(QWidget* owner, int margin = 0, int spacing = 0);
QHBoxLayout* row(QWidget* owner, int margin = 0, int spacing = 0);
QFormLayout* form(QWidget* owner);
/// The main window remembers each splitter by its name. `growing` takes any room that is gained, and may be null.
QSplitter* sideBySide(const char* name, QWidget* left, QWidget* right, QWidget* growing, const QList<int>& widths);
/// Scrolls `content` up and down.
QScrollArea* scrolling(QWidget* content);
/// Deletes the widgets and layouts inside.
void clearLayout(QLayout* layout);

}  // namespace gridsplit::ui
