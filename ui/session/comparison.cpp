#include "ui/session/comparison.h"

#include "core/study/compare.h"
#include "ui/map/change_scene.h"
#include "ui/map/positions.h"
#include "ui/map/run_scene.h"
#include "ui/models/text.h"
#include "ui/session/outcome.h"

namespace gridsplit::ui {
namespace {

std::shared_ptr<const MapScene> changeBetween(const Run& one, const Run& other) {
    if (one.summary().status != Status::Solved || other.summary().status != Status::Solved) {
        return nullptr;
    }
    const auto [earlier, later] = one.id < other.id ? std::pair(&one, &other) : std::pair(&other, &one);
    std::optional<MapScene> scene = sceneOfChange(sceneOfRun(*earlier, {}, {}), sceneOfRun(*later, {}, {}));
    if (!scene) {
        return nullptr;
    }
    const bool hasDay = one.request.study == StudyKind::Schedule || other.request.study == StudyKind::Schedule;
    scene->positions = positionsOf(*later);
    scene->caption = (hasDay ? Text::tr("From run %1 to run %2, a schedule's figures at their peaks")
                             : Text::tr("From run %1 to run %2"))
                         .arg(earlier->id)
                         .arg(later->id);
    return std::make_shared<const MapScene>(std::move(*scene));
}

}  // namespace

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
    if (comparison.runs.size() == 2) {
        comparison.change = changeBetween(comparison.runs[0], comparison.runs[1]);
    }
    comparison.findings = compareRuns(contenders);
    return comparison;
}

}  // namespace gridsplit::ui
