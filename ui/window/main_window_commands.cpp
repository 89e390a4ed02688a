#include <QFileInfo>
#include <QStackedWidget>
#include <QStatusBar>

#include "cases/bundled.h"
#include "core/study/provenance.h"
#include "ui/map_view/map_panel.h"
#include "ui/monitor_page/monitor_page.h"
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

/// The setting that holds the file that the user chose for a case in that role.
QString settingFor(Role role, const std::string& address) {
    const bool bundled = address.starts_with(kExamplePrefix);
    const std::string whole = bundled ? address : QFileInfo(fromUtf8(address)).absoluteFilePath().toStdString();
    return fromUtf8(roleName(role)) + u'/' + fromUtf8(sha256(whole));
}

}  // namespace

void MainWindow::open(const std::string& address, std::optional<StudyKind> study) {
    const std::string coordinates = settings_.value(settingFor(Role::Coordinates, address)).toString().toStdString();
    const std::string boundary = settings_.value(settingFor(Role::Boundary, address)).toString().toStdString();
    const auto then = [this, study] {
        if (!cases_.current().network) {
            showPage(comparison_);
        }
        if (study == StudyKind::Monitor) {
            showPage(monitorPage_);
        }
        if (study) {
            workspace_->studies().setStudy(*study);
            run();
        }
    };
    leaveCase([this, address, coordinates, boundary, then] {
        cases_.open([address, coordinates, boundary] { return loadCase(address, coordinates, boundary); }, then);
    });
}

void MainWindow::browse() {
    askForFile(
        this, Text::tr("Open a case"),
        Text::tr(
            "Cases (*.m *.mat *.raw *.RAW *.rawx *.uct *.UCT *.ucte *.zip *.xml);;Problems in canonical form (*.json)"),
        [this](const QString& path) { open(path.toStdString()); });
}

void MainWindow::openWithBoundary() {
    auto* dialog = new FormDialog(this, Text::tr("Open CGMES"),
                                  Text::tr("Each may be an archive, a folder, or one of its loose files. The boundary "
                                           "set is remembered for this case."),
                                  Text::tr("Open"));
    const QString filter = Text::tr("CGMES (*.zip *.xml)");
    auto* model = new FileField(dialog->fields(), Role::Case, Text::tr("Case"), Text::tr("choose"), filter);
    auto* boundary =
        new FileField(dialog->fields(), Role::Boundary, Text::tr("Boundary set"), Text::tr("within the case"), filter);
    model->allowFolder();
    boundary->allowFolder();
    boundary->setAddress(settings_.value("lastBoundary").toString().toStdString());
    dialog->ask([this, model, boundary] {
        const std::string& address = model->source().address;
        if (address.empty()) {
            throw InputError(Text::tr("Choose a case.").toStdString());
        }
        for (const QString& setting : {settingFor(Role::Boundary, address), QStringLiteral("lastBoundary")}) {
            settings_.setValue(setting, fromUtf8(boundary->source().address));
        }
        open(address);
        return true;
    });
}

void MainWindow::chooseCoordinates() {
    askForFile(this, Text::tr("Choose the buses' coordinates"), tableFilter(), [this](const QString& path) {
        cases_.chooseCoordinates(path.toStdString(), [this, path] {
            if (const std::string& address = cases_.current().loaded->address; !address.empty()) {
                settings_.setValue(settingFor(Role::Coordinates, address), path);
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
    if (pages_->currentWidget() == monitorPage_) {
        monitorPage_->askForShift();
    } else if (pages_->currentWidget() == comparison_) {
        const auto& comparison = comparison_->comparison();
        exporter_.exportRuns({comparison, comparison->runs.data()}, count(comparison->runs), {});
    } else {
        const auto outcome = runs_.outcome();
        exporter_.exportRuns({outcome, &outcome->run}, 1, cases_.positions());
    }
}

void MainWindow::run() {
    if (pages_->currentWidget() == monitorPage_) {
        monitorPage_->start();
    } else if (pages_->currentWidget() == comparison_) {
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
            const auto outcome = runs_.outcome();
            const Run& stored = outcome->run;
            if (stored.request.study == StudyKind::Monitor) {
                runs_.setStudy(workspace_->studies().study());
                monitorPage_->present(stored);
                showPage(monitorPage_);
            }
            statusBar()->showMessage(fromUtf8(runLabel(stored) + " · " + stored.time));
            if (rerun) {
                run();
            }
        });
    });
}

}  // namespace gridsplit::ui
