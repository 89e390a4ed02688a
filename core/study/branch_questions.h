#pragma once

#include <memory>
#include <optional>
#include <string_view>

#include "core/relief/relief.h"
#include "core/study/run.h"

namespace gridsplit {

/// A request's grid, ready for questions about one branch. Its files and its options of security count; its study does
/// not.
struct QuestionedGrid {
    /// Throws InputError.
    explicit QuestionedGrid(Request request);

    /// "FROM,TO[,CIRCUIT]" by the buses' numbers or names, the branch's own name or id, or its row from 1.
    /// Throws InputError.
    int branchCalled(std::string_view text) const;
    /// One of the listed contingencies by its name, else the loss of such a branch.
    Contingency contingencyCalled(std::string_view text) const;

    ReliefResult reliefOf(int branch, const std::optional<Contingency>& after, const RunControl& control = {}) const;

    std::shared_ptr<const Network> network;
    SecurityOptions options;
    std::optional<ContingencyList> contingencies;
    std::vector<std::string> gaps;  ///< Of the case and the state.
    int threads = 0;
};

}  // namespace gridsplit
