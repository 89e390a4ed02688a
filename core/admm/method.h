#pragma once

#include <memory>

#include "core/admm/options.h"
#include "core/admm/solver.h"
#include "core/admm/stage.h"

namespace gridsplit::admm {

struct Setting {
    const Problem& problem;
    const SolverOptions& options;
    Cluster& cluster;
    Tuning tuning;
};

/// One algorithm's iteration, and the steps that the algorithms share.
class Method {
public:
    Method(const Setting& setting, Iterate start);
    virtual ~Method() = default;

    /// Takes this many iterations. Afterwards iterate() and residuals() describe the last.
    virtual void advance(int iterations) = 0;

    const Iterate& iterate() const { return iterate_; }
    Residuals residuals() const;

protected:
    /// Minimises one block towards its targets.
    void minimise(int block, double rho);
    /// Minimises every block of the stage from the same point, towards image + (λ/ρ − weight·mismatch)/stiffness,
    /// with the penalty stiffness·ρ. `weights` is by row; empty means 1.
    void minimiseTogether(Stage& stage, double stiffness = 1, const std::vector<double>& weights = {});
    /// Minimises stage after stage, each seeing the new images of those before.
    void sweep(std::vector<Stage>& stages);
    /// mismatch ← Σ Aᵢxᵢ − c
    void sumMismatch();
    /// λ ← λ − step·ρ·mismatch
    void moveMultipliers(double step);

    const Problem& problem_;
    Iterate iterate_;
    std::vector<double> mismatch_;
    std::vector<double> targets_;
    /// By entry, the multipliers for which each block's last step was optimal: ρ(target − image).
    std::vector<double> pulls_;

private:
    void aim(int block, double stiffness, const std::vector<double>& weights);
    void notePulls(int block, double rho);
};

struct MethodEntry {
    MethodInfo info;
    std::unique_ptr<Method> (*make)(const Setting& setting, Iterate start);
};

template <class Kind>
std::unique_ptr<Method> makeMethod(const Setting& setting, Iterate start) {
    return std::make_unique<Kind>(setting, std::move(start));
}

/// Throws InputError for a name that is not in the list.
MethodEntry methodNamed(std::string_view name);

}  // namespace gridsplit::admm
