#pragma once

#include <string>
#include <string_view>
#include <unordered_map>

#include "core/grid/network.h"

namespace gridsplit {

/// Collects a case's elements and checks each as it comes, so that a fault is an InputError at its own line.
/// Every format is held to the same rules here.
class NetworkBuilder {
public:
    explicit NetworkBuilder(std::string fileName);

    /// Where the next element stands. For a file without lines, `table` and `row` say it instead.
    void moveTo(int line, std::string_view table = {}, int row = 0);
    [[noreturn]] void fail(const std::string& cause) const;
    void warn(std::string warning) { network_.warnings.push_back(std::move(warning)); }

    void setBaseMva(double baseMva);
    /// Returns its position.
    int add(Bus bus);
    void add(Generator unit);
    void add(Branch branch);
    void add(DcLine line);
    /// The position of the bus with that number.
    int busNumbered(double number) const;
    /// A figure that must be a number of a sane size. `what` names it in the message.
    double finite(double value, std::string_view what) const;
    int whole(double value, std::string_view what) const;

    Network& network() { return network_; }
    /// Gives ids to the units and circuits that have none.
    Network finish();

private:
    /// Limits may be infinite, each on its own side. They must be in order only if `inForce`.
    void checkLimits(double lower, double upper, std::string_view what, bool inForce) const;
    void checkRoom(std::size_t held, int limit, std::string_view what) const;
    void checkEnds(int from, int to, bool live) const;

    std::string file_;
    int line_ = 0;
    std::string_view table_;
    int row_ = 0;
    Network network_;
    std::unordered_map<int, int> buses_;
    int missingVoltages_ = 0;
    int crossedReactiveLimits_ = 0;
};

}  // namespace gridsplit
