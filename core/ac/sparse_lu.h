#pragma once

#include <memory>
#include <span>
#include <vector>

namespace gridsplit::ac {

/// KLU's factors of matrices that share one pattern, given in compressed rows.
class SparseLu {
public:
    SparseLu(std::vector<int> rowStarts, std::vector<int> columns);
    ~SparseLu();

    /// False if the matrix is singular. Keeping the last pivots is several times faster, and less stable.
    bool factor(std::span<double> values, bool keepPivots);
    /// Overwrites one or more right-hand sides, laid end to end, with their solutions.
    void solve(std::span<double> sides);

private:
    struct State;
    std::unique_ptr<State> state_;
};

}  // namespace gridsplit::ac
