#pragma once

#include <vector>

#include "core/grid/network.h"

namespace gridsplit {

/// How the case's own outputs and transfers stand to its load. The DC model has no losses, but a real state has.
struct PresentBalance {
    double lossesMw = 0;    ///< What the islands make beyond their load, where that can be losses.
    double mismatchMw = 0;  ///< The same in the other islands, whose outputs are no solved state. Negative when short.
    std::vector<double> unitLossesMw;  ///< Each generator's part of the losses: by Pmax, and not from below its Pmin.
};

PresentBalance presentBalanceOf(const Network& network);

/// What to set each generator to for a DC dispatch: it goes on covering its part of the present losses as far as its
/// Pmax allows, and the others cover the rest.
std::vector<double> withPresentLosses(const Network& network, const PresentBalance& present,
                                      std::vector<double> unitMw);

}  // namespace gridsplit
