// Proximal message passing (Kraning, Chu, Lavaei and Boyd). Each terminal has a row in each period for its power, and
// a line's terminals one more for their phase:  gain·(the device's value − the net's value) = 0.
#include <algorithm>
#include <cmath>
#include <iterator>
#include <numeric>
#include <optional>

#include "core/schedule/forms/line_block.h"
#include "core/schedule/forms/net_block.h"
#include "core/schedule/forms/period_states.h"

namespace gridsplit::scheduling {
namespace {

/// One terminal's rows over the periods.
struct Message {
    int firstRow = 0;
    double gain = 1;
};

struct Net {
    std::vector<Message> powers;
    std::vector<Message> phases;
    int block = -1;
};

std::vector<double> gainsOf(const std::vector<Message>& messages) {
    std::vector<double> gains(messages.size());
    std::ranges::transform(messages, gains.begin(), &Message::gain);
    return gains;
}

/// A phase message counts as a quarter of the MW that its angle would drive through a line of the median reactance,
/// and as somewhat more on a stiffer line.
double phaseGain(double reactance, double medianReactance) {
    return 0.25 / medianReactance * std::pow(std::clamp(std::abs(reactance) / medianReactance, 0.03, 30.0), -0.25);
}

class LinesForm : public Form {
public:
    LinesForm(const Day& day, const HeldLimits& held, const Cluster& cluster)
        : Form(day), nets_(day.network.buses.size()) {
        if (std::ranges::any_of(held, [](const auto& limits) { return !limits.empty(); })) {
            states_.emplace(day, held, problem_);
        }
        for (int d = 0; d < day.movableCount(); ++d) {
            std::vector<double> gains;
            std::vector<int> rows;
            for (const Terminal& terminal : day.injectors[d]) {
                const double gain = 1 / day.balance->scales()[d];
                gains.push_back(gain * terminal.share);
                addMessage(nets_[terminal.bus].powers, gain, rows);
            }
            if (states_) {
                gains.push_back(1 / day.balance->scales()[d]);
                std::ranges::copy(states_->rowsOf(d), std::back_inserter(rows));
            }
            addDevice(std::move(gains), rows);
        }
        addLines(cluster);
        entryOfRow_.resize(problem_.rowCount());
        for (int entry = 0; entry < count(problem_.entryRows()); ++entry) {
            entryOfRow_[problem_.entryRows()[entry]] = entry;
        }
        if (states_) {
            states_->addLimitBlocks(problem_);
        }
        addNets(cluster);
        if (states_) {
            states_->addNetworkBlocks(problem_, cluster);
        }
    }

private:
    struct PlacedLine {
        Line line;
        int branch = 0;
        int block = 0;
    };

    void addMessage(std::vector<Message>& messages, double gain, std::vector<int>& rows) {
        messages.push_back({problem_.addRows(day_.periods()), gain});
        appendRows(messages.back(), rows);
    }

    void appendRows(const Message& message, std::vector<int>& rows) const {
        rows.resize(rows.size() + day_.periods());
        std::iota(rows.end() - day_.periods(), rows.end(), message.firstRow);
    }

    double reactanceOf(const Branch& branch) const { return branch.x * branch.ratio() / day_.network.baseMva; }

    double medianReactance() const {
        std::vector<double> sizes;
        for (const Branch& branch : day_.network.branches) {
            if (day_.network.isLive(branch) && !dc::isTie(branch)) {
                sizes.push_back(std::abs(reactanceOf(branch)));
            }
        }
        std::ranges::sort(sizes);
        return sizes.empty() ? 1 : sizes[sizes.size() / 2];
    }

    std::vector<std::optional<dc::Window>> windowsOf(int branch) const {
        std::vector<std::optional<dc::Window>> windows(day_.grids.size() > 1 ? day_.periods() : 1);
        for (int t = 0; t < count(windows); ++t) {
            if (const PeriodGrid& grid = day_.gridIn(t); grid.model().network().branches[branch].inService) {
                windows[t] = grid.limits().intact[branch];
            }
        }
        return windows;
    }

    void addLines(const Cluster& cluster) {
        const double median = medianReactance();
        for (int b = 0; b < count(day_.network.branches); ++b) {
            const Branch& branch = day_.network.branches[b];
            if (!day_.network.isLive(branch)) {
                continue;
            }
            Line line{reactanceOf(branch), dc::shiftOf(branch), windowsOf(b), day_.penalty};
            line.phaseGain = phaseGain(line.reactance, median);
            std::vector<int> rows;
            for (const int bus : {branch.from, branch.to}) {
                addMessage(nets_[bus].powers, line.powerGain, rows);
            }
            for (const int bus : {branch.from, branch.to}) {
                addMessage(nets_[bus].phases, line.phaseGain, rows);
            }
            const int owner = cluster.ownerOf(count(lines_));
            auto block = owner == cluster.rank() ? std::make_unique<LineBlock>(line) : nullptr;
            lines_.push_back({line, b, problem_.addBlock(std::move(block), rows, owner)});
        }
    }

