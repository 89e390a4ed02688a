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
    : file_(std::move(fileName)), network_(network), lookup_(network) {}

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

std::optional<int> ContingencyCollector::findBus(int number) {
    const std::optional<int> bus = lookup_.bus(number);
    if (!bus) {
        reject(fmt::format("the case has no bus {}", number));
    }
    return bus;
}

void ContingencyCollector::addBranch(int busNumber, int otherBusNumber, std::string_view circuit) {
    const std::optional<int> from = findBus(busNumber);
    const std::optional<int> to = from ? findBus(otherBusNumber) : std::nullopt;
    if (!from || !to) {
        return;
    }
    const std::optional<int> branch = lookup_.branch(*from, *to, circuit);
    if (!branch) {
        reject(lookup_.whyNoBranch(*from, *to, circuit));
        return;
    }
    addBranch(*branch);
    if (circuit.empty() && lookup_.branchesBetween(*from, *to).size() > 1) {
        warn(line_, fmt::format("several circuits join buses {} and {} and none is named, so the first is taken",
                                busNumber, otherBusNumber));
    }
}

void ContingencyCollector::addGenerator(int busNumber, std::string_view id) {
    const std::optional<int> bus = findBus(busNumber);
    if (!bus) {
        return;
    }
    const std::optional<int> unit = lookup_.generator(*bus, id);
    if (!unit) {
        reject(lookup_.whyNoGenerator(*bus, id));
        return;
    }
    addGenerator(*unit);
    if (id.empty() && lookup_.generatorsAt(*bus).size() > 1) {
        warn(line_, fmt::format("bus {} has several units and none is named, so the first is taken", busNumber));
    }
}

void ContingencyCollector::reject(const std::string& cause) {
    entries_[current_].rejected = true;
    warn(line_, fmt::format("{} is left out: {}", titleOf(entries_[current_].contingency), cause));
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
            warn(entry.line,
                 fmt::format("{} is left out: {}", titleOf(event),
                             listsAny ? "its equipment is already out of service" : "it lists no equipment"));
            continue;
        }
        if (event.name.empty()) {
            event.name = event.branches.empty() ? generatorLabel(network_, event.generators[0])
                                                : branchLabel(network_, event.branches[0]);
        }
        list.contingencies.push_back(std::move(event));
    }
    if (list.contingencies.empty()) {
        fail(0, warnings_.empty() ? "the file lists no contingency"
                                  : "no contingency in the file can be used. " + warnings_[0]);
    }
    list.warnings = std::move(warnings_);
    return list;
}

}  // namespace gridsplit
