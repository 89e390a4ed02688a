#include "core/study/gaps.h"

#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "core/base/wording.h"
#include "core/formats/text.h"
#include "core/grid/labels.h"
#include "core/grid/scoping.h"
#include "core/study/study.h"

namespace gridsplit {
namespace {

using Gaps = std::vector<std::string>;

constexpr int kGapsInText = 3;

/// A switch seldom has a rating, and a model of every breaker has more of them than of lines.
void addUnratedBranches(Gaps& gaps, const Network& network) {
    int branches = 0;
    int unrated = 0;
    for (const Branch& branch : network.branches) {
        const bool rated = branch.normalRating() < kInfinity;
        if (network.isLive(branch) && contains(network.scope.monitored, branch, network) &&
            (rated || branch.r != 0 || branch.x != 0)) {
            ++branches;
            unrated += rated ? 0 : 1;
        }
    }
    if (2 * unrated > branches) {
        gaps.push_back(fmt::format("the flow on {} of {}, for lack of a rating", formatNumber(unrated, 0),
                                   counted(branches, "branch", "branches")));
    }
}

void addDefaultLimits(Gaps& gaps, const Network& network) {
    const auto lacksLimits = [&](const Generator& unit) { return unit.hasDefaultLimits && network.isLive(unit); };
    const long units = std::ranges::count_if(network.generators, lacksLimits);
    if (units > 0) {
        const auto first = std::ranges::find_if(network.generators, lacksLimits) - network.generators.begin();
        gaps.push_back(fmt::format("the MW limits of {}{}, for which the file has only its format's defaults",
                                   generatorLabel(network, static_cast<int>(first)),
                                   units > 1 ? " and " + counted(units - 1, "more unit") : ""));
    }
}

void addOmissions(Gaps& gaps, const Network& network) {
    for (const Omission& omission : network.omissions) {
        if (omission.couldHideAlarm) {
            gaps.push_back(
                fmt::format("{} ({}), which are not modelled", omission.what, formatNumber(omission.count, 0)));
        }
    }
}

std::string listOf(const Gaps& gaps) {
    const int named = count(gaps) <= kGapsInText + 1 ? count(gaps) : kGapsInText;
    std::string text;
    for (int place = 0; place < named; ++place) {
        text += (place > 0 ? "; " : "") + gaps[place];
    }
    return named < count(gaps) ? fmt::format("{}; and {} more", text, formatNumber(count(gaps) - named, 0)) : text;
}

/// An abbreviation keeps its capitals.
std::string asClause(std::string sentence) {
    if (sentence.size() > 1 && sentence[1] >= 'a' && sentence[1] <= 'z') {
        sentence.replace(0, 1, lowerCase(sentence.substr(0, 1)));
    }
    return sentence;
}

}  // namespace

std::vector<std::string> gapsOf(const Run& run) {
    Gaps gaps = run.summary().notChecked;
    if (run.network) {
        addUnratedBranches(gaps, *run.network);
        if (studyOf(run.request.study).leansOnUnitLimits) {
            addDefaultLimits(gaps, *run.network);
        }
        addOmissions(gaps, *run.network);
    }
    return gaps;
}

void nameScope(Findings& findings, const Network& network) {
    if (const std::string scope = describeScope(network); !scope.empty()) {
        findings.verdict += fmt::format(" Scope: {}.", scope);
    }
}

void admitGaps(Findings& findings, const std::vector<std::string>& gaps) {
    std::vector<std::string>& all = findings.notChecked;
    all.insert(all.end(), gaps.begin(), gaps.end());
    std::set<std::string> seen;
    std::erase_if(all, [&](const std::string& gap) { return !seen.insert(gap).second; });
    if (all.empty() || findings.severity == Severity::Alarm) {
        return;
    }
    findings.severity = Severity::Notice;
    findings.verdict =
        fmt::format("Incomplete. Not checked: {}. Apart from that, {}", listOf(all), asClause(findings.verdict));
}

}  // namespace gridsplit
