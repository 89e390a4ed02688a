#pragma once

#include <array>
#include <map>
#include <string>
#include <string_view>
#include <unordered_map>

#include "core/grid/network.h"

namespace gridsplit {

/// Ends the name of the bus that stands for the star point of a three-winding transformer.
inline constexpr std::string_view kStarPointSuffix = " star point";
/// Past this, squares and sums of a figure mean nothing, and a limit is none.
inline constexpr double kLargestFigure = 1e15;

/// Whether a MW limit is one of the figures that exporters write for a limit that they lack, such as 9999.
bool isStandInLimit(double mw);

/// Collects a case's elements and checks each as it comes, so that a fault is an InputError at its own line.
/// Every format is held to the same rules here.
class NetworkBuilder {
public:
    explicit NetworkBuilder(std::string fileName);

    /// Where the next element stands. For a file without lines, `table` and `row` say it instead.
    void moveTo(int line, std::string_view table = {}, int row = 0);
    /// The same in a case of several files.
    void moveToFile(const std::string& fileName, int line);
    [[noreturn]] void fail(const std::string& cause) const;
    void warn(std::string_view warning) { network_.warnings.emplace_back(warning); }
    /// Counts one more case of something that a warning will state once, with its count.
    void note(std::string_view sentence) { ++notes_[std::string(sentence)]; }
    enum class Risk { None, CouldHideAlarm };
    /// Counts one more of `what`, a plural, among the omissions. The warning says that they are not modelled, unless
    /// `sentence` is given.
    void omit(std::string_view what, Risk risk, std::string_view sentence = {});

    void setBaseMva(double baseMva);
    /// Returns its position.
    int add(Bus bus);
    void add(Generator unit);
    void add(Branch branch);
    void add(DcLine line);
    /// For formats made for power flows, whose MW limits may be crossed, and whose pumps are no dispatchable loads.
    void addPowerFlowUnit(Generator unit);
    /// Each of these two is added to its bus's total too.
    void add(Load load);
    void add(Shunt shunt);
    void add(TapChanger changer);
    /// To be called before making as many steps as a file asks for.
    void expectSteps(std::size_t steps);
    /// Adds the star point and the `windings`, whose `to` is set to it. The star point is numbered after all buses so
    /// far, and takes what `star` lacks from the first winding's bus.
    void addThreeWinding(ThreeWindingTransformer transformer, std::array<Branch, 3> windings, Bus star);
    std::optional<int> findBus(int number) const;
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
    void countSteps(std::size_t steps);
    void checkEnds(int from, int to, bool live) const;

    std::string file_;
    int line_ = 0;
    std::string_view table_;
    int row_ = 0;
    Network network_;
    std::unordered_map<int, int> buses_;
    std::map<std::string, int> notes_;
    int highestBusNumber_ = 0;
    std::size_t steps_ = 0;
    std::size_t expectedSteps_ = 0;
    int missingVoltages_ = 0;
    int crossedReactiveLimits_ = 0;
};

}  // namespace gridsplit
