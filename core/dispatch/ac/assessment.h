#pragma once

#include "core/admm/convergence.h"
#include "core/base/spread.h"
#include "core/dispatch/ac/consequence.h"
#include "core/dispatch/ac/intact_optimum.h"

namespace gridsplit::acopf {

/// An operating point, and its true cost against the contingencies that have been solved at it.
struct Assessment {
    Optimum optimum;
    std::vector<Consequence> consequences;  ///< For each secured contingency.
    std::vector<double> peakMva;            ///< Each branch's largest flow after any of them, before redispatch.
    double objective = kInfinity;           ///< $/h
    int unsolved = 0;

    bool isComplete() const;
    /// A contingency with no state is outside the objective, so fewer of those comes first.
    bool isBetterThan(const Assessment& other) const {
        return std::pair(unsolved, objective) < std::pair(other.unsolved, other.objective);
    }
};

/// The power into a link at its from end and at its to end, in per unit.
std::array<Complex, 2> flowsOf(const Link& link, const State& state);
/// What a link's rating holds, in MVA.
double ratedFlowOf(const Setup& setup, const Link& link, const State& state);
/// Each interface's MW on the intact grid.
std::vector<double> interfaceMw(const Setup& setup, const State& state);
/// The $/h of generation and of overloads on the intact grid.
double intactCost(const Setup& setup, const State& state);

/// Solves the secured contingencies on all threads and ranks. Every rank makes the same calls.
class Assessor {
public:
    /// Both must outlive it.
    Assessor(const Setup& setup, admm::ConvergenceTest& test);

    const Loss& lossOf(int contingency) const { return losses_[contingency]; }
    const std::vector<int>& all() const { return all_; }

    /// What a corrective dispatch knows of a contingency's redispatch beforehand.
    struct Plan {
        Moves moves;
        double expectedMva = 0;  ///< With clearly more excess than this, a better one is sought.
    };
    /// Solves those of `contingencies` that the assessment lacks, and brings its objective up to date. `plans` is
    /// empty, or has one for each secured contingency. A stopped run leaves some unknown.
    void extend(Assessment& assessment, std::span<const int> contingencies, std::span<const Plan> plans = {}) const;
    /// Replaces each redispatch by the smallest that does as well.
    void trimRedispatch(Assessment& assessment) const;

    /// Calls `work` for each slot below `size` with a judge at this state, and returns the results to every rank.
    template <class Record>
    std::vector<Record> forEach(const State& state, int size,
                                const std::function<Record(ContingencyJudge&, int slot)>& work) const;

private:
    /// Calls `work` for each of `batches`, if this rank owns it.
    void forEachBatch(const State& state, int batches, const std::function<void(ContingencyJudge&, int)>& work) const;
    Consequence consequenceOf(ContingencyJudge& judge, int contingency, const Plan& plan,
                              std::vector<double>& peakMva) const;
    void total(Assessment& assessment) const;

    static constexpr int kMostBatches = 48;
    static constexpr int kLeastBatch = 4;
    static int batchesFor(int size) { return std::min(kMostBatches, (size + kLeastBatch - 1) / kLeastBatch); }

    const Setup& setup_;
    admm::ConvergenceTest& test_;
    std::vector<Loss> losses_;
    std::vector<int> all_;
};

template <class Record>
std::vector<Record> Assessor::forEach(const State& state, int size,
                                      const std::function<Record(ContingencyJudge&, int slot)>& work) const {
    std::vector<std::vector<Record>> batches(batchesFor(size));
    forEachBatch(state, count(batches), [&](ContingencyJudge& judge, int batch) {
        for (int slot = batch; slot < size; slot += count(batches)) {
            batches[batch].push_back(work(judge, slot));
        }
    });
    shareOwned(test_.cluster(), batches);
    std::vector<Record> records(size);
    for (int slot = 0; slot < size; ++slot) {
        records[slot] = std::move(batches[slot % count(batches)][slot / count(batches)]);
    }
    return records;
}

}  // namespace gridsplit::acopf
