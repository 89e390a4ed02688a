#include <QApplication>
#include <QCommandLineParser>
#include <QDir>
#include <QStandardPaths>
#include <QTranslator>
#include <cstdio>

#include "ui/models/text.h"
#include "ui/window/main_window.h"

using namespace gridsplit;
using namespace gridsplit::ui;

namespace {

QString folderFor(QStandardPaths::StandardLocation location) {
    return QDir(QStandardPaths::writableLocation(location)).filePath(QStringLiteral("gridsplit"));
}

/// Returns the exit code of a usage error, or else leaves for --help and --version itself.
std::optional<int> readArguments(QCommandLineParser& parser, const QStringList& arguments) {
    parser.setApplicationDescription(
        Text::tr("Power-grid studies by multi-block ADMM. gridsplit-cli runs them with no display."));
    const QCommandLineOption help = parser.addHelpOption();
    const QCommandLineOption version = parser.addVersionOption();
    parser.addOption(
        {QStringLiteral("store"), Text::tr("The SQLite file that keeps the runs."), QStringLiteral("FILE")});
    parser.addPositionalArgument(QStringLiteral("FILE"), Text::tr("A case, or an example such as example:demo."),
                                 QStringLiteral("[FILE]"));
    const bool parsed = parser.parse(arguments);
    if (!parsed || parser.positionalArguments().size() > 1) {
        std::fprintf(stderr, "gridsplit: %s\n",
                     qPrintable(parsed ? Text::tr("Give one file at most.") : parser.errorText()));
        return 2;
    }
    if (parser.isSet(help) || parser.isSet(QStringLiteral("help-all"))) {
        parser.showHelp();
    }
    if (parser.isSet(version)) {
        parser.showVersion();
    }
    return std::nullopt;
}

/// --help and --version must work where there is no display.
bool needsNoWindow(int argc, char** argv) {
    return std::any_of(argv + 1, argv + argc, [](std::string_view word) {
        return word == "--help" || word == "--help-all" || word == "-h" || word == "--version" || word == "-v";
    });
}

}  // namespace

int main(int argc, char** argv) {
    const std::unique_ptr<QCoreApplication> application = needsNoWindow(argc, argv)
                                                              ? std::make_unique<QCoreApplication>(argc, argv)
                                                              : std::make_unique<QApplication>(argc, argv);
    QCoreApplication::setApplicationName(QStringLiteral("gridsplit"));
    QCoreApplication::setApplicationVersion(fromUtf8(programVersion()));
    QGuiApplication::setDesktopFileName(QStringLiteral("gridsplit"));
    QTranslator translator;
    const QString data = folderFor(QStandardPaths::GenericDataLocation);
    if (translator.load(QLocale(), QStringLiteral("gridsplit"), QStringLiteral("_"),
                        data + QStringLiteral("/translations"))) {
        QCoreApplication::installTranslator(&translator);
    }

    QCommandLineParser parser;
    if (const std::optional<int> exitCode = readArguments(parser, QCoreApplication::arguments())) {
        return *exitCode;
    }
    if (qobject_cast<QApplication*>(application.get()) == nullptr) {
        parser.showHelp(2);
    }
    const QString store = parser.value(QStringLiteral("store"));
    MainWindow window({store.isEmpty() ? Store::defaultPath() : store.toStdString(),
                       folderFor(QStandardPaths::GenericConfigLocation) + QStringLiteral("/window.ini"),
                       data + QStringLiteral("/maps")});
    window.show();
    if (!parser.positionalArguments().isEmpty()) {
        window.open(parser.positionalArguments().front().toStdString());
    }
    return QCoreApplication::exec();
}
