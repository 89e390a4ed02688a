#include "core/formats/case.h"

#include <algorithm>
#include <array>

#include "core/formats/archive.h"
#include "core/formats/cgmes/reader.h"
#include "core/formats/files.h"
#include "core/formats/foreign.h"
#include "core/formats/matlab/mat_file.h"
#include "core/formats/matlab/script.h"
#include "core/formats/matpower/reader.h"
#include "core/formats/raw/reader.h"
#include "core/formats/text.h"
#include "core/formats/ucte/reader.h"

namespace gridsplit {
namespace {

bool isCaseName(std::string_view path) {
    const std::string extension = fileExtension(path);
    return std::ranges::any_of(std::array{".xml", ".rdf", ".m", ".mat", ".raw", ".rawx", ".uct", ".ucte", ".xiidm"},
                               [&](std::string_view known) { return extension == known; });
}

Network readSingleFile(const InputFile& file) {
    if (matlab::isMatFile(file)) {
        return networkFromMatpower(file.name, matlab::readMatFile(file));
    }
    refuseForeignFormat(file);
    const std::string decoded = isPlainText(file) ? "" : decodeText(file);
    const std::string& text = decoded.empty() ? file.bytes : decoded;
    const std::string extension = fileExtension(file.name);
    // No MATPOWER file starts with a figure, a bracket or PSS/E's comment mark.
    const std::string_view start = std::string_view(text).substr(text.find_first_not_of(" \t\n"));
    if (start[0] == '<') {
        return readCgmes(file.name, {file});
    }
    if (extension == ".rawx" || start[0] == '{') {
        return readRawx(file.name, text);
    }
    if (extension == ".uct" || extension == ".ucte" || start.starts_with("##C") || start.starts_with("##N")) {
        return readUcte(file.name, text);
    }
    if (extension == ".raw" || (extension != ".m" && (isDigit(start[0]) || start[0] == '@'))) {
        return readRaw(file.name, text);
    }
    if (extension != ".m" && text.find("baseMVA") == std::string::npos) {
        throw InputError(file.name, 0,
                         "this is not a case: Gridsplit reads MATPOWER .m and .mat, PSS/E .raw and .rawx, UCTE-DEF "
                         ".uct, and CGMES");
    }
    return networkFromMatpower(file.name, matlab::runScript(file.name, text));
}

/// The file, or those in it that may be part of a case.
std::vector<InputFile> partsOf(const InputFile& file) {
    if (!isZip(file.bytes)) {
        return {file};
    }
    std::vector<InputFile> parts = unpack(file, isCaseName);
    if (fileExtension(file.name) == ".xml") {
        // These were gathered from beside a loose file.
        for (InputFile& part : parts) {
            part.name.replace(0, file.name.size() + 1, file.name, 0, file.name.find_last_of("/\\") + 1);
        }
    }
    return parts;
}

}  // namespace

Network readCase(const InputFile& file) {
    if (!isZip(file.bytes)) {
        return readSingleFile(file);
    }
    std::vector<InputFile> parts = partsOf(file);
    if (parts.size() == 1 && !isZip(parts[0].bytes) && !cgmes::headerOf(parts[0].bytes)) {
        return readSingleFile(parts[0]);
    }
    return readCgmes(file.name, std::move(parts));
}

Network readCase(const InputFile& file, const InputFile& boundary) {
    std::vector<InputFile> parts = partsOf(file);
    std::vector<InputFile> boundaryParts = partsOf(boundary);
    const auto isCgmes = [](const InputFile& part) { return cgmes::headerOf(part.bytes).has_value(); };
    if (std::ranges::none_of(parts, isCgmes)) {
        throw InputError(file.name, 0, "only a CGMES case takes a boundary set, and this is none");
    }
    std::erase_if(boundaryParts, [](const InputFile& part) {
        const std::optional<cgmes::Header> header = cgmes::headerOf(part.bytes);
        return !header || !header->isBoundary();
    });
    if (boundaryParts.empty()) {
        throw InputError(boundary.name, 0, "this holds no CGMES boundary set (EQ_BD, TP_BD)");
    }
    std::ranges::move(boundaryParts, std::back_inserter(parts));
    return readCgmes(file.name, std::move(parts));
}

}  // namespace gridsplit
