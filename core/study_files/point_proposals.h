#pragma once

#include <string>
#include <vector>

#include "core/study_files/points.h"

namespace gridsplit {

struct PointProposal {
    PointRow row;
    std::string doubt;  ///< What the id leaves open; empty where it gives a whole point.
};

/// Guesses what each id stands for from its words: the names or numbers of one bus, of two or of a branch, and a
/// quantity such as MW, MVAR, KV, AMPS or ANGLE. An id that leaves anything open gets no kind, and so is not used.
/// An id that is among the `known` keeps that row.
std::vector<PointProposal> proposePoints(const std::vector<std::string>& ids, const Network& network,
                                         const std::vector<PointRow>& known = {});

}  // namespace gridsplit
