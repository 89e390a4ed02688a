#pragma once

#include "core/dispatch/ac/held_limits.h"

namespace gridsplit::acopf {

/// What an earlier AC dispatch of a network with the same rows has to offer.
struct WarmStart {
    WarmStart(const Setup& setup, const DispatchResult& earlier);

    Optimum optimum;  ///< Not balanced if the network has changed.
    HeldLimits held;  ///< The ratings that bound, without tangents.
    std::vector<Assessor::Plan> plans;
};

}  // namespace gridsplit::acopf
