// From the buses, ids and names of a list to the equipment that fails.
#include <fmt/core.h>

#include <algorithm>

#include "core/formats/contingency/collector.h"
#include "core/formats/text.h"
#include "core/grid/labels.h"

namespace gridsplit {

void ContingencyCollector::addWhole(const ThreeWindingTransformer& transformer) {
    for (const int winding : transformer.windings) {
        addBranch(winding);
    }
}

void ContingencyCollector::addListedBranch(int branch) {
    const ThreeWindingTransformer* transformer = transformerOf(branch);
    if (transformer == nullptr) {
        addBranch(branch);
    } else if (const std::vector<int>& listed = entries_[current_].contingency.branches;
               std::ranges::find(listed, branch) == listed.end()) {
        addWhole(*transformer);
        warn(line_, branchLabel(network_, branch) + " is a winding of a three-winding transformer, which fails whole");
    }
}

std::optional<int> ContingencyCollector::findBus(std::string_view bus) {
    const Found found = lookup_.busCalled(bus);
    if (!found.position) {
        reject(found.whyNot);
    }
    return found.position;
}

std::vector<const ThreeWindingTransformer*> ContingencyCollector::transformersAt(const std::vector<int>& buses,
                                                                                 std::string_view circuit) const {
    std::vector<const ThreeWindingTransformer*> found;
    for (const ThreeWindingTransformer& transformer : network_.threeWindingTransformers) {
        const bool byName =
            equalIgnoringCase(circuit, transformer.name) || equalIgnoringCase(circuit, transformer.fileId);
        if (std::ranges::all_of(buses, [&](int bus) {
                return lookup_.branch(bus, transformer.starBus, byName ? "" : circuit).has_value();
            })) {
            found.push_back(&transformer);
        }
    }
    return found;
}

void ContingencyCollector::addBranch(std::string_view bus, std::string_view otherBus, std::string_view circuit) {
    const std::optional<int> from = findBus(bus);
    const std::optional<int> to = from ? findBus(otherBus) : std::nullopt;
    if (!from || !to) {
        return;
    }
    if (const std::optional<int> branch = lookup_.branch(*from, *to, circuit)) {
        addListedBranch(*branch);
        if (circuit.empty() && lookup_.branchesBetween(*from, *to).size() > 1) {
            warn(line_, fmt::format("several circuits join buses {} and {} and none is named, so the first is taken",
                                    network_.buses[*from].number, network_.buses[*to].number));
        }
    } else if (const auto transformers = transformersAt({*from, *to}, circuit);
               transformers.size() == 1 && *from != *to) {
        addWhole(*transformers[0]);
    } else {
        reject(lookup_.whyNoBranch(*from, *to, circuit));
    }
}

void ContingencyCollector::addThreeWinding(const std::array<std::string_view, 3>& buses, std::string_view circuit,
                                           bool oneWinding) {
    std::vector<int> positions;
    for (const std::string_view bus : buses) {
        const std::optional<int> position = findBus(bus);
        if (!position) {
            return;
        }
        positions.push_back(*position);
    }
    const auto transformers = transformersAt(positions, circuit);
    if (transformers.size() != 1) {
        reject(fmt::format("the case has {} three-winding transformer {}between buses {}, {} and {}",
                           transformers.empty() ? "no" : "more than one",
                           circuit.empty() ? "" : inQuotes(circuit) + " ", network_.buses[positions[0]].number,
                           network_.buses[positions[1]].number, network_.buses[positions[2]].number));
    } else if (oneWinding) {
        addBranch(lookup_.branchesBetween(positions[0], transformers[0]->starBus)[0]);
    } else {
        addWhole(*transformers[0]);
    }
}

void ContingencyCollector::addGenerator(std::string_view bus, std::string_view id) {
    const std::optional<int> position = findBus(bus);
    if (!position) {
        return;
    }
    const std::optional<int> unit = lookup_.generator(*position, id);
    if (!unit) {
        reject(lookup_.whyNoGenerator(*position, id));
        return;
    }
    addGenerator(*unit);
    if (id.empty() && lookup_.generatorsAt(*position).size() > 1) {
        warn(line_, fmt::format("bus {} has several units and none is named, so the first is taken",
                                network_.buses[*position].number));
    }
}

void ContingencyCollector::addNamed(bool isBranch, std::string_view name) {
    const Found found = isBranch ? lookup_.branchCalled(name) : lookup_.generatorCalled(name);
    if (!found.position) {
        reject(found.whyNot);
    } else if (!isBranch) {
        addGenerator(*found.position);
    } else if (const ThreeWindingTransformer* transformer = transformerOf(*found.position)) {
        addWhole(*transformer);
    } else {
        addBranch(*found.position);
    }
}

}  // namespace gridsplit
