#include "core/schedule/devices/device.h"

#include <algorithm>

namespace gridsplit::scheduling {

void ProxJacobian::keepSum(int first, std::vector<double> shape, double compliance) {
    const auto moves = [](double share) { return share != 0; };
    shape.erase(std::find_if(shape.rbegin(), shape.rend(), moves).base(), shape.end());
    const auto start = std::ranges::find_if(shape, moves);
    first += static_cast<int>(start - shape.begin());
    shape.erase(shape.begin(), start);
    if (shape.size() == 1) {
        diagonal[first] = 0;
    } else if (!shape.empty()) {
        const double weight = -compliance / kernels::dot(shape, shape);
        rankOnes.push_back({first, std::move(shape), weight});
    }
}

}  // namespace gridsplit::scheduling
