// Remote regulation: the sources that hold one remote bus move their own set-points together, by Newton's method on
// the matrix of sensitivities between all such groups.

#include <fmt/core.h>

#include <algorithm>
#include <map>

#include "core/ac/limits.h"
#include "core/ac/outer_loops/outer_loop.h"
#include "core/grid/labels.h"

namespace gridsplit::ac {
namespace {

constexpr double kTolerance = 1e-7;
constexpr double kLargestMove = 0.05;
constexpr double kLowestSetPoint = 0.8;
constexpr double kHighestSetPoint = 1.2;
constexpr int kMostRounds = 100;

std::optional<RemoteVoltage> remoteOf(const Network& network, const Source& source) {
    if (source.generator >= 0) {
        return network.generators[source.generator].remote;
    }
    return source.isToEnd ? network.dcLines[source.dcLine].remoteTo : network.dcLines[source.dcLine].remoteFrom;
}

class RemoteRegulation : public OuterLoop {
public:
    explicit RemoteRegulation(const Island& island) {
        std::vector<bool> taken(island.regulators.size(), false);
        for (const Source& source : island.sources) {
            const std::optional<RemoteVoltage> remote = remoteOf(island.network, source);
            const int node = island.newton.nodeOf(source.bus);
            if (!source.regulates || !remote || taken[node]) {
                continue;
            }
            taken[node] = true;
            Group& group = groups_[remote->bus];
            group.remote = island.newton.nodeOf(remote->bus);
            group.target = remote->vm;
            group.nodes.push_back(node);
        }
    }

    bool adjust(Island& island) override {
        std::vector<Acting> acting;
        double worst = 0;
        for (const auto& [bus, group] : groups_) {
            if (group.remote >= 0) {
                acting.push_back(actingPartOf(group, island));
                worst = std::max(worst, acting.back().nodes.empty() ? 0 : std::abs(acting.back().error));
            }
        }
        if (worst <= kTolerance || rounds_ == kMostRounds || !island.newton.linearise(island.state)) {
            return false;
        }
        findResponses(island, acting);
        const std::vector<double> moves = movesOf(acting);
        bool changed = false;
        for (int index = 0; index < count(moves); ++index) {
            for (const int node : acting[index].nodes) {
                double& vm = island.state.nodes[node].vm;
                const double next = std::clamp(vm + std::clamp(moves[index], -kLargestMove, kLargestMove),
                                               std::min(vm, kLowestSetPoint), std::max(vm, kHighestSetPoint));
                changed |= std::abs(next - vm) > kTolerance / 10;
                vm = island.regulators[node].vmSet = next;
            }
        }
        rounds_ += changed ? 1 : 0;
        return changed;
    }

    void report(Island& island, std::vector<ControlMove>& moves) override {
        using Kind = ControlMove::Kind;
        std::vector<bool> isRemote(island.regulators.size(), false);
        for (const auto& [bus, group] : groups_) {
            if (group.remote < 0 || std::abs(island.state.nodes[group.remote].vm - group.target) > kVoltageMargin) {
                island.warnings.push_back(fmt::format("Bus {} cannot be held at {:.4f} p.u. from bus {}.",
                                                      busLabel(island.network, bus), group.target,
                                                      busLabel(island.network, island.newton.buses()[group.nodes[0]])));
            }
            for (const int node : group.nodes) {
                isRemote[node] = true;
            }
        }
        for (const Source& source : island.sources) {
            const int node = island.newton.nodeOf(source.bus);
            const double vm = island.state.nodes[node].vm;
            if (source.regulates && isRemote[node] && std::abs(vm - source.vmSet) > kVoltageMargin) {
                const Kind converter = source.isToEnd ? Kind::ToConverterSetPoint : Kind::FromConverterSetPoint;
                moves.push_back({source.generator >= 0 ? Kind::UnitSetPoint : converter,
                                 std::max(source.generator, source.dcLine), source.vmSet, vm});
            }
        }
    }

private:
    struct Group {
        int remote = -1;  ///< -1 where the bus is not in this island.
        double target = 1;
        std::vector<int> nodes;
    };
    /// A group's nodes that can still move towards its target.
    struct Acting {
        int remote = 0;
        double error = 0;
        std::vector<int> nodes;
        std::vector<double> response;  ///< Of every acting group's remote voltage.
    };

    // A node on a Mvar limit is given a set-point on the side that the remote bus asks for, which keeps or frees it.
    static Acting actingPartOf(const Group& group, Island& island) {
        Acting acting{group.remote, group.target - island.state.nodes[group.remote].vm};
        for (const int node : group.nodes) {
            const double vm = island.state.nodes[node].vm;
            if (island.regulators[node].limit != 0) {
                island.regulators[node].vmSet = vm + (std::abs(acting.error) > kVoltageMargin ? acting.error : 0);
            } else if (acting.error > 0 ? vm < kHighestSetPoint : vm > kLowestSetPoint) {
                acting.nodes.push_back(node);
            }
        }
        return acting;
    }

    /// Drops the groups that have no hold on their remote bus.
    static void findResponses(Island& island, std::vector<Acting>& acting) {
        std::vector<Acting> able;
        std::vector<std::vector<Complex>> changes;
        for (Acting& group : acting) {
            std::vector<Complex> change(island.regulators.size());
            for (const int node : group.nodes) {
                change[node] = {0, 1 / island.state.nodes[node].vm};
            }
            island.newton.respond(island.state, change);
            if (change[group.remote].imag() >= kLeastRemoteSensitivity) {
                able.push_back(std::move(group));
                changes.push_back(std::move(change));
            }
        }
        for (int index = 0; index < count(able); ++index) {
            for (const Acting& other : able) {
                able[index].response.push_back(changes[index][other.remote].imag() *
                                               island.state.nodes[other.remote].vm);
            }
        }
        acting = std::move(able);
    }

    // Two remote buses that a switch joins make the matrix singular, so its diagonal is raised a little.
    static std::vector<double> movesOf(const std::vector<Acting>& acting) {
        std::vector<int> starts{0};
        std::vector<int> columns;
        std::vector<double> values;
        std::vector<double> moves;
        for (int row = 0; row < count(acting); ++row) {
            for (int column = 0; column < count(acting); ++column) {
                columns.push_back(column);
                values.push_back(acting[column].response[row] * (row == column ? 1.001 : 1));
            }
            starts.push_back(count(columns));
            moves.push_back(acting[row].error);
        }
        if (moves.empty()) {
            return {};
        }
        SparseLu lu(std::move(starts), std::move(columns));
        if (!lu.factor(values, false)) {
            return {};
        }
        lu.solve(moves);
        return moves;
    }

    std::map<int, Group> groups_;  ///< By remote bus.
    int rounds_ = 0;
};

}  // namespace

std::unique_ptr<OuterLoop> remoteVoltageLoop(const Island& island) {
    return std::make_unique<RemoteRegulation>(island);
}

}  // namespace gridsplit::ac
