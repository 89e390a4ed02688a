#include <QFileInfo>
#include <QStackedWidget>
#include <QStatusBar>

#include "cases/bundled.h"
#include "core/study/provenance.h"
#include "ui/map_view/map_panel.h"
#include "ui/studies/estimate_form.h"
#include "ui/studies/simulate_dialog.h"
#include "ui/studies/study_panel.h"
#include "ui/widgets/dialogs.h"
#include "ui/window/comparison_page.h"
#include "ui/window/grid_view.h"
#include "ui/window/main_window.h"
#include "ui/window/workspace.h"

namespace gridsplit::ui {
namespace {

/// The setting that holds the coordinates that the user chose for a case.
QString coordinatesSetting(const std::string& address) {
    const bool bundled = address.starts_with(kExamplePrefix);
    const std::string whole = bundled ? address : QFileInfo(fromUtf8(address)).absoluteFilePath().toStdString();
    return QStringLiteral("coordinates/") + fromUtf8(sha256(whole));
}

}  // namespace

void MainWindow::open(const std::string& address, std::optional<StudyKind> study) {
    const std::string coordinates = settings_.value(coordinatesSetting(address)).toString().toStdString();
    const auto then = [this, study] {
        if (!cases_.current().network) {
            showPage(comparison_);
        }
        if (study) {
            workspace_->studies().setStudy(*study);
            run();
        }
    };
    leaveCase([this, address, coordinates, then] {
        cases_.open([address, coordinates] { return loadCase(address, coordinates); }, then);
    });
}

void MainWindow::browse() {
    askForFile(
        this, Text::tr("Open a case"),
        Text::tr(
            "Cases (*.m *.mat *.raw *.RAW *.rawx *.uct *.UCT *.ucte *.zip *.xml);;Problems in canonical form (*.json)"),
        [this](const QString& path) { open(path.toStdString()); });
}

void MainWindow::chooseCoordinates() {
    askForFile(this, Text::tr("Choose the buses' coordinates"), tableFilter(), [this](const QString& path) {
        cases_.chooseCoordinates(path.toStdString(), [this, path] {
            if (const std::string& address = cases_.current().loaded->address; !address.empty()) {
                settings_.setValue(coordinatesSetting(address), path);
            }
        });
    });
}

void MainWindow::saveCase() {
    exporter_.saveCase(cases_.current(), [this, saved = cases_.current()](const QString& path) {
        if (saved.loaded == cases_.current().loaded) {
            cases_.markKept(saved.edits);
        }
        rememberFile(path);
    });
}

void MainWindow::exportReport() {
    if (pages_->currentWidget() == comparison_) {
        const auto& comparison = comparison_->comparison();
        exporter_.exportRuns({comparison, comparison->runs.data()}, count(comparison->runs), {});
    } else {
        const auto outcome = runs_.outcome();
        exporter_.exportRuns({outcome, &outcome->run}, 1, cases_.positions());
    }
}

void MainWindow::run() {
    if (pages_->currentWidget() == comparison_) {
        comparison_->run();
    } else {
        showPage(workspace_);
        workspace_->studies().run();
    }
}

void MainWindow::simulate() {
    if (!actions_.simulate->isEnabled()) {
        return;
    }
    askToSimulate(this, cases_.current().network, workspace_->grid().map().view()->selectedBuses(),
                  [this](const Source& scan) {
                      showPage(workspace_);
                      workspace_->studies().setStudy(StudyKind::Estimate);
                      workspace_->studies().estimateForm().setScan(scan);
                      run();
                  });
}

void MainWindow::reopen(RunId id, bool rerun) {
    leaveCase([this, id, rerun] {
        runs_.reopen(id, [this, rerun] {
            const Run& stored = runs_.outcome()->run;
            statusBar()->showMessage(fromUtf8(runLabel(stored) + " · " + stored.time));
            if (rerun) {
                run();
            }
        });
    });
}

}  // namespace gridsplit::ui
