#pragma once

#include <QTest>
#include <cmath>
#include <string>

#include "core/formats/case.h"
#include "core/formats/files.h"
#include "core/grid/contingency.h"

namespace gridsplit {

inline InputFile fixture(const std::string& name) {
    return {name, readFile("tests/formats/data/" + name).bytes};
}

/// The file with the first `old` in it replaced.
inline InputFile edited(InputFile file, const std::string& old, const std::string& replacement) {
    file.bytes.replace(file.bytes.find(old), old.size(), replacement);
    return file;
}

/// The message of the InputError that `action` throws.
template <class Action>
QString refusalOf(const Action& action) {
    try {
        action();
    } catch (const InputError& error) {
        return error.what();
    }
    return "(accepted)";
}

inline QString joined(const std::vector<std::string>& texts) {
    QString all;
    for (const std::string& text : texts) {
        all += QString::fromStdString(text) + "\n";
    }
    return all;
}

/// "name: b0 b1 g2" for each contingency, on a line.
inline QString outline(const ContingencyList& list) {
    std::vector<std::string> lines;
    for (const Contingency& contingency : list.contingencies) {
        lines.push_back(contingency.name + ":");
        for (const int branch : contingency.branches) {
            lines.back() += " b" + std::to_string(branch);
        }
        for (const int unit : contingency.generators) {
            lines.back() += " g" + std::to_string(unit);
        }
    }
    return joined(lines);
}

}  // namespace gridsplit

#define VERIFY_CONTAINS(text, part)                                    \
    do {                                                               \
        const QString wholeText = (text);                              \
        QVERIFY2(wholeText.contains(part), qUtf8Printable(wholeText)); \
    } while (false)
#define VERIFY_REFUSED(expression, part) VERIFY_CONTAINS(refusalOf([&] { expression; }), part)
