#include <QApplication>
#include <optional>

#include "app/cli/commands.h"
#include "app/cli/program.h"
#include "app/cli/terminal.h"
#include "ui/report/report.h"

namespace {

/// Qt remarks on the lack of a desktop session, which a report does not need.
void showQtMessage(QtMsgType /*type*/, const QMessageLogContext& /*context*/, const QString& message) {
    if (!message.startsWith("QStandardPaths")) {
        gridsplit::cli::printError(message.toStdString());
    }
}

}  // namespace

int main(int count, char** arguments) {
    using namespace gridsplit;
    return cli::runProgram(count, arguments, [&](const cli::Invocation& invocation) {
        const std::vector<Run> runs = cli::storedRuns(invocation);
        const QString path = QString::fromStdString(invocation.out);
        // Qt is given no arguments, lest it take one for its own.
        int justTheName = 1;
        std::optional<QApplication> application;
        if (reportNeedsGui(path)) {
            qInstallMessageHandler(showQtMessage);
            qputenv("QT_QPA_PLATFORM", "offscreen");
            qunsetenv("QT_QPA_PLATFORMTHEME");
            application.emplace(justTheName, arguments);
        }
        writeReport(runs, path, {.paper = invocation.paper == "letter" ? Paper::Letter : Paper::A4});
    });
}
