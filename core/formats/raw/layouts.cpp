#include "core/formats/raw/layouts.h"

#include <fmt/core.h>

#include <algorithm>

#include "core/formats/text.h"

namespace gridsplit::raw {
namespace {

struct Entry {
    SectionKind kind;
    int first = kOldestVersion;
    int last = kNewestVersion;
};

constexpr Entry kOrder[] = {{{"bus", "bus", true}},
                            {{"load", "load", true}},
                            {{"fixshunt", "fixed shunt", true}, 31},
                            {{"voltagedroop", "voltage droop control", true}, 36},
                            {{"generator", "generator", true}},
                            {{"swdratset", "switching device rating set", true}, 36},
                            {{"acline", "branch", true}},
                            {{"sysswd", "switching device", true}, 34},
                            {{"transformer", "transformer", true}},
                            {{"area", "area"}},
                            {{"twotermdc", "two-terminal DC"}},
                            {{"vscdc", "VSC DC"}},
                            {{"swshunt", "switched shunt"}, kOldestVersion, 30},
                            {{"impcor", "impedance correction"}},
                            {{"ntermdc", "multi-terminal DC"}},
                            {{"msline", "multi-section line"}},
                            {{"zone", "zone"}},
                            {{"iatrans", "inter-area transfer"}},
                            {{"owner", "owner"}},
                            {{"facts", "FACTS"}},
                            {{"swshunt", "switched shunt"}, 31},
                            {{"gne", "GNE"}, 32},
                            {{"indmach", "induction machine"}, 33},
                            {{"sub", "substation"}, 34}};

/// Programs word their comments differently. The first of these that a comment holds names its section.
constexpr std::pair<std::string_view, std::string_view> kKeywords[] = {{"substation", "sub"},
                                                                       {"droop", "voltagedroop"},
                                                                       {"rating", "swdratset"},
                                                                       {"switching", "sysswd"},
                                                                       {"switched", "swshunt"},
                                                                       {"fixed", "fixshunt"},
                                                                       {"correction", "impcor"},
                                                                       {"section", "msline"},
                                                                       {"multi", "ntermdc"},
                                                                       {"vsc", "vscdc"},
                                                                       {"source", "vscdc"},
                                                                       {"two-term", "twotermdc"},
                                                                       {"two term", "twotermdc"},
                                                                       {"non", "acline"},
                                                                       {"transformer", "transformer"},
                                                                       {"branch", "acline"},
                                                                       {"transfer", "iatrans"},
                                                                       {"inter-area", "iatrans"},
                                                                       {"area", "area"},
                                                                       {"zone", "zone"},
                                                                       {"owner", "owner"},
                                                                       {"facts", "facts"},
                                                                       {"gne", "gne"},
                                                                       {"induction", "indmach"},
                                                                       {"load", "load"},
                                                                       {"generator", "generator"},
                                                                       {"bus d", "bus"}};

/// `pattern` for each of 1 to `times`, which "{0}" stands for.
std::string repeated(std::string_view pattern, int times) {
    std::string names;
    for (int i = 1; i <= times; ++i) {
        names += fmt::format(fmt::runtime(pattern), i);
    }
    return names;
}

/// Fields that no study needs are named "-".
std::string transformerLayout(int version) {
    std::string layout =
        "ibus jbus kbus ckt cw cz cm mag1 mag2 - name stat - - - - - - - - - zcod | "
        "r1_2 x1_2 sbase1_2 r2_3 x2_3 sbase2_3 r3_1 x3_1 sbase3_1 vmstar anstar ";
    const std::string winding = "| windv{0} nomv{0} ang{0} wdg{0}rate1 wdg{0}rate2 wdg{0}rate3 " +
                                repeated("- ", version >= 34 ? 9 : 0) + "cod{0} cont{0} " +
                                (version >= 35 ? "- " : "") + "rma{0} rmi{0} vma{0} vmi{0} ntp{0} tab{0} cr{0} cx{0} ";
    return layout + repeated(winding, 3);
}

std::string switchedShuntLayout(int version) {
    if (version >= 35) {
        return std::string("ibus shntid modsw adjm stat vswhi vswlo swreg - - - binit ") +
               (version >= 36 ? "name " : "") + repeated("s{0} n{0} b{0} ", 8);
    }
    return fmt::format("ibus modsw {} vswhi vswlo swreg {} - binit {}", version >= 32 ? "adjm stat" : "",
                       version >= 30 ? "-" : "", repeated("n{0} b{0} ", 8));
}

}  // namespace

std::vector<const SectionKind*> sectionsOf(int version) {
    std::vector<const SectionKind*> kinds;
    for (const Entry& entry : kOrder) {
        if (version >= entry.first && version <= entry.last) {
            kinds.push_back(&entry.kind);
        }
    }
    return kinds;
}

const SectionKind* sectionEndedBy(std::string_view line) {
    const std::string comment = lowerCase(line);
    const std::size_t end = comment.find("end ");
    if (end == std::string::npos) {
        return nullptr;
    }
    std::string_view ended = std::string_view(comment).substr(end);
    ended = ended.substr(0, std::min({ended.find(','), ended.find("begin"), ended.find("start")}));
    for (const auto& [keyword, name] : kKeywords) {
        if (ended.find(keyword) != std::string_view::npos) {
            return &std::ranges::find(kOrder, name, [](const Entry& entry) { return entry.kind.name; })->kind;
        }
    }
    return nullptr;
}

std::string layoutOf(std::string_view section, int version) {
    const auto since = [&](int first, std::string_view names) { return version >= first ? names : ""; };
    const std::string ratings = "rate1 rate2 rate3 " + repeated("- ", version >= 34 ? 9 : 0);
    const std::pair<std::string_view, std::string> layouts[] = {
        {"caseid", "ic sbase rev xfrrat nxfrat"},
        {"bus", version <= 30 ? "ibus name baskv ide gl bl area zone vm va"
                              : "ibus name baskv ide area zone - vm va nvhi nvlo evhi evlo"},
        {"load", fmt::format("ibus loadid stat - - pl ql ip iq yp yq - - - {} {}", since(34, "dgenp dgenq dgenm"),
                             since(36, "- name"))},
        {"fixshunt", fmt::format("ibus shntid stat gl bl {}", since(36, "name"))},
        {"voltagedroop", "name status"},
        {"generator", fmt::format("ibus machid pg qg qt qb vs ireg {0} mbase - - - - - stat - pt pb {0} "
                                  "- - - - - - - - wmod wpf {1}",
                                  since(35, "-"), since(36, "droopname name"))},
        {"swdratset", "rsetnam - " + ratings},
        {"acline",
         fmt::format("ibus jbus ckt r x b {} {} gi bi gj bj stat {}", since(34, "name"), ratings, since(36, "bp"))},
        {"sysswd", fmt::format("ibus jbus ckt x {} stat - - - name", version >= 36 ? "rsetnam" : ratings)},
        {"transformer", transformerLayout(version)},
        {"twotermdc",
         "name mdc rdc setvl vschd - rcomp | ipr nbr anmxr anmnr rcr xcr ebasr trr tapr | "
         "ipi nbi anmxi anmni rci xci ebasi tri tapi"},
        {"vscdc", "name mdc rdc " + repeated("| ibus{0} type{0} mode{0} dcset{0} acset{0} aloss{0} bloss{0} minloss{0} "
                                             "smax{0} - - maxq{0} minq{0} vsreg{0} ",
                                             2)},
        {"impcor", "itable tap refact imfact"},
        {"ntermdc", "name nconv ndcbs ndcln mdc"},
        {"facts", "name ibus jbus mode"},
        {"swshunt", switchedShuntLayout(version)},
        {"indmach", "ibus imid stat"},
        {"sub", "isub name lati long"},
        {"subnode", "isub inode name ibus stat"},
        {"subswd", "isub inode jnode swdid name type stat"},
        {"subterm", "isub ibus inode"}};
    const auto found = std::ranges::find(layouts, section, [](const auto& layout) { return layout.first; });
    return found == std::end(layouts) ? "" : found->second;
}

}  // namespace gridsplit::raw
