#include "core/formats/case.h"

#include "core/formats/files.h"
#include "core/formats/matlab/mat_file.h"
#include "core/formats/matlab/script.h"
#include "core/formats/matpower/reader.h"
#include "core/formats/raw/reader.h"
#include "core/formats/text.h"

namespace gridsplit {

Network readCase(const InputFile& file) {
    if (matlab::isMatFile(file)) {
        return networkFromMatpower(file.name, matlab::readMatFile(file));
    }
    const std::string decoded = isPlainText(file) ? "" : decodeText(file);
    const std::string& text = decoded.empty() ? file.bytes : decoded;
    const std::string extension = fileExtension(file.name);
    // No MATPOWER file starts with a figure or with PSS/E's comment mark.
    const char first = text[text.find_first_not_of(" \t\n")];
    if (extension == ".rawx" || first == '{') {
        return readRawx(file.name, text);
    }
    if (extension == ".raw" || (extension != ".m" && (isDigit(first) || first == '@'))) {
        return readRaw(file.name, text);
    }
    if (extension != ".m" && text.find("baseMVA") == std::string::npos) {
        throw InputError(file.name, 0, "this is not a case: Gridsplit reads MATPOWER .m and .mat, and PSS/E .raw");
    }
    return networkFromMatpower(file.name, matlab::runScript(file.name, text));
}

}  // namespace gridsplit
