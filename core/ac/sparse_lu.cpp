#include "core/ac/sparse_lu.h"

#include <klu.h>

#include <new>

#include "core/base/numbers.h"

namespace gridsplit::ac {

// KLU takes compressed columns, so it factors the transpose.
struct SparseLu::State {
    std::vector<int> starts;
    std::vector<int> indices;
    klu_common common{};
    klu_symbolic* symbolic = nullptr;
    klu_numeric* numeric = nullptr;

    int size() const { return count(starts) - 1; }
};

SparseLu::SparseLu(std::vector<int> rowStarts, std::vector<int> columns)
    : state_(std::make_unique<State>(State{std::move(rowStarts), std::move(columns)})) {
    State& s = *state_;
    klu_defaults(&s.common);
    s.common.btf = 0;
    s.common.scale = 0;
    s.symbolic = klu_analyze(s.size(), s.starts.data(), s.indices.data(), &s.common);
    if (s.symbolic == nullptr) {
        throw std::bad_alloc();
    }
}

SparseLu::~SparseLu() {
    klu_free_numeric(&state_->numeric, &state_->common);
    klu_free_symbolic(&state_->symbolic, &state_->common);
}

bool SparseLu::factor(std::span<double> values, bool keepPivots) {
    State& s = *state_;
    if (keepPivots && s.numeric != nullptr &&
        klu_refactor(s.starts.data(), s.indices.data(), values.data(), s.symbolic, s.numeric, &s.common) != 0) {
        return true;
    }
    klu_free_numeric(&s.numeric, &s.common);
    s.numeric = klu_factor(s.starts.data(), s.indices.data(), values.data(), s.symbolic, &s.common);
    return s.numeric != nullptr;
}

void SparseLu::solve(std::span<double> sides) {
    State& s = *state_;
    klu_tsolve(s.symbolic, s.numeric, s.size(), count(sides) / s.size(), sides.data(), &s.common);
}

}  // namespace gridsplit::ac
