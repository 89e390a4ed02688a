#pragma once

#include <QMenu>
#include <QSplitter>
#include <memory>

#include "ui/theme/theme.h"

class QLabel;
class QLineEdit;
class QListWidget;
class QStackedWidget;

namespace gridsplit::ui {

class ChartView;
class TableView;

/// The charts and tables of some Findings: a list of them, and the chosen one beside it.
class FindingsBrowser : public QSplitter {
    Q_OBJECT

public:
    struct Section {
        QString heading;
        std::shared_ptr<const Findings> findings;
    };

    explicit FindingsBrowser(const char* name);

    /// Stays on the page that the user chose if there still is one like it, else opens the first section's most
    /// telling.
    void present(const std::vector<Section>& sections);
    void openFirstPage();
    void setTheme(const Theme& theme);
    // These highlight a row or a column, on any page that is opened later too, and emit nothing.
    void select(const Subject& subject);
    void markStep(int step);

signals:
    void subjectChosen(const gridsplit::Subject& subject);
    /// A point of a chart whose labels stand for no element, such as a period.
    void stepChosen(int step);
    void menuOpening(QMenu* menu);

private:
    struct Page {
        QString key;  ///< Empty for a heading.
        std::shared_ptr<const Chart> chart;
        std::shared_ptr<const Table> table;
    };

    QWidget* makeTablePage();
    void addSection(const Section& section);
    int firstPage() const;
    void showPage(int index);
    void markChart();
    void countRows();

    QListWidget* list_;
    QStackedWidget* stack_;
    ChartView* chart_;
    TableView* table_;
    QLabel* title_;
    QLineEdit* filter_;
    std::vector<Page> pages_;
    QString firstHeading_;
    QString chosenKey_;
    Subject subject_;
    int step_ = -1;
};

}  // namespace gridsplit::ui
