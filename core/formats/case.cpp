#include "core/formats/case.h"

#include "core/formats/matlab/script.h"
#include "core/formats/matpower/reader.h"
#include "core/formats/text.h"

namespace gridsplit {

Network readCase(const InputFile& file) {
    return networkFromMatpower(file.name, matlab::runScript(file.name, decodeText(file)));
}

}  // namespace gridsplit
