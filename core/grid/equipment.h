#pragma once

#include <array>
#include <optional>
#include <string>
#include <vector>

namespace gridsplit {

// What an operator knows of a grid beyond its buses, units and branches. Each item's present effect is in the figures
// of its bus or branch already, so a study that moves no control can pass over these lists.

/// One consumer. While in service it is part of its bus's load.
struct Load {
    int bus = 0;
    std::string id;  ///< Tells the loads of one bus apart.
    std::string name;
    std::string fileId;
    bool inService = true;
    double mw = 0;
    double mvar = 0;
};

/// What a tap changer or a switched shunt keeps within a band.
struct Regulation {
    enum class Quantity { Voltage, ActivePower, ReactivePower };
    Quantity quantity = Quantity::Voltage;
    int bus = 0;      ///< Whose voltage is held, or where the flow enters `branch`.
    int branch = -1;  ///< Of a flow.
    double low = 0;   ///< Per unit, MW or Mvar.
    double high = 0;
};

/// A bus away from a unit or a converter, whose voltage it holds when controls act.
struct RemoteVoltage {
    int bus = 0;
    double vm = 1;
};

/// A capacitor or reactor bank. While in service its present step is part of its bus's shunt.
struct Shunt {
    /// All that is switched in at one position, at 1 p.u., with the signs of Bus.
    struct Step {
        double mw = 0;
        double mvar = 0;
    };
    int bus = 0;
    std::string id;
    std::string name;
    std::string fileId;
    bool inService = true;
    std::vector<Step> steps;  ///< In the order of their Mvar, either way. A fixed shunt has one.
    int position = 0;
    std::optional<Regulation> regulation;
};

/// A ratio or phase tap changer. A branch may have several.
struct TapChanger {
    /// Going from one step to another turns the branch's shift by the difference, and scales the rest by the quotient.
    struct Step {
        double ratio = 1;
        double shiftDeg = 0;
        double resistance = 1;
        double reactance = 1;
    };
    enum class Kind { Ratio, Phase };
    int branch = 0;
    Kind kind = Kind::Ratio;
    std::string fileId;
    std::vector<Step> steps;
    int position = 0;     ///< Into `steps`.
    int firstNumber = 1;  ///< What the file calls steps[0].
    std::optional<Regulation> regulation;
};

/// Three branches to a star point, which fail together.
struct ThreeWindingTransformer {
    std::string name;
    std::string fileId;
    std::array<int, 3> windings{};
    int starBus = 0;
};

/// Something in the file that the network does not hold as the file means it.
struct Omission {
    std::string what;  ///< In the plural, such as "FACTS devices".
    int count = 0;
    bool couldHideAlarm = true;
};

}  // namespace gridsplit
