#include "core/grid/change.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "core/base/input.h"
#include "core/grid/changes/levers.h"
#include "core/grid/labels.h"

namespace gridsplit {
namespace {

using changes::Lever;
using Element = Subject::Kind;

/// In the order of their kinds.
const std::vector<Lever>& allLevers() {
    static const std::vector<Lever> levers = [] {
        std::vector<Lever> all;
        for (const auto& some :
             {changes::switchingLevers(), changes::loadLevers(), changes::outputLevers(), changes::settingLevers()}) {
            all.insert(all.end(), some.begin(), some.end());
        }
        std::ranges::sort(all, {}, &Lever::kind);
        return all;
    }();
    return levers;
}

const Lever& leverOf(Change::Kind kind) {
    return allLevers().at(static_cast<size_t>(kind));
}

bool isRowOf(const Subject& subject, const Network& network) {
    const int rows = subject.kind == Element::Bus         ? count(network.buses)
                     : subject.kind == Element::Branch    ? count(network.branches)
                     : subject.kind == Element::Generator ? count(network.generators)
                     : subject.kind == Element::DcLine    ? count(network.dcLines)
                                                          : 0;
    return subject.index >= 0 && subject.index < rows;
}

}  // namespace

void changes::require(bool holds, const Change& change, std::string_view need) {
    if (!holds) {
        throw InputError(fmt::format("{} needs {}", changeName(change.kind), need));
    }
}

void changes::warnOnce(std::string warning, Network& network) {
    if (std::ranges::find(network.warnings, warning) == network.warnings.end()) {
        network.warnings.push_back(std::move(warning));
    }
}

std::string_view changeName(Change::Kind kind) {
    return leverOf(kind).name;
}

Change::Kind changeNamed(std::string_view name) {
    std::string known;
    for (const Lever& lever : allLevers()) {
        if (lever.name == name) {
            return lever.kind;
        }
        known += fmt::format("{}{}", known.empty() ? "" : ", ", lever.name);
    }
    throw InputError(fmt::format("the change is '{}', but must be one of {}", name, known));
}

std::span<const Subject::Kind> elementsOf(Change::Kind kind) {
    return leverOf(kind).elements;
}

void applyChange(const Change& change, Network& network) {
    const Lever& lever = leverOf(change.kind);
    const Subject& subject = change.subject;
    changes::require(std::isfinite(change.first) && std::isfinite(change.second), change, "finite numbers");
    changes::require(std::ranges::count(lever.elements, subject.kind) > 0 &&
                         (subject.kind == Element::None || isRowOf(subject, network)),
                     change, lever.needs);
    lever.apply(change, network);
}

std::string describeChange(const Change& change, const Network& network) {
    const std::string label = subjectLabel(change.subject, network);
    return (label.empty() ? "" : label + ": ") + leverOf(change.kind).describe(change, network);
}

std::string subjectLabel(const Subject& subject, const Network& network) {
    if (!isRowOf(subject, network)) {
        return {};
    }
    const auto label = subject.kind == Element::Bus         ? busLabel
                       : subject.kind == Element::Branch    ? branchLabel
                       : subject.kind == Element::Generator ? generatorLabel
                                                            : dcLineLabel;
    return label(network, subject.index);
}

}  // namespace gridsplit
