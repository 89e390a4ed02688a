// Sparse Gaussian elimination over a prime field, and a random vector of the null space, which tells columns apart
// with all but certainty (Schwartz, 1980).
#include "core/estimation/fit/null_space.h"

#include <algorithm>
#include <queue>

#include "core/base/numbers.h"
#include "core/estimation/fit/meter.h"

namespace gridsplit::estimation {
namespace {

/// By Fermat's little theorem.
std::uint64_t reciprocal(std::uint64_t value) {
    std::uint64_t result = 1;
    for (std::uint64_t exponent = kPrime - 2; exponent > 0; exponent /= 2) {
        result = exponent % 2 == 1 ? result * value % kPrime : result;
        value = value * value % kPrime;
    }
    return result;
}

/// Leaves a sorted row with one entry for each column, and none that is zero.
void combineTerms(ModularRow& row) {
    size_t kept = 0;
    for (const auto& entry : row) {
        if (kept > 0 && row[kept - 1].first == entry.first) {
            row[kept - 1].second = (row[kept - 1].second + entry.second) % kPrime;
        } else {
            row[kept++] = entry;
        }
    }
    row.resize(kept);
    std::erase_if(row, [](const auto& entry) { return entry.second == 0; });
}

/// x[column] = Σ coefficient·x, over `rest`.
struct Pivot {
    int column = 0;
    ModularRow rest;
};

/// Replaces the pivot's column in a row, and returns whether it was there.
bool substitute(const Pivot& pivot, ModularRow& row) {
    const auto found = std::lower_bound(row.begin(), row.end(), std::pair(pivot.column, std::uint64_t{0}));
    if (found == row.end() || found->first != pivot.column) {
        return false;
    }
    const std::uint64_t factor = std::exchange(found->second, 0);
    const int before = count(row);
    for (const auto& [column, coefficient] : pivot.rest) {
        row.emplace_back(column, coefficient * factor % kPrime);
    }
    std::inplace_merge(row.begin(), row.begin() + before, row.end());
    combineTerms(row);
    return true;
}

// Gaussian elimination that takes the shortest row next, and its least used column, to keep the fill low.
std::vector<Pivot> eliminate(int columns, std::vector<ModularRow>& rows) {
    std::vector<std::vector<int>> users(columns);
    std::priority_queue<std::pair<int, int>> shortest;
    for (int index = 0; index < count(rows); ++index) {
        std::sort(rows[index].begin(), rows[index].end());
        combineTerms(rows[index]);
        for (const auto& entry : rows[index]) {
            users[entry.first].push_back(index);
        }
        shortest.emplace(-count(rows[index]), index);
    }
    std::vector<Pivot> pivots;
    while (!shortest.empty()) {
        const auto [length, index] = shortest.top();
        shortest.pop();
        if (length == 0 || -length != count(rows[index])) {
            continue;
        }
        Pivot& pivot = pivots.emplace_back(Pivot{0, std::exchange(rows[index], {})});
        const auto chosen =
            std::ranges::min_element(pivot.rest, {}, [&](const auto& entry) { return users[entry.first].size(); });
        pivot.column = chosen->first;
        const std::uint64_t scale = kPrime - reciprocal(chosen->second);
        pivot.rest.erase(chosen);
        for (auto& entry : pivot.rest) {
            entry.second = entry.second * scale % kPrime;
        }
        std::vector<int> changed;
        for (const int user : std::exchange(users[pivot.column], {})) {
            if (substitute(pivot, rows[user])) {
                changed.push_back(user);
                shortest.emplace(-count(rows[user]), user);
            }
        }
        for (const auto& entry : pivot.rest) {
            std::vector<int>& list = users[entry.first];
            std::erase_if(list, [&](int user) { return rows[user].empty(); });
            list.insert(list.end(), changed.begin(), changed.end());
            std::sort(list.begin(), list.end());
            list.erase(std::unique(list.begin(), list.end()), list.end());
        }
    }
    return pivots;
}

}  // namespace

// Two random solutions make a label of 62 bits, so that a chance match is out of the question.
std::vector<std::uint64_t> nullSpaceLabels(int columns, std::vector<ModularRow> rows) {
    const std::vector<Pivot> pivots = eliminate(columns, rows);
    std::vector<std::uint64_t> labels(columns, 0);
    std::vector<std::uint64_t> x(columns);
    for (const std::uint64_t draw : {1, 2}) {
        for (int column = 0; column < columns; ++column) {
            x[column] = scramble((draw << 32) + column) % kPrime;
        }
        for (auto pivot = pivots.rbegin(); pivot != pivots.rend(); ++pivot) {
            std::uint64_t sum = 0;
            for (const auto& [column, coefficient] : pivot->rest) {
                sum = (sum + coefficient * x[column]) % kPrime;
            }
            x[pivot->column] = sum;
        }
        for (int column = 0; column < columns; ++column) {
            labels[column] = labels[column] * kPrime + x[column];
        }
    }
    return labels;
}

}  // namespace gridsplit::estimation
