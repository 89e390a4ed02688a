#include "core/schedule/devices/device.h"

#include <algorithm>

namespace gridsplit::scheduling {

void Leeway::keepSum(int first, std::vector<double> shape, double yield) {
    const auto moves = [](double share) { return share != 0; };
    shape.erase(std::find_if(shape.rbegin(), shape.rend(), moves).base(), shape.end());
    const auto start = std::ranges::find_if(shape, moves);
    first += static_cast<int>(start - shape.begin());
    shape.erase(shape.begin(), start);
    if (shape.size() == 1) {
        alone[first] = 0;
    } else if (!shape.empty()) {
        const double weight = -yield / kernels::dot(shape, shape);
        bonds.push_back({first, std::move(shape), weight});
    }
}

}  // namespace gridsplit::scheduling
