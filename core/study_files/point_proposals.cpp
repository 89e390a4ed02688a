#include "core/study_files/point_proposals.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <unordered_map>

#include "core/formats/lookup.h"
#include "core/formats/names.h"
#include "core/formats/table/ignored.h"
#include "core/formats/text.h"
#include "core/grid/labels.h"

namespace gridsplit {
namespace {

using Words = std::vector<std::string>;

struct QuantityWord {
    std::string_view word;
    std::string_view kind;
    std::string_view unit;
};

constexpr auto kQuantities = std::to_array<QuantityWord>(
    {{"mw", "p", "MW"},   {"kw", "p", "kW"},     {"p", "p"},           {"mvar", "q", "Mvar"}, {"mvr", "q", "Mvar"},
     {"mx", "q", "Mvar"}, {"kvar", "q", "kvar"}, {"q", "q"},           {"kv", "vm", "kV"},    {"vm", "vm"},
     {"v", "vm"},         {"u", "vm"},           {"volt", "vm"},       {"voltage", "vm"},     {"ka", "im", "kA"},
     {"amp", "im", "A"},  {"amps", "im", "A"},   {"im", "im"},         {"i", "im"},           {"current", "im"},
     {"va", "va"},        {"ia", "ia"},          {"status", "status"}, {"cb", "status"},      {"breaker", "status"},
     {"brk", "status"}});

bool takeAny(Words& words, std::initializer_list<std::string_view> choices) {
    return std::erase_if(
               words, [&](const std::string& word) { return std::ranges::find(choices, word) != choices.end(); }) > 0;
}

/// Tags drop or change the blanks within names, so names are compared without them.
std::string joined(const Words& words, std::size_t first, std::size_t size) {
    std::string key;
    for (std::size_t at = first; at < first + size; ++at) {
        key += words[at];
    }
    return key;
}

class Proposer {
public:
    explicit Proposer(const Network& network) : network_(network), lookup_(network) {
        const auto add = [](Names& names, const std::string& name, int position) {
            const Words words = wordsOf(name);
            if (const std::string key = joined(words, 0, words.size()); !std::ranges::all_of(key, isDigit)) {
                std::vector<int>& bearers = names[key];
                bearers.insert(bearers.end(), !bearers.empty() && bearers.back() == position ? 0 : 1, position);
            }
        };
        for (int bus = 0; bus < count(network.buses); ++bus) {
            add(buses_, network.buses[bus].name, bus);
            add(buses_, network.buses[bus].fileId, bus);
        }
        for (int branch = 0; branch < count(network.branches); ++branch) {
            add(branches_, network.branches[branch].name, branch);
        }
    }

    PointProposal propose(const std::string& id) const {
        PointProposal proposal{{id}};
        const SplitHeading split = splitTag(id);
        const bool hasUnit = parseUnit(split.unit).has_value();
        Words words = wordsOf(hasUnit ? split.name : id);
        const std::vector<std::vector<int>> branches = takeNames(words, branches_);
        const std::vector<int> buses = takeBuses(words, proposal.doubt);
        if (proposal.doubt.empty()) {
            proposal.doubt = place(buses, branches, words, proposal.row);
        }
        const std::string quantityDoubt = findQuantity(words, hasUnit ? split.unit : "", proposal.row);
        proposal.doubt = proposal.doubt.empty() ? quantityDoubt : proposal.doubt;
        if (!proposal.doubt.empty()) {
            proposal.row.kind.clear();
        }
        return proposal;
    }

private:
    using Names = std::unordered_map<std::string, std::vector<int>>;

    /// The bearers of each name among the words, from the left and the longest first. The names' words are removed.
    static std::vector<std::vector<int>> takeNames(Words& words, const Names& names) {
        constexpr std::size_t kMostWords = 12;
        std::vector<std::vector<int>> found;
        for (std::size_t first = 0; first < words.size(); ++first) {
            for (std::size_t size = std::min(kMostWords, words.size() - first); size > 0; --size) {
                if (const auto named = names.find(joined(words, first, size)); named != names.end()) {
                    found.push_back(named->second);
                    std::fill_n(words.begin() + static_cast<std::ptrdiff_t>(first), size, "");
                    first += size - 1;
                    break;
                }
            }
        }
        std::erase(words, "");
        return found;
    }

    /// By name, where a voltage among the words tells the buses of one station apart; else by number.
    std::vector<int> takeBuses(Words& words, std::string& doubt) const {
        std::vector<int> buses;
        for (std::vector<int> bearers : takeNames(words, buses_)) {
            const auto isAtLevel = [&](int bus) {
                return std::ranges::find(words, std::to_string(std::lround(network_.buses[bus].baseKv))) != words.end();
            };
            if (bearers.size() > 1 && std::ranges::count_if(bearers, isAtLevel) != 1) {
                doubt = "Several buses are called " + network_.buses[bearers[0]].name;
                return {};
            }
            buses.push_back(bearers.size() == 1 ? bearers[0] : *std::ranges::find_if(bearers, isAtLevel));
        }
        const bool byName = !buses.empty();
        for (std::size_t at = 0; at < words.size(); ++at) {
            const std::optional<int> number = wholeNumber(parseNumber(words[at]).value_or(kUnknown));
            const bool beforeKv = at + 1 < words.size() && words[at + 1] == "kv";
            if (number &&
                std::ranges::any_of(buses,
                                    [&](int bus) { return std::lround(network_.buses[bus].baseKv) == *number; }) &&
                (byName || beforeKv)) {
                // "230kV" names a level, unless no other word gives the quantity.
                words[at].clear();
                if (beforeKv) {
                    words[at + 1] = "level";
                }
            } else if (const std::optional<int> bus =
                           number && !byName && buses.size() < 2 ? lookup_.bus(*number) : std::nullopt) {
                buses.push_back(*bus);
                words[at].clear();
            }
        }
        std::erase(words, "");
        return buses;
    }

