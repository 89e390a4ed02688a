#include <fmt/core.h>

#include <algorithm>

#include "core/formats/contingency/collector.h"
#include "core/formats/raw/records.h"
#include "core/formats/text.h"

namespace gridsplit {
namespace {

/// The words of one line. Each `take` moves on only where it matches.
class Phrase {
public:
    explicit Phrase(std::string_view line) : line_(line), whole_(raw::splitFields(line, words_)) {}

    std::string quoted() const { return inQuotes(line_); }
    bool isEmpty() const { return whole_ && words_.empty(); }
    bool atEnd() const { return whole_ && next_ == words_.size(); }
    bool endsWith(std::string_view word) const { return !words_.empty() && equalIgnoringCase(words_.back(), word); }
    std::string_view takeWord() { return next_ < words_.size() ? words_[next_++] : std::string_view(); }

    bool take(std::initializer_list<std::string_view> choices) {
        const bool found = next_ < words_.size() && std::any_of(choices.begin(), choices.end(), [&](auto word) {
                               return equalIgnoringCase(word, words_[next_]);
                           });
        next_ += found ? 1 : 0;
        return found;
    }

    /// "FROM BUS 12", "TO BUS 'NORTH 230'" and the like. Before a number, those words may be left out.
    std::optional<std::string_view> takeBus() {
        take({"FROM", "TO", "AT"});
        const bool announced = take({"BUS"});
        const std::string_view word = takeWord();
        return parseNumber(word) || (announced && !word.empty()) ? std::optional(word) : std::nullopt;
    }

private:
    std::string_view line_;
    std::vector<std::string_view> words_;
    bool whole_;
    std::size_t next_ = 0;
};

class ConReader {
public:
    ConReader(std::string_view text, ContingencyCollector& collector)
        : rest_(text), collector_(collector), network_(collector.network()), branchesAt_(network_.buses.size()) {
        for (int i = 0; i < count(network_.branches); ++i) {
            branchesAt_[network_.branches[i].from].push_back(i);
            branchesAt_[network_.branches[i].to].push_back(i);
        }
    }

    void read() {
        while (std::optional<Phrase> phrase = nextPhrase()) {
            const int start = line_;
            if (phrase->take({"CONTINGENCY"})) {
                readContingency(*phrase);
            } else if (phrase->take({"END"}) || (phrase->take({"SINGLE"}) && addSingles(*phrase))) {
                continue;
            } else if (phrase->take({"SKIP"})) {
                // More is then checked than was asked for, which hides nothing.
                skipBlock();
                collector_.warn(start, phrase->quoted() + " is not supported, so nothing is skipped");
            } else {
                if (phrase->endsWith("DISPATCH")) {
                    skipBlock();
                }
                collector_.passOver(start, phrase->quoted(), "is not supported");
            }
        }
    }

private:
    std::optional<Phrase> nextPhrase() {
        while (!rest_.empty()) {
            const std::string_view line = trimmed(takeLine(rest_));
            ++line_;
            Phrase phrase(line);
            if (!phrase.isEmpty() && !phrase.take({"COM", "ECHO", "TEXT"}) && !line.starts_with("@!") &&
                !line.starts_with('#')) {
                return phrase;
            }
        }
        return std::nullopt;
    }

    /// Nothing at the END of the block that opens on line `start`.
    std::optional<Phrase> nextInBlock(int start) {
        std::optional<Phrase> phrase = nextPhrase();
        if (!phrase || phrase->take({"CONTINGENCY"})) {
            collector_.fail(line_, fmt::format("the block that opens on line {} has no END", start));
        }
        return phrase->take({"END"}) ? std::nullopt : phrase;
    }

    void skipBlock() {
        for (const int start = line_; nextInBlock(start);) {
        }
    }

    void readContingency(Phrase& opening) {
        std::string name(opening.takeWord());
        for (std::string_view word = opening.takeWord(); !word.empty(); word = opening.takeWord()) {
            name.append(" ").append(word);
        }
        const int start = line_;
        const int handle = collector_.open(name, start);
        while (std::optional<Phrase> phrase = nextInBlock(start)) {
            collector_.moveTo(handle, line_);
            if (!addEvent(*phrase)) {
                collector_.reject(phrase->quoted() + " is not supported");
            }
            if (phrase->endsWith("DISPATCH")) {
                skipBlock();
            }
        }
    }