    void addNets(const Cluster& cluster) {
        for (int bus = 0; bus < count(nets_); ++bus) {
            Net& net = nets_[bus];
            if (net.powers.empty()) {
                continue;
            }
            std::vector<int> rows;
            for (const auto* messages : {&net.powers, &net.phases}) {
                for (const Message& message : *messages) {
                    appendRows(message, rows);
                }
            }
            std::vector<double> idle(day_.periods());
            for (int t = 0; t < day_.periods(); ++t) {
                idle[t] = day_.idle[t][bus];
            }
            auto block = cluster.owns(bus)
                             ? std::make_unique<NetBlock>(gainsOf(net.powers), gainsOf(net.phases), std::move(idle))
                             : nullptr;
            net.block = problem_.addBlock(std::move(block), rows, cluster.ownerOf(bus));
        }
    }

    /// Where a block's `run`th message of a period lies among the images.
    int entryOf(int block, int run, int period) const {
        return problem_.firstEntry(block) + run * day_.periods() + period;
    }

    void writePeriod(const Point& point, int period, admm::Iterate& iterate) const override {
        const std::vector<double> injections = day_.injections(point.plan, period);
        const dc::Model& model = day_.gridIn(period).model();
        const std::vector<double> flows = model.flows(injections);
        const std::vector<double> angles = model.anglesDeg(injections);
        PeriodDuals ofLines{point.duals[period].islandPrices};
        PeriodDuals ofRows{std::vector<double>(day_.islands.size())};
        std::vector<double> multipliers(flows.size());
        for (const PricedLimit& priced : point.duals[period].limits) {
            const auto [contingency, flow] = priced.limit->key;
            const bool isLine = contingency == kIntact && flow != Limit::kSum && flow < count(flows);
            (isLine ? ofLines : ofRows).limits.push_back(priced);
            if (isLine) {
                multipliers[flow] = priced.multiplier;
            }
        }
        if (states_) {
            states_->write(point.plan, ofRows, period, problem_, iterate);
        }
        const std::vector<double> prices = busPrices(day_, ofLines, period);

        const std::vector<int>& rows = problem_.entryRows();
        for (const auto& [line, b, block] : lines_) {
            const Branch& branch = day_.network.branches[b];
            const double unexplained = multipliers[b] - (prices[branch.to] - prices[branch.from]);
            const double phasePrice = dc::isTie(branch) || !line.windowIn(period) ? 0 : unexplained / line.reactance;
            for (const int side : {0, 1}) {
                const double sign = side == 0 ? 1 : -1;
                const int phase = entryOf(block, 2 + side, period);
                iterate.images[entryOf(block, side, period)] = -sign * line.powerGain * flows[b];
                iterate.images[phase] =
                    line.phaseGain * angles[side == 0 ? branch.from : branch.to] * kRadiansPerDegree;
                iterate.multipliers[rows[phase]] = sign * phasePrice / line.phaseGain;
            }
        }
        for (int bus = 0; bus < count(nets_); ++bus) {
            const Net& net = nets_[bus];
            for (int run = 0; run < count(net.powers) + count(net.phases); ++run) {
                const int entry = entryOf(net.block, run, period);
                iterate.images[entry] = -iterate.images[entryOfRow_[rows[entry]]];
            }
            for (const Message& power : net.powers) {
                iterate.multipliers[power.firstRow + period] = prices[bus] / power.gain;
            }
        }
    }

    PeriodDuals readPeriod(const admm::Iterate& iterate, int period) const override {
        const auto lambda = [&](int block, int run) {
            return iterate.multipliers[problem_.entryRows()[entryOf(block, run, period)]];
        };
        std::vector<PricedLimit> limits;
        for (const auto& [line, branch, block] : lines_) {
            const double flow = iterate.images[entryOf(block, 1, period)] / line.powerGain;
            const double multiplier = line.powerGain * (lambda(block, 1) - lambda(block, 0)) +
                                      line.reactance * line.phaseGain * (lambda(block, 2) - lambda(block, 3)) / 2;
            const double rounding = 1e-9 * (1 + std::abs(flow));
            const std::optional<dc::Window>& window = line.windowIn(period);
            if (window && (multiplier > 0 ? flow + rounding >= window->upper : flow - rounding <= window->lower)) {
                limits.push_back({&day_.gridIn(period).limit({kIntact, branch}),
                                  std::clamp(multiplier, -line.penalty, line.penalty)});
            }
        }
        std::vector<double> prices(day_.movableCount());
        if (states_) {
            prices = states_->devicePrices(iterate, period);
            std::ranges::copy(states_->pricedLimits(iterate, period), std::back_inserter(limits));
        }
        for (int d = 0; d < count(prices); ++d) {
            for (int side = 0; side < count(day_.injectors[d]); ++side) {
                prices[d] += day_.injectors[d][side].share * lambda(d, side) / day_.balance->scales()[d];
            }
        }
        return dualsNearest(day_, std::move(prices), std::move(limits));
    }

    std::vector<Net> nets_;
    std::vector<PlacedLine> lines_;
    std::optional<PeriodStates> states_;  ///< Unset while no limit is held.
    std::vector<int> entryOfRow_;         ///< Among the images of the devices and the lines.
};

}  // namespace

std::unique_ptr<Form> makeLinesForm(const Day& day, const HeldLimits& held, const Cluster& cluster) {
    return std::make_unique<LinesForm>(day, held, cluster);
}

}  // namespace gridsplit::scheduling
