#include "core/formats/foreign.h"

#include <fmt/core.h>

#include <algorithm>

#include "core/formats/files.h"
#include "core/formats/text.h"

namespace gridsplit {
namespace {

struct Format {
    std::string_view name;
    std::string_view extensions;  ///< Each followed by a blank.
    std::string_view mark;        ///< In lower case, near the start of the file.
    std::string_view advice;
};

constexpr std::string_view kFromPowsybl = "export it as CGMES with PowSyBl: network.save(\"case.zip\", \"CGMES\")";
constexpr std::string_view kFromPowerWorld = "in PowerWorld, use File, Save As, and choose PTI raw data";
constexpr std::string_view kFromPslf = "in PSLF, export the case as PSS/E RAW";

constexpr Format kFormats[] = {
    {"an IEEE Common Data Format (CDF) case", ".cdf .cf ", "\nbus data follows", "convert it with MATPOWER's cdf2mpc"},
    {"a PowSyBl XIIDM case", ".xiidm .iidm .jiidm .biidm ", "/schema/iidm/", kFromPowsybl},
    {"a PowSyBl XIIDM case", "", "\"minimumvalidationlevel\"", kFromPowsybl},
    {"a pandapower JSON case", "", "pandapowernet", "save it as a .mat file with pandapower's converter to_mpc"},
    {"a PowerModels JSON case", "", "\"source_type\"", "write it as a .m file with PowerModels' export_matpower"},
    {"a PowerWorld case", ".pwb .pwd .aux ", "data (bus,", kFromPowerWorld},
    {"a PowerWorld case", "", "\nbus (number,", kFromPowerWorld},
    {"a PSLF case", ".epc ", "\nsolution parameters\n", kFromPslf},
    {"a saved case of PSS/E or PSLF", ".sav ", "", "open it there, and save it as PSS/E RAW"},
    {"a PowerFactory project", ".pfd .dgs ", "$$general;id(", "in PowerFactory, export it as CGMES, UCTE or PSS/E RAW"},
    {"a CIM 14 model", "", "cim-schema-cim14#", "export it as CGMES 2.4.15 or 3.0"}};

}  // namespace

void refuseForeignFormat(const InputFile& file) {
    constexpr std::size_t kStart = 4096;
    std::string start = lowerCase(std::string_view(file.bytes).substr(0, kStart));
    // Without these, marks match in UTF-16 and under Windows' line ends.
    std::erase_if(start, [](char c) { return c == '\0' || c == '\r'; });
    const std::string extension = fileExtension(file.name);
    // A case that was converted may say in a comment what it was.
    const bool isScript = start.find("mpc.") != std::string::npos || start.find("function") != std::string::npos;
    for (const Format& format : kFormats) {
        const bool byName = !extension.empty() && format.extensions.find(extension + " ") != std::string_view::npos;
        if (byName || (!format.mark.empty() && !isScript && start.find(format.mark) != std::string::npos)) {
            throw InputError(file.name, 0,
                             fmt::format("this is {}, which Gridsplit does not read; {}", format.name, format.advice));
        }
    }
}

}  // namespace gridsplit