    bool addEvent(Phrase& phrase) {
        if (!phrase.take({"OPEN", "TRIP", "DISCONNECT", "REMOVE"})) {
            return false;
        }
        if (phrase.take({"UNIT", "MACHINE"})) {
            const std::string_view id = phrase.takeWord();
            const std::optional<std::string_view> bus = phrase.takeBus();
            if (bus && phrase.atEnd()) {
                collector_.addGenerator(*bus, id);
            }
            return bus && phrase.atEnd();
        }
        const bool oneWinding = phrase.take({"THREEWINDING"});
        const bool namesBranch = oneWinding || phrase.take({"BRANCH", "LINE"});
        std::vector<std::string_view> buses;
        std::string_view circuit;
        while (!phrase.atEnd() && circuit.empty()) {
            if (phrase.take({"CIRCUIT", "CKT"})) {
                circuit = phrase.takeWord();
            } else if (const std::optional<std::string_view> bus = phrase.takeBus()) {
                buses.push_back(*bus);
            } else {
                return false;
            }
        }
        if (!phrase.atEnd()) {
            return false;
        }
        // PSS/E takes circuit 1 where none is named.
        if (buses.size() == 3) {
            collector_.addThreeWinding({buses[0], buses[1], buses[2]}, circuit.empty() ? "1" : circuit, oneWinding);
        } else if (buses.size() == 2 && !oneWinding) {
            collector_.addBranch(buses[0], buses[1], circuit.empty() ? "1" : circuit);
        } else if (buses.size() == 1 && !namesBranch && circuit.empty()) {
            addBus(buses[0]);
        } else {
            return false;
        }
        return true;
    }

    void addBus(std::string_view name) {
        if (const std::optional<int> bus = collector_.findBus(name)) {
            if (std::any_of(network_.dcLines.begin(), network_.dcLines.end(), [&](const DcLine& line) {
                    return network_.isLive(line) && (line.from == *bus || line.to == *bus);
                })) {
                collector_.reject("the loss of a DC line's bus is not supported");
            }
            for (const int branch : branchesAt_[*bus]) {
                collector_.addBranch(branch);
            }
            for (const int unit : collector_.lookup().generatorsAt(*bus)) {
                collector_.addGenerator(unit);
            }
        }
    }

    /// The buses that a branch joins: its ends, or for a transformer's first winding those of all three. The other
    /// windings have none.
    std::vector<int> terminalsOf(int index) const {
        const ThreeWindingTransformer* transformer = collector_.transformerOf(index);
        if (transformer == nullptr) {
            const Branch& branch = network_.branches[index];
            return network_.isLive(branch) ? std::vector{branch.from, branch.to} : std::vector<int>();
        }
        std::vector<int> buses;
        for (const int winding : transformer->windings) {
            if (const Branch& branch = network_.branches[winding];
                index == transformer->windings[0] && network_.isLive(branch)) {
                buses.push_back(branch.from == transformer->starBus ? branch.to : branch.from);
            }
        }
        return buses;
    }

    /// SINGLE BRANCH, TIE or UNIT, in an AREA, a ZONE, at a KV or in a SUBSYSTEM.
    bool addSingles(Phrase& phrase) {
        const bool units = phrase.take({"UNIT", "MACHINE"});
        const bool ties = !units && phrase.take({"TIE"});
        if (!(units || ties || phrase.take({"BRANCH", "LINE"})) || !phrase.take({"IN", "FROM"})) {
            return false;
        }
        const bool area = phrase.take({"AREA"});
        const bool zone = !area && phrase.take({"ZONE"});
        const bool kv = !area && !zone && phrase.take({"KV"});
        const bool subsystem = !area && !zone && !kv && !ties && phrase.take({"SUBSYSTEM", "SYSTEM"});
        const std::string_view which = phrase.takeWord();
        const std::optional<double> number = parseNumber(which);
        if (!phrase.atEnd() || !(subsystem || ((area || zone || kv) && number))) {
            return false;
        }
        if (subsystem) {
            collector_.warn(line_,
                            fmt::format("subsystem {} is defined in another file, so the whole case stands for it",
                                        inQuotes(which)));
        }
        const auto inside = [&](int position) {
            const Bus& bus = network_.buses[position];
            return subsystem || number == (area ? bus.area : zone ? bus.zone : bus.baseKv);
        };
        int found = 0;
        for (int i = 0; units && i < count(network_.generators); ++i) {
            if (network_.isLive(network_.generators[i]) && inside(network_.generators[i].bus)) {
                collector_.open("", line_);
                collector_.addGenerator(i);
                ++found;
            }
        }
        for (int i = 0; !units && i < count(network_.branches); ++i) {
            const std::vector<int> terminals = terminalsOf(i);
            const auto within = std::ranges::count_if(terminals, inside);
            if (ties ? within > 0 && within < count(terminals) : within >= 2) {
                collector_.open("", line_);
                if (const ThreeWindingTransformer* transformer = collector_.transformerOf(i)) {
                    collector_.addWhole(*transformer);
                } else {
                    collector_.addBranch(i);
                }
                ++found;
            }
        }
        if (found == 0) {
            collector_.passOver(line_, phrase.quoted(), "matches nothing in service");
        }
        return true;
    }

    std::string_view rest_;
    int line_ = 0;
    ContingencyCollector& collector_;
    const Network& network_;
    std::vector<std::vector<int>> branchesAt_;
};

}  // namespace

void readConFile(std::string_view text, ContingencyCollector& collector) {
    ConReader(text, collector).read();
}

}  // namespace gridsplit
