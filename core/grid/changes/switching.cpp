// Equipment in and out of service, and its ratings.

#include <fmt/core.h>

#include "core/base/wording.h"
#include "core/grid/changes/levers.h"

namespace gridsplit {
namespace {

using Element = Subject::Kind;

template <class AnyNetwork>
auto& serviceFlag(const Subject& subject, AnyNetwork& network) {
    if (subject.kind == Element::Branch) {
        return network.branches[subject.index].inService;
    }
    return subject.kind == Element::Generator ? network.generators[subject.index].inService
                                              : network.dcLines[subject.index].inService;
}

void setService(const Change& change, Network& network) {
    serviceFlag(change.subject, network) = change.kind == Change::Kind::PutBack;
}

std::string describeService(const Change& change, const Network& /*network*/) {
    return change.kind == Change::Kind::PutBack ? "back in service" : "out of service";
}

void setRating(const Change& change, Network& network) {
    changes::require(change.first >= 0 && change.second >= 0, change, "ratings of 0 or more");
    Branch& branch = network.branches[change.subject.index];
    branch.rateA = change.first;
    branch.rateB = branch.rateC = change.second;
}

std::string describeRating(const Change& change, const Network& /*network*/) {
    return fmt::format("{}{}",
                       change.first > 0 ? "rated " + formatNumber(change.first, 1) + " MVA" : "no normal rating",
                       change.second > 0 ? ", " + formatNumber(change.second, 1) + " MVA in an emergency" : "");
}

}  // namespace

bool isInService(const Subject& subject, const Network& network) {
    return serviceFlag(subject, network);
}

std::vector<changes::Lever> changes::switchingLevers() {
    const std::vector equipment{Element::Branch, Element::Generator, Element::DcLine};
    const std::string_view needs = "a branch, a unit or a DC line of the case";
    return {
        {Change::Kind::TakeOut, "take_out", equipment, needs, setService, describeService},
        {Change::Kind::PutBack, "put_back", equipment, needs, setService, describeService},
        {Change::Kind::Rating, "rating", {Element::Branch}, "a branch of the case", setRating, describeRating},
    };
}

}  // namespace gridsplit
