#pragma once

#include <map>
#include <string>
#include <vector>

#include "core/security/ac_check.h"

namespace gridsplit::security {

/// What an AC check's own lists hold: each element's worst breach of its rating or of its normal voltage limits.
class BreachTally {
public:
    /// `contingency` is -1 for the intact grid. Each passes over a figure that is within its limits.
    void addFlow(int contingency, const Overload& flow);
    void addVoltage(int contingency, const Network& network, int bus, double vm);
    void addState(int contingency, const Network& network, const PowerFlowResult& state);
    void addViolated(int contingency);
    void addFailure(int contingency);

    /// Joins the tallies of all ranks into the result's lists, and counts the insecure contingencies.
    static void report(const std::vector<BreachTally>& tallies, const std::vector<std::string>& names, Cluster& cluster,
                       AcCheckResult& result);

private:
    enum class Limit { Rating, HighVoltage, LowVoltage };
    struct Breach {
        Limit kind = Limit::Rating;
        int element = 0;
        int contingency = -1;
        int times = 0;
        double value = 0;
        double limit = 0;

        double excess() const { return kind == Limit::Rating ? value / limit : std::abs(value - limit); }
    };

    void add(const Breach& breach);
    void note(Limit kind, int element, int contingency, double value, double limit);

    std::map<std::tuple<bool, Limit, int>, Breach> worst_;  ///< The intact grid's are kept apart.
    std::vector<int> violated_;
    std::vector<int> failed_;
};

}  // namespace gridsplit::security
