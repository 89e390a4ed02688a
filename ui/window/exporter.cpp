#include "ui/window/exporter.h"

#include <QDir>
#include <QFileInfo>

#include "core/formats/case.h"
#include "core/formats/files.h"
#include "ui/map_view/map_view.h"
#include "ui/models/text.h"
#include "ui/report/report.h"
#include "ui/widgets/dialogs.h"

namespace gridsplit::ui {

Exporter::Exporter(QWidget* window, Places places) : window_(window), places_(std::move(places)) {}

void Exporter::exportRuns(std::shared_ptr<const Run> first, int runs, const std::vector<Position>& positions) {
    const std::string name =
        caseName(first->request) + '-' + std::string(runs > 1 ? "comparison" : studyName(first->request.study));
    askForReport(fromUtf8(name), positions, [first = std::move(first), runs, places = places_] {
        std::vector<Run> copies(first.get(), first.get() + runs);
        // A run may have been given a title or a note since it was opened.
        try {
            for (const RunEntry& entry : places.openStore().list()) {
                if (const auto found = std::ranges::find(copies, entry.id, &Run::id); found != copies.end()) {
                    found->title = entry.title;
                    found->note = entry.note;
                }
            }
        } catch (const StoreError&) {
            // A report needs no store, and is the way to keep a result that could not be stored.
            return copies;
        }
        return copies;
    });
}

void Exporter::exportStored(const std::vector<RunId>& ids) {
    const QString name = ids.size() == 1 ? QStringLiteral("run-%1").arg(ids.front()) : QStringLiteral("comparison");
    askForReport(name, {}, [ids, places = places_] {
        Store store = places.openStore();
        std::vector<Run> runs;
        runs.reserve(ids.size());
        for (const RunId id : ids) {
            runs.push_back(store.load(id));
        }
        return runs;
    });
}

void Exporter::exportMap(const MapView* map, const QString& name) {
    askWhereToSave(window_, Text::tr("Export the map"), Text::tr("PNG picture (*.png);;SVG drawing (*.svg)"),
                   name + QStringLiteral("-map"), [this, map](const QString& path) {
                       try {
                           map->exportPicture(path);
                           emit statusChanged(Text::tr("Wrote %1").arg(QDir::toNativeSeparators(path)));
                       } catch (const std::runtime_error& error) {
                           emit failed(fromUtf8(error.what()));
                       }
                   });
}

void Exporter::saveCase(const EditedCase& edited, const std::function<void(const QString& path)>& saved) {
    const QString name =
        fromUtf8(caseName(edited.loaded->files)) + (edited.edits.empty() ? QString() : QStringLiteral("_edited"));
    const auto ask = [this, edited, saved, name] {
        askWhereToSave(
            window_, Text::tr("Save as a new case"), Text::tr("MATPOWER case (*.m)"), name,
            [this, edited, saved](const QString& path) {
                const auto work = [edited, path] {
                    const QFileInfo file(path);
                    if (file.suffix().toLower() != u"m") {
                        throw InputError(
                            path.toStdString(), 0,
                            Text::tr("a case is saved as MATPOWER text, so its name must end in .m").toStdString());
                    }
                    writeFile(path.toStdString(), writeMatpower(*edited.network));
                    const QString beside =
                        file.dir().filePath(file.completeBaseName() + QStringLiteral("-coordinates.csv"));
                    const InputFile* coordinates = edited.loaded->files.find(Role::Coordinates);
                    if (coordinates != nullptr && !QFileInfo::exists(beside)) {
                        writeFile(beside.toStdString(), coordinates->bytes);
                    }
                };
                write(newWriter(path), path, work, [saved, path] { saved(path); });
            });
    };
    QStringList losses;
    for (const std::string& loss : lostInMatpower(*edited.network)) {
        losses << fromUtf8(loss);
    }
    if (losses.empty()) {
        ask();
    } else {
        confirm(window_, losses.join(u'\n'), Text::tr("Save anyway"), ask);
    }
}

void Exporter::askForReport(const QString& name, const std::vector<Position>& positions,
                            const std::function<std::vector<Run>()>& runs) {
    askWhereToSave(window_, Text::tr("Export a report"),
                   Text::tr("PDF report (*.pdf);;Web page (*.html);;Excel workbook (*.xlsx);;Main table (*.csv)"), name,
                   [this, positions, runs](const QString& path) {
                       const ReportOptions options{usesLetterPaper ? Paper::Letter : Paper::A4, positions};
                       writeReport(path, options, runs);
                   });
}

void Exporter::writeReport(const QString& path, const ReportOptions& options,
                           const std::function<std::vector<Run>()>& runs) {
    JobRunner& writer = newWriter(path);
    writer.start([this, &writer, path, options, runs](Job&) {
        return [this, &writer, path, draft = std::make_shared<ReportDraft>(runs(), path, options)] {
            draft->drawCharts();
            write(writer, path, [draft] { draft->write(); });
        };
    });
}

JobRunner& Exporter::newWriter(const QString& path) {
    std::erase_if(writers_, [](const JobRunner& writer) { return !writer.busy(); });
    JobRunner& writer = writers_.emplace_back();
    connect(&writer, &JobRunner::failed, this, [this](const QString& cause) {
        emit statusChanged({});
        emit failed(cause);
    });
    emit statusChanged(Text::tr("Writing %1…").arg(QDir::toNativeSeparators(path)));
    return writer;
}

void Exporter::write(JobRunner& writer, const QString& path, std::function<void()> work, std::function<void()> then) {
    const QString shown = QDir::toNativeSeparators(path);
    writer.start([this, shown, work = std::move(work), then = std::move(then)](Job&) {
        work();
        return [this, shown, then] {
            emit statusChanged(Text::tr("Wrote %1").arg(shown));
            if (then) {
                then();
            }
        };
    });
}

}  // namespace gridsplit::ui
