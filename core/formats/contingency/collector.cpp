#include "core/formats/contingency/collector.h"

#include <fmt/core.h>

#include <algorithm>

#include "core/base/input.h"
#include "core/base/wording.h"
#include "core/formats/limits.h"
#include "core/formats/text.h"
#include "core/grid/labels.h"

namespace gridsplit {
namespace {

/// Drops what is listed twice or is already out of service.
template <class Element>
void keepLive(std::vector<int>& positions, const std::vector<Element>& elements, const Network& network) {
    std::sort(positions.begin(), positions.end());
    positions.erase(std::unique(positions.begin(), positions.end()), positions.end());
    std::erase_if(positions, [&](int position) { return !network.isLive(elements[position]); });
}

std::string titleOf(const Contingency& contingency) {
    return contingency.name.empty() ? "the contingency" : "contingency " + inQuotes(contingency.name);
}

}  // namespace

ContingencyCollector::ContingencyCollector(std::string fileName, const Network& network)
    : file_(std::move(fileName)), network_(network), lookup_(network), transformerOf_(network.branches.size()) {
    for (const ThreeWindingTransformer& transformer : network.threeWindingTransformers) {
        for (const int winding : transformer.windings) {
            transformerOf_[winding] = &transformer;
        }
    }
}

int ContingencyCollector::open(std::string_view name, int line) {
    entries_.push_back({{onOneLine(name)}, line});
    moveTo(count(entries_) - 1, line);
    if (count(entries_) > kMaxElements) {
        fail(line, fmt::format("there are more than the limit of {} contingencies", formatNumber(kMaxElements, 0)));
    }
    return current_;
}

void ContingencyCollector::moveTo(int handle, int line) {
    current_ = handle;
    line_ = line;
}

void ContingencyCollector::countElement() {
    if (++elements_ > kMaxTableRows) {
        fail(line_,
             fmt::format("the contingencies list more than the limit of {} elements", formatNumber(kMaxTableRows, 0)));
    }
}

void ContingencyCollector::addBranch(int branch) {
    countElement();
    entries_[current_].contingency.branches.push_back(branch);
}

void ContingencyCollector::addGenerator(int generator) {
    countElement();
    entries_[current_].contingency.generators.push_back(generator);
}

void ContingencyCollector::leaveOut(const Entry& entry, int line, const std::string& cause) {
    warn(line, fmt::format("{} is left out: {}", titleOf(entry.contingency), cause));
    if (!entry.rejected) {
        const std::string place = entry.contingency.name.empty() ? fmt::format(" on line {}", line) : "";
        notChecked_.push_back(fmt::format("{}{} ({})", titleOf(entry.contingency), place, cause));
    }
}

void ContingencyCollector::reject(const std::string& cause) {
    leaveOut(entries_[current_], line_, cause);
    entries_[current_].rejected = true;
}

void ContingencyCollector::passOver(int line, const std::string& quotedLine, std::string_view because) {
    warn(line, fmt::format("{} {}, and is left out", quotedLine, because));
    notChecked_.push_back(fmt::format("the contingencies of {}, which {}", quotedLine, because));
}

void ContingencyCollector::warn(int line, const std::string& text) {
    warnings_.emplace_back(InputError(file_, line, text + ".").what());
}

void ContingencyCollector::fail(int line, const std::string& cause) const {
    throw InputError(file_, line, cause);
}

ContingencyList ContingencyCollector::finish() {
    ContingencyList list;
    for (Entry& entry : entries_) {
        if (entry.rejected) {
            continue;
        }
        Contingency& event = entry.contingency;
        const bool listsAny = !event.branches.empty() || !event.generators.empty();
        keepLive(event.branches, network_.branches, network_);
        keepLive(event.generators, network_.generators, network_);
        if (event.branches.empty() && event.generators.empty()) {
            leaveOut(entry, entry.line, listsAny ? "its equipment is already out of service" : "it lists no equipment");
            continue;
        }
        if (event.name.empty()) {
            const ThreeWindingTransformer* whole =
                event.branches.size() > 1 ? transformerOf(event.branches[0]) : nullptr;
            event.name = event.branches.empty()                     ? generatorLabel(network_, event.generators[0])
                         : whole != nullptr && !whole->name.empty() ? whole->name
                                                                    : branchLabel(network_, event.branches[0]);
        }
        list.contingencies.push_back(std::move(event));
    }
    if (list.contingencies.empty()) {
        fail(0, warnings_.empty() ? "the file lists no contingency"
                                  : "no contingency in the file can be used. " + warnings_[0]);
    }
    list.warnings = std::move(warnings_);
    list.notChecked = std::move(notChecked_);
    return list;
}

}  // namespace gridsplit
