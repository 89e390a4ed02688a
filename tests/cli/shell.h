#pragma once

#include <QDir>
#include <QJsonArray>
#include <QJsonDocument>
#include <QJsonObject>
#include <QProcess>
#include <QTemporaryDir>

#include "tests/study/samples.h"

struct Outcome {
    int code = -1;
    QString output;
    QString errors;

    /// Empty unless the whole output is one JSON value.
    QJsonObject object() const { return QJsonDocument::fromJson(output.toUtf8()).object(); }
    QJsonArray list() const { return QJsonDocument::fromJson(output.toUtf8()).array(); }
    double objective() const { return object()["objective"].toDouble(); }
    QString status() const { return object()["status"].toString(); }
};

/// A folder with two-buses.m and a store of its own, in which gridsplit-cli runs as from a script, with no display.
class Shell {
public:
    Shell() { QFile::copy("tests/study/two-buses.m", path("two-buses.m")); }

    QString path(const QString& name) const { return folder_.filePath(name); }
    QString read(const QString& name) const {
        return QString::fromStdString(gridsplit::readFile(path(name).toStdString()).bytes);
    }
    void write(const QString& name, const QString& text) const {
        gridsplit::writeFile(path(name).toStdString(), text.toStdString());
    }

    /// `launcher` goes before the program.
    std::unique_ptr<QProcess> start(const QString& words, const QStringList& launcher = {}) const {
        auto process = std::make_unique<QProcess>();
        QProcessEnvironment environment = QProcessEnvironment::systemEnvironment();
        environment.insert("GRIDSPLIT_STORE", path("runs.db"));
        for (const char* name : {"DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM"}) {
            environment.remove(name);
        }
        if (!launcher.empty()) {
            // Open MPI does not free all that it allocates.
            environment.insert("ASAN_OPTIONS", "detect_leaks=0");
        }
        process->setProcessEnvironment(environment);
        process->setWorkingDirectory(folder_.path());
        process->setStandardInputFile(QProcess::nullDevice());
        const QStringList all = launcher + QStringList{CLI_PATH} + QProcess::splitCommand(words);
        process->start(all.front(), all.mid(1));
        return process;
    }

    /// The code stays -1 after a crash or a hang.
    static Outcome finish(QProcess& process) {
        const bool ended = process.state() == QProcess::NotRunning || process.waitForFinished(300'000);
        return {ended && process.exitStatus() == QProcess::NormalExit ? process.exitCode() : -1,
                process.readAllStandardOutput(), process.readAllStandardError()};
    }

    Outcome run(const QString& words, const QStringList& launcher = {}) const {
        return finish(*start(words, launcher));
    }

    /// Waits for the first line of --progress.
    static bool isIterating(QProcess& process) {
        process.setReadChannel(QProcess::StandardError);
        while (!process.peek(100'000).contains("iteration")) {
            if (!process.waitForReadyRead(300'000)) {
                return false;
            }
        }
        return true;
    }

    /// With so small a ρ this would take hours.
    static QString endlessStudy() {
        return "dispatch example:ieee118 --method variable-splitting --rho 1e-9 --max-iterations 2000000000 "
               "--time-limit 200 --progress --json";
    }

private:
    QTemporaryDir folder_;
};
