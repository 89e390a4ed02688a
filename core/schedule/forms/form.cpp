#include "core/schedule/forms/form.h"

#include <algorithm>

#include "core/base/parallel.h"

namespace gridsplit::scheduling {
namespace {

void writeImage(std::span<const double> gains, std::span<const double> power, std::span<double> image) {
    for (size_t side = 0; side < gains.size(); ++side) {
        std::ranges::transform(power, &image[side * power.size()],
                               [gain = gains[side]](double mw) { return gain * mw; });
    }
}

class DeviceBlock : public admm::Block {
public:
    DeviceBlock(const Device& device, int periods, std::vector<double> gains)
        : device_(device),
          gains_(std::move(gains)),
          squaredGain_(kernels::dot(gains_, gains_)),
          prices_(periods),
          power_(periods) {}

    void minimise(std::span<const double> target, double rho, std::span<double> image) override {
        const size_t periods = power_.size();
        std::ranges::transform(target.first(periods), prices_.begin(),
                               [pull = rho * gains_[0]](double value) { return pull * value; });
        for (size_t side = 1; side < gains_.size(); ++side) {
            kernels::addScaled(rho * gains_[side], target.subspan(side * periods, periods), prices_);
        }
        device_.respond({prices_, rho * squaredGain_}, power_);
        writeImage(gains_, power_, image);
    }

    double work(int rows) const override { return device_.work() * rows; }

private:
    const Device& device_;
    std::vector<double> gains_;
    double squaredGain_;
    std::vector<double> prices_;
    std::vector<double> power_;
};

}  // namespace

void Form::addDevice(std::vector<double> gains, std::span<const int> rows) {
    problem_.addBlock(std::make_unique<DeviceBlock>(*day_.devices[gains_.size()], day_.periods(), gains), rows);
    gains_.push_back(std::move(gains));
}

int Form::ownBlocks(const Cluster& cluster) const {
    int blocks = 0;
    for (int block = 0; block < problem_.blockCount(); ++block) {
        blocks += problem_.owner(block) == cluster.rank() ? 1 : 0;
    }
    return blocks;
}

admm::Iterate Form::iterateAt(const Point& point) const {
    admm::Iterate iterate{std::vector<double>(problem_.entryRows().size()), std::vector<double>(problem_.rowCount()),
                          point.rho};
    for (int d = 0; d < day_.movableCount(); ++d) {
        writeImage(gains_[d], point.plan[d], problem_.part(iterate.images, d));
    }
    parallelFor(day_.periods(), [&](int t) { writePeriod(point, t, iterate); });
    return iterate;
}

void Form::read(const admm::Iterate& iterate, Point& point) const {
    for (int d = 0; d < day_.movableCount(); ++d) {
        std::ranges::transform(problem_.part(iterate.images, d).first(day_.periods()), point.plan[d].begin(),
                               [inverse = 1 / gains_[d].front()](double image) { return image * inverse; });
    }
    parallelFor(day_.periods(), [&](int t) { point.duals[t] = readPeriod(iterate, t); });
    point.rho = iterate.rho;
}

}  // namespace gridsplit::scheduling
