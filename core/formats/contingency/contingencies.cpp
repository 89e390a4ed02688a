#include "core/formats/contingencies.h"

#include "core/formats/archive.h"
#include "core/formats/contingency/collector.h"
#include "core/formats/files.h"
#include "core/formats/matlab/mat_file.h"
#include "core/formats/matlab/script.h"
#include "core/formats/text.h"

namespace gridsplit {
namespace {

/// The extension that the content suggests.
std::string guessFormat(std::string_view text) {
    while (!text.empty()) {
        const std::string line = lowerCase(trimmed(takeLine(text)));
        if (line.starts_with("function ") || line.starts_with("chgtab") || line.starts_with("define_constants")) {
            return ".m";
        }
        if (line == "end") {
            return ".con";
        }
    }
    return ".csv";
}

}  // namespace

ContingencyList readContingencies(const InputFile& file, const Network& network) {
    ContingencyCollector collector(file.name, network);
    if (matlab::isMatFile(file)) {
        readChangeTable(matlab::readMatFile(file), collector);
        return collector.finish();
    }
    std::string format = isZip(file.bytes) ? ".csv" : fileExtension(file.name);
    if (format != ".con" && format != ".m" && format != ".csv") {
        format = guessFormat(decodeText(file));
    }
    if (format == ".con") {
        readConFile(decodeText(file), collector);
    } else if (format == ".m") {
        readChangeTable(matlab::runScript(file.name, decodeText(file)), collector);
    } else {
        readContingencyTable(file, collector);
    }
    return collector.finish();
}

}  // namespace gridsplit
