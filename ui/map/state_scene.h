// What the scenes of several studies share: a solved state, and the state after a contingency.
#pragma once

#include "core/security/result.h"
#include "ui/map/scene.h"

namespace gridsplit {

Mark overloadMark(int branch);

// In a scene with outages, loadings are of the emergency ratings.

void showDcFlows(MapScene& scene, std::vector<double> flowMw);
/// Its voltages, flows and outputs. A state that was not solved leaves the scene as it is, and gives false.
bool showState(MapScene& scene, const PowerFlowResult& state, GridModel model);
/// The intact state, with each overloaded branch's worst loading.
void showAnalysis(MapScene& scene, const SecurityResult& analysis);

/// Crosses out what the contingency takes, and drops the marks, which are of other states.
void showOutages(MapScene& scene, const Contingency& lost);
/// Marks the buses that are energised in the intact grid and not `after`, and withdraws their figures.
void markCutOff(MapScene& scene, const std::vector<bool>& isLiveAfter);
/// Marks the scene's own overloads, and its voltages outside the emergency limits, the worst first.
void markViolations(MapScene& scene);
/// Empty unless the contingency collapses the grid.
std::vector<ReactiveSupport> supportIn(const SecurityResult& analysis, const Contingency& lost);
/// All of the above, for a state after a contingency. A collapse has `support`.
void showStateAfter(MapScene& scene, const Contingency& lost, const PowerFlowResult& state, GridModel model,
                    const std::vector<ReactiveSupport>& support);

}  // namespace gridsplit
