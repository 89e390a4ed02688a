// Runs each folder of tests/validation, as its README describes.

#include <QJsonArray>
#include <QJsonDocument>
#include <QJsonObject>
#include <QProcess>
#include <QTest>

#include "tests/support/near.h"

namespace {

const QDir kCases("tests/validation");
const QStringList kExpectations{"exit", "figures", "verdict", "says"};
const QStringList kKeys = kExpectations + QStringList{"source", "command", "tolerance"};

/// "buses.1.vm_pu"
QJsonValue valueAt(QJsonValue value, const QString& path) {
    for (const QString& step : path.split('.')) {
        value = value.isArray() ? value[step.toInt()] : value[step];
    }
    return value;
}

/// Without the names of files, which could pass for a cause.
QString remarksIn(const QJsonObject& result, const QString& errors) {
    QStringList remarks{errors, result["message"].toString(), valueAt(result, "verdict.text").toString()};
    remarks += result["warnings"].toVariant().toStringList();
    return remarks.join('\n').remove(QRegularExpression(R"(\S+\.(m|mat|raw|csv|con|json)\b)"));
}

}  // namespace

class ValidationTest : public QObject {
    Q_OBJECT

private slots:
    void holds_data() {
        QTest::addColumn<QString>("folder");
        const QStringList names = kCases.entryList(QDir::Dirs | QDir::NoDotAndDotDot);
        QVERIFY(!names.isEmpty());
        for (const QString& name : names) {
            QTest::newRow(qPrintable(name)) << kCases.filePath(name);
        }
    }

    void holds() {
        QFETCH(QString, folder);
        QFile file(folder + "/case.json");
        QVERIFY(file.open(QFile::ReadOnly));
        const QJsonObject expected = QJsonDocument::fromJson(file.readAll()).object();
        const QJsonObject figures = expected["figures"].toObject();
        QVERIFY(!expected["source"].toString().isEmpty() && expected["command"].isString());
        QVERIFY(std::ranges::all_of(expected.keys(), [](const QString& key) { return kKeys.contains(key); }));
        QVERIFY(std::ranges::any_of(kExpectations, [&](const QString& key) { return expected.contains(key); }));
        QCOMPARE(expected["tolerance"].isDouble(), !figures.isEmpty());

        QProcess program;
        program.setWorkingDirectory(folder);
        program.start(CLI_PATH, QProcess::splitCommand(expected["command"].toString() + " --json --no-store"));
        QVERIFY(program.waitForFinished(300'000) && program.exitStatus() == QProcess::NormalExit);
        const QJsonObject result = QJsonDocument::fromJson(program.readAllStandardOutput()).object();
        const QString remarks = remarksIn(result, program.readAllStandardError());
        const QString level = valueAt(result, "verdict.level").toString();

        QVERIFY2(program.exitCode() == expected["exit"].toInt(), qPrintable(remarks));
        QVERIFY2(level == expected["verdict"].toString(level), qPrintable(level + remarks));
        QVERIFY2(level != "alarm" || !valueAt(result, "verdict.text").toString().startsWith("Secure"),
                 qPrintable(remarks));
        QVERIFY2(remarks.contains(
                     QRegularExpression(expected["says"].toString(), QRegularExpression::CaseInsensitiveOption)),
                 qPrintable(remarks));
        for (const QString& path : figures.keys()) {
            const QJsonValue found = valueAt(result, path);
            const bool agrees = found.isDouble() && figures[path].isDouble()
                                    ? gridsplit::test::near(found.toDouble(), figures[path].toDouble(),
                                                            expected["tolerance"].toDouble())
                                    : found == figures[path];
            QVERIFY2(agrees, qPrintable(path + " is " + found.toVariant().toString()));
        }
    }
};

QTEST_GUILESS_MAIN(ValidationTest)
#include "validation_test.moc"