    std::string place(std::vector<int> buses, const std::vector<std::vector<int>>& named, const Words& words,
                      PointRow& row) const {
        if (buses.empty() || buses.size() > 2) {
            return buses.empty() ? "It names no bus of the case" : "It names more than two buses";
        }
        row.bus = busLabel(network_, buses[0]);
        std::vector<int> circuits =
            buses.size() == 2 ? lookup_.branchesBetween(buses[0], buses[1]) : std::vector<int>();
        if (!named.empty()) {
            circuits = named[0];
            std::erase_if(circuits, [&](int branch) {
                return network_.branches[branch].from != buses[0] && network_.branches[branch].to != buses[0];
            });
        } else if (buses.size() == 1) {
            return "";
        }
        if (circuits.empty()) {
            return "No branch of the case has these ends";
        }
        const Branch& first = network_.branches[circuits[0]];
        row.toBus = busLabel(network_, first.from == buses[0] ? first.to : first.from);
        if (circuits.size() > 1) {
            std::erase_if(circuits, [&](int branch) {
                return std::ranges::find(words, lowerCase(network_.branches[branch].circuit)) == words.end();
            });
        }
        if (circuits.size() != 1) {
            return "Several circuits join these buses";
        }
        row.circuit = network_.branches[circuits[0]].circuit;
        return "";
    }

    static std::string findQuantity(Words words, std::string_view unit, PointRow& row) {
        const bool isAngle =
            takeAny(words, {"angle", "ang", "deg"}) || lowerCase(unit) == "deg" || lowerCase(unit) == "rad";
        const bool isLoad = takeAny(words, {"load", "demand"});
        const bool perUnit = takeAny(words, {"pu"});
        // A last "A" is amperes only where nothing else gives the quantity: it may be a phase or a circuit.
        const bool endsInA = !words.empty() && words.back() == "a";
        const bool hasLevel = takeAny(words, {"level"});
        words.push_back(lowerCase(unit) == "a" ? "amps" : lowerCase(unit));
        for (const QuantityWord& quantity : kQuantities) {
            if (std::ranges::find(words, quantity.word) == words.end()) {
                continue;
            }
            if (!row.kind.empty() && row.kind != quantity.kind) {
                return "It names more than one quantity";
            }
            row.kind = quantity.kind;
            row.unit = row.unit.empty() ? quantity.unit : row.unit;
        }
        const bool onBranch = !row.toBus.empty();
        if (isAngle) {
            row.kind = row.kind == "im" || row.kind == "ia" || (row.kind.empty() && onBranch) ? "ia" : "va";
            row.unit.clear();
        } else if (endsInA && onBranch && (row.kind.empty() || (row.kind == "im" && row.unit.empty()))) {
            row.kind = "im";
            row.unit = "A";
        } else if (row.kind.empty() && !onBranch && (hasLevel || perUnit)) {
            row.kind = "vm";
            row.unit = "kV";
        }
        row.unit = !unit.empty() ? unit : perUnit ? "p.u." : row.unit;
        const bool isPower = row.kind == "p" || row.kind == "q";
        row.scale = isLoad && isPower && !onBranch ? "-1" : "";
        if (row.kind.empty()) {
            return "It names no quantity, such as MW, MVAR, KV or AMPS";
        }
        if (!isPower && onBranch == (row.kind == "vm" || row.kind == "va")) {
            return onBranch ? "A voltage belongs to one bus" : "It needs the branch's other end";
        }
        const bool strayNumber =
            std::ranges::any_of(words, [](const std::string& word) { return !word.empty() && isDigit(word[0]); });
        return isPower && !onBranch &&
                       (strayNumber || takeAny(words, {"line", "ln", "tr", "xf", "xfmr", "trafo", "to", "flow"}))
                   ? "It may be one unit, load or branch, and not the bus's whole injection"
                   : "";
    }

    const Network& network_;
    NetworkLookup lookup_;
    Names buses_;
    Names branches_;
};

}  // namespace

std::vector<PointProposal> proposePoints(const std::vector<std::string>& ids, const Network& network,
                                         const std::vector<PointRow>& known) {
    std::unordered_map<std::string, const PointRow*> knownById;
    for (const PointRow& row : known) {
        knownById.emplace(foldedName(row.id), &row);
    }
    const Proposer proposer(network);
    std::vector<PointProposal> proposals(ids.size());
    std::ranges::transform(ids, proposals.begin(), [&](const std::string& id) {
        auto found = knownById.find(foldedName(id));
        found = found != knownById.end() ? found : knownById.find(foldedName(splitTag(id).name));
        return found != knownById.end() ? PointProposal{*found->second} : proposer.propose(id);
    });
    return proposals;
}

}  // namespace gridsplit
