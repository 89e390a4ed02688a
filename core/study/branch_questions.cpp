#include "core/study/branch_questions.h"

#include <algorithm>
#include <utility>

#include "core/base/parallel.h"
#include "core/formats/lookup.h"
#include "core/formats/text.h"
#include "core/grid/labels.h"
#include "core/security/contingency_list.h"
#include "core/study/chain.h"
#include "core/study/contingency_states.h"
#include "core/study/gaps.h"

namespace gridsplit {

QuestionedGrid::QuestionedGrid(Request request) : options(request.security), threads(request.solver.threads) {
    request.study = StudyKind::Security;
    network = readNetwork(request);
    const std::optional<State> state = startingState(request);
    const Run run{std::move(request), network};
    contingencies = givenContingencies(run);
    gaps = gapsOf(run);
    if (state) {
        options.spreadSlack = options.spreadSlack || state->lossless;
        gaps.insert(gaps.end(), state->notChecked.begin(), state->notChecked.end());
    }
}

int QuestionedGrid::branchCalled(std::string_view text) const {
    const NetworkLookup lookup(*network);
    if (const Found named = lookup.branchCalled(text); named.position) {
        return *named.position;
    }
    if (const int row = wholeNumber(parseNumber(text).value_or(0)).value_or(0);
        row >= 1 && row <= count(network->branches)) {
        return row - 1;
    }
    std::vector<std::string_view> parts;
    for (size_t start = 0; start <= text.size(); start += parts.back().size() + 1) {
        parts.push_back(text.substr(start, text.find(',', start) - start));
    }
    if (parts.size() != 2 && parts.size() != 3) {
        throw InputError(inQuotes(text) + " is no branch of the case; give FROM,TO[,CIRCUIT], its name, or its row");
    }
    const auto busOf = [&](std::string_view part) {
        const Found found = lookup.busCalled(trimmed(part));
        return found.position ? *found.position : throw InputError(found.whyNot);
    };
    const int from = busOf(parts[0]);
    const int to = busOf(parts[1]);
    const std::string_view circuit = parts.size() == 3 ? trimmed(parts[2]) : "";
    if (circuit.empty() && lookup.branchesBetween(from, to).size() > 1) {
        throw InputError("several branches fit " + inQuotes(text) + ", so a circuit must say which: FROM,TO,CIRCUIT");
    }
    const std::optional<int> branch = lookup.branch(from, to, circuit);
    return branch ? *branch : throw InputError(lookup.whyNoBranch(from, to, circuit));
}

Contingency QuestionedGrid::contingencyCalled(std::string_view text) const {
    for (Contingency& listed : security::listContingencies(*network, contingencies, true).contingencies) {
        if (equalIgnoringCase(listed.name, text)) {
            return std::move(listed);
        }
    }
    const int branch = branchCalled(text);
    if (!network->isLive(network->branches[branch])) {
        throw InputError("branch " + branchLabel(*network, branch) + " is out of service already");
    }
    return {branchLabel(*network, branch), {branch}};
}

ReliefResult QuestionedGrid::reliefOf(int branch, const std::optional<Contingency>& after,
                                      const RunControl& control) const {
    ReliefResult result;
    withThreads(threads, [&] { result = findRelief(*network, {branch, after, options, contingencies}, control); });
    result.summary.notChecked.insert(result.summary.notChecked.end(), gaps.begin(), gaps.end());
    return result;
}

}  // namespace gridsplit
