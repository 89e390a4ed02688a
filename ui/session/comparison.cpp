#include "ui/session/comparison.h"

#include "core/study/compare.h"
#include "ui/models/text.h"
#include "ui/session/outcome.h"

namespace gridsplit::ui {

QStringList laneLabels(const Request& request, const std::vector<std::string>& methods,
                       const std::vector<double>& rhos) {
    QStringList labels;
    for (const Request& variation : variationsOf(request, methods, rhos)) {
        labels << fromUtf8(variationLabel(variation.solver));
    }
    return labels;
}

Comparison compareMethods(const Assignment& assignment, const std::vector<std::string>& methods,
                          const std::vector<double>& rhos, const Places& places, Job& job) {
    std::vector<Request> variations = variationsOf(assignment.request, methods, rhos);
    Comparison comparison;
    // The contenders point into this list.
    comparison.runs.reserve(variations.size());
    std::vector<Contender> contenders;
    for (int lane = 0; lane < count(variations) && (lane == 0 || !job.stopToken().stop_requested()); ++lane) {
        Contender& contender = contenders.emplace_back(Contender{variationLabel(variations[lane].solver)});
        comparison.labels << fromUtf8(contender.label);
        const RunControl control{job.stopToken(),
                                 [&job, lane](const Progress& progress) { job.report(lane, progress); }};
        try {
            comparison.runs.push_back(runStudy(std::move(variations[lane]), control, assignment.network));
        } catch (const InputError& error) {
            contender.refusal = error.what();
            continue;
        }
        Run& run = comparison.runs.back();
        run.note = assignment.note;
        if (comparison.storeFailure.isEmpty()) {
            comparison.storeFailure = tryToStore(run, places);
        }
        comparison.lanes.push_back(lane);
        contender.run = &run;
    }
    if (comparison.runs.empty()) {
        throw InputError(contenders.front().refusal);
    }
    comparison.findings = compareRuns(contenders);
    return comparison;
}

Comparison compareStored(const std::vector<RunId>& ids, const Places& places) {
    Comparison comparison;
    Store store = places.openStore();
    for (const RunId id : ids) {
        comparison.lanes.push_back(count(comparison.runs));
        comparison.runs.push_back(store.load(id));
    }
    const std::vector<Contender> contenders = contendersOf(comparison.runs);
    for (const Contender& contender : contenders) {
        comparison.labels << fromUtf8(contender.label);
    }
    comparison.findings = compareRuns(contenders);
    return comparison;
}

}  // namespace gridsplit::ui
