#pragma once

#include "core/admm/method.h"

namespace gridsplit::admm {

/// Two-block ADMM as a map of one vector w (Douglas and Rachford), which is the form that can be accelerated:
///     u = the first side's step towards w,    z = the second side's step towards 2u − w,    λ = ρ(w − u).
/// Plain ADMM is w ← w − (u − z), and w is a solution when u = z. With two groups of blocks, the sides are the groups
/// and w has an entry for each row. Otherwise the first side is every block, the second shares each row's mismatch
/// equally, and w is laid out like the images.
class FixedPointMethod : public Method {
public:
    FixedPointMethod(const Setting& setting, Iterate start);

protected:
    /// Finds u and z for w.
    void evaluate();
    /// Brings the multipliers, pulls and mismatch up to the last evaluate(); w must not have changed since.
    void publish();

    std::vector<double> w_;
    std::vector<double> u_;
    std::vector<double> z_;

private:
    void evaluateGroups();
    void evaluateShared();

    std::vector<Stage> stages_;   ///< The two groups, or one stage of every block.
    std::vector<double> shares_;  ///< By row, one over its blocks; unused with two groups.
};

std::unique_ptr<Method> makeHalpern(const Setting& setting, Iterate start);
std::unique_ptr<Method> makeAnderson(const Setting& setting, Iterate start);

}  // namespace gridsplit::admm
