#include "ui/studies/points_dialog.h"

#include <QFormLayout>
#include <QHeaderView>
#include <QTableWidget>

#include "cases/bundled.h"
#include "core/formats/files.h"
#include "core/study_files/point_proposals.h"
#include "core/study_files/scan_table.h"
#include "ui/models/text.h"
#include "ui/session/job_runner.h"
#include "ui/widgets/controls.h"
#include "ui/widgets/dialogs.h"

namespace gridsplit::ui {
namespace {

constexpr std::array kFields = {&PointRow::id,      &PointRow::kind, &PointRow::bus,   &PointRow::toBus,
                                &PointRow::circuit, &PointRow::unit, &PointRow::sigma, &PointRow::scale};
constexpr int kKindColumn = 1;
constexpr int kNoteColumn = kFields.size();
constexpr const char* kPointsName = "points.csv";

class PointsDialog : public FormDialog {
public:
    PointsDialog(QWidget* parent, std::shared_ptr<const Network> network)
        : FormDialog(parent, Text::tr("Match the export's columns"),
                     Text::tr("Each row is proposed from the words of a column's heading. Check them, and complete or "
                              "leave out the rest: a row without a kind is not used. The kinds are vm, va, p, q, im, "
                              "ia and status. "
                              "An injection is generation minus load, so a load needs a scale of -1."),
                     Text::tr("Use these points")),
          network_(std::move(network)) {
        runner_->setParent(this);
        table_->setObjectName("points");
        table_->setAccessibleName(Text::tr("Points"));
        table_->setHorizontalHeaderLabels({Text::tr("Column"), Text::tr("Kind"), Text::tr("Bus"), Text::tr("Towards"),
                                           Text::tr("Circuit"), Text::tr("Unit"), Text::tr("Sigma"), Text::tr("Scale"),
                                           Text::tr("Note")});
        table_->horizontalHeader()->setStretchLastSection(true);
        table_->horizontalHeader()->setDefaultAlignment(Qt::AlignLeft | Qt::AlignVCenter);
        table_->verticalHeader()->hide();
        table_->setWordWrap(false);
        table_->setMinimumSize(920, 360);
        tally_->setObjectName("tally");
        QPushButton* save = pushButton("savePoints", Text::tr("Save as…"));
        save->setAutoDefault(false);
        QHBoxLayout* foot = row(nullptr);
        foot->addWidget(tally_, 1);
        foot->addWidget(save);
        fields()->addRow(table_);
        fields()->addRow(foot);
        connect(save, &QPushButton::clicked, this, &PointsDialog::saveAs);
        connect(table_, &QTableWidget::itemChanged, this, &PointsDialog::showTally);
        connect(runner_, &JobRunner::failed, this, &FormDialog::showError);
        connect(this, &QDialog::rejected, runner_, [this] { runner_->abandon(); });
    }

    void load(const Source& scan, const Source& points) {
        runner_->start([this, scan, points, network = network_](Job&) {
            auto file = std::make_shared<const InputFile>(fileOf(scan));
            std::vector<PointProposal> proposals = proposePoints(
                idsOfExport(*file), *network, points.empty() ? std::vector<PointRow>() : readPointRows(fileOf(points)));
            return [this, file, proposals = std::move(proposals)] {
                export_ = file;
                fill(proposals);
            };
        });
    }

    void submit(const std::function<void(const Source&)>& matched) {
        if (!export_) {
            return;
        }
        const InputFile points{kPointsName, writePoints(rows())};
        try {
            readPoints(points, *network_);
        } catch (const InputError& error) {
            pointAt(error);
            return;
        }
        runner_->start([this, points, matched, file = export_, network = network_](Job&) {
            readLatestScan(*file, *network, &points);
            Request files;
            files.set(Role::Points, points);
            return [this, matched, source = sourceIn(files, Role::Points)] {
                accept();
                matched(source);
            };
        });
    }

private:
    void fill(const std::vector<PointProposal>& proposals) {
        const QSignalBlocker quiet(table_);
        table_->setRowCount(count(proposals));
        for (int line = 0; line < count(proposals); ++line) {
            for (int field = 0; field <= kNoteColumn; ++field) {
                const PointProposal& proposal = proposals[line];
                auto* item = new QTableWidgetItem(
                    fromUtf8(field == kNoteColumn ? proposal.doubt : proposal.row.*kFields[field]));
                if (field == 0 || field == kNoteColumn) {
                    item->setFlags(item->flags() & ~Qt::ItemIsEditable);
                    item->setToolTip(plainToolTip(item->text()));
                }
                table_->setItem(line, field, item);
            }
        }
        for (int field = 0; field < kNoteColumn; ++field) {
            table_->resizeColumnToContents(field);
            table_->setColumnWidth(field, std::min(table_->columnWidth(field) + 8, 220));
        }
        showTally();
    }

    std::vector<PointRow> rows() const {
        std::vector<PointRow> all(table_->rowCount());
        for (int line = 0; line < count(all); ++line) {
            for (int field = 0; field < kNoteColumn; ++field) {
                all[line].*kFields[field] = table_->item(line, field)->text().simplified().toStdString();
            }
        }
        return all;
    }

    std::vector<int> linesInUse() const {
        std::vector<int> lines;
        for (int line = 0; line < table_->rowCount(); ++line) {
            if (!table_->item(line, kKindColumn)->text().trimmed().isEmpty()) {
                lines.push_back(line);
            }
        }
        return lines;
    }

    void showTally() { tally_->setText(Text::tr("In use: %1 of %2").arg(linesInUse().size()).arg(table_->rowCount())); }

    /// The error's line counts the header and the rows in use.
    void pointAt(const InputError& error) {
        const std::vector<int> lines = linesInUse();
        if (error.line() < 2 || error.line() - 2 >= count(lines)) {
            showError(Text::tr("Give at least one row a kind and a bus."));
            return;
        }
        const int line = lines[error.line() - 2];
        table_->selectRow(line);
        showError(QStringLiteral("%1: %2").arg(table_->item(line, 0)->text(), fromUtf8(error.cause())));
    }

    void saveAs() {
        askWhereToSave(this, Text::tr("Save the points"), Text::tr("Table (*.csv)"), QStringLiteral("points"),
                       [this](const QString& path) {
                           try {
                               writeFile(path.toStdString(), writePoints(rows()));
                           } catch (const std::runtime_error& error) {
                               showError(QString::fromUtf8(error.what()));
                           }
                       });
    }

    std::shared_ptr<const Network> network_;
    std::shared_ptr<const InputFile> export_;
    JobRunner* runner_ = new JobRunner;
    QTableWidget* table_ = new QTableWidget(0, kNoteColumn + 1);
    QLabel* tally_ = plainLabel(Text::tr("Reading the export…"));
};

}  // namespace

void askToMatchPoints(QWidget* parent, const std::shared_ptr<const Network>& network, const Source& scan,
                      const Source& points, const std::function<void(const Source&)>& matched) {
    auto* dialog = new PointsDialog(parent, network);
    dialog->load(scan, points);
    dialog->ask([dialog, matched] {
        dialog->submit(matched);
        return false;
    });
}

}  // namespace gridsplit::ui
