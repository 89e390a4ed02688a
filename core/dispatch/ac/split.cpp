// The split of Liu and Han's problem (18) and (19): one block for the intact grid and one for each contingency that has
// broken a limit, which agree on the controls. Every few iterations all contingencies are solved at the intact block's
// point. That prices it truly, adds blocks, and renews the tangents; images and multipliers carry on.

#include "core/dispatch/ac/split.h"

#include <cmath>
#include <numeric>

#include "core/admm/solver.h"
#include "core/dispatch/ac/split_blocks.h"

namespace gridsplit::acopf {
namespace {

constexpr int kIterationsPerRound = 10;
/// The point on which the blocks agree may cost this many tolerances more than the best that was met on the way.
constexpr double kObjectiveSlack = 3;

/// A contingency's part of the iterate.
struct Memory {
    std::vector<double> intactImage;
    std::vector<double> ownImage;
    std::vector<double> multipliers;
};

/// What a contingency's block has found, for the ranks that do not own it.
struct Answer {
    Assessor::Plan plan;
    std::vector<double> prices;

    void carry(Parcel& parcel) { parcel(plan.moves, plan.expectedMva, prices); }
};

class Split {
public:
    Split(const Setup& setup, const Assessor& assessor, admm::ConvergenceTest& test, Search& search)
        : setup_(setup),
          assessor_(assessor),
          test_(test),
          search_(search),
          held_(search.held),
          here_(search.best),
          consensus_(setup, here_.optimum.state),
          rho_(test.options().rho.value_or(std::sqrt(setup.typicalPrice * setup.options.penalty) *
                                           setup.network.baseMva)) {}

    Status run() {
        while (true) {
            holdWorst(held_, here_, count(setup_.secured));
            if (held_.empty()) {
                return Status::Solved;
            }
            linearise(held_, setup_, assessor_, here_, Basis::Controls);
            const double before = here_.objective;
            const Status status = iterate();
            if (here_.isComplete() && here_.isBetterThan(search_.best)) {
                search_.best = here_;
            }
            test_.setBounds(search_.best.objective, kUnknown);
            if (status != Status::Solved || !here_.isComplete()) {
                return status != Status::Solved ? status : Status::Cancelled;
            }
            const double allowance = test_.tolerance() * std::max(std::abs(here_.objective), setup_.costUnit);
            if (agrees_ && std::abs(here_.objective - before) <= allowance &&
                here_.objective <= search_.best.objective + kObjectiveSlack * allowance) {
                // Only now do the multipliers mean anything.
                search_.best.optimum.nodePrices = here_.optimum.nodePrices;
                search_.best.optimum.ratingPrices = here_.optimum.ratingPrices;
                linearise(held_, setup_, assessor_, search_.best, Basis::Controls);
                return Status::Solved;
            }
        }
    }

private:
    /// Block 0 is the intact grid's.
    admm::Problem problem() const {
        admm::Problem problem;
        const int size = consensus_.size();
        std::vector<int> rows(held_.size() * size);
        std::iota(rows.begin(), rows.end(), problem.addRows(count(rows)));
        problem.addBlock(std::make_unique<IntactBlock>(setup_, consensus_, here_.optimum), rows);
        int slot = 0;
        int built = 1;
        for (const auto& [contingency, limits] : held_) {
            std::unique_ptr<admm::Block> block;
            if (test_.cluster().owns(slot)) {
                block = std::make_unique<ContingencyBlock>(
                    setup_, consensus_, assessor_.lossOf(contingency), limits,
                    ContingencyRows::Centre{here_.optimum.state, here_.consequences[contingency].moves});
                ++built;
            }
            problem.addBlock(std::move(block), std::span(rows).subspan(slot * size, size),
                             test_.cluster().ownerOf(slot));
            ++slot;
        }
        test_.setBlocks(built);
        return problem;
    }

    /// A new contingency starts in agreement with the intact grid.
    admm::Iterate recalled() {
        admm::Iterate start{{}, {}, rho_};
        std::vector<double> ownImages;
        for (const auto& entry : held_) {
            Memory& memory = memory_[entry.first];
            for (int place = count(memory.multipliers); place < consensus_.size(); ++place) {
                memory.intactImage.push_back(consensus_.imageOf(place, here_.optimum.state));
                memory.ownImage.push_back(-memory.intactImage.back());
                memory.multipliers.push_back(0);
            }
            std::ranges::copy(memory.intactImage, std::back_inserter(start.images));
            std::ranges::copy(memory.ownImage, std::back_inserter(ownImages));
            std::ranges::copy(memory.multipliers, std::back_inserter(start.multipliers));
        }
        std::ranges::copy(ownImages, std::back_inserter(start.images));
        return start;
    }

    void remember(const admm::Iterate& iterate) {
        const int size = consensus_.size();
        int first = 0;
        for (const auto& entry : held_) {
            Memory& memory = memory_[entry.first];
            std::copy_n(iterate.images.begin() + first, size, memory.intactImage.begin());
            std::copy_n(iterate.images.begin() + count(iterate.multipliers) + first, size, memory.ownImage.begin());
            std::copy_n(iterate.multipliers.begin() + first, size, memory.multipliers.begin());
            first += size;
        }
    }

    std::vector<Assessor::Plan> collectAnswers(const admm::Problem& problem) {
        std::vector<Answer> answers(held_.size());
        int slot = 0;
        for (auto& [contingency, limits] : held_) {
            if (const auto* block = static_cast<const ContingencyBlock*>(problem.block(slot + 1))) {
                block->notePrices(limits);
                answers[slot].plan = block->plan();
                std::ranges::transform(limits, std::back_inserter(answers[slot].prices), &HeldLimit::price);
            }
            ++slot;
        }
        shareOwned(test_.cluster(), answers);
        std::vector<Assessor::Plan> plans = plansOf(here_);
        slot = 0;
        for (auto& [contingency, limits] : held_) {
            for (int index = 0; index < count(limits); ++index) {
                limits[index].price = answers[slot].prices[index];
            }
            plans[contingency] = std::move(answers[slot++].plan);
        }
        return plans;
    }

    /// One round of iterations, and the assessment of where they lead.
    Status iterate() {
        const admm::Problem blocks = problem();
        admm::Solver solver(blocks, recalled(), test_);
        int done = 0;
        agrees_ = true;
        const Status status = solver.run([&](const admm::Iterate&, const admm::Residuals& residuals) {
            agrees_ = agrees_ && residuals.within(test_.tolerance());
            return ++done == kIterationsPerRound;
        });
        if (done > 0 && status != Status::Cancelled) {
            remember(solver.iterate());
            const std::vector<Assessor::Plan> plans = collectAnswers(blocks);
            here_ = {static_cast<const IntactBlock*>(blocks.block(0))->optimum()};
            assessor_.extend(here_, assessor_.all(), plans);
        }
        return status;
    }

    const Setup& setup_;
    const Assessor& assessor_;
    admm::ConvergenceTest& test_;
    Search& search_;
    HeldLimits& held_;
    Assessment here_;
    Consensus consensus_;
    double rho_;
    std::map<int, Memory> memory_;
    bool agrees_ = false;  ///< Throughout the last round.
};

}  // namespace

Status secureBySplitting(const Setup& setup, const Assessor& assessor, admm::ConvergenceTest& test, Search& search) {
    return Split(setup, assessor, test, search).run();
}

}  // namespace gridsplit::acopf
