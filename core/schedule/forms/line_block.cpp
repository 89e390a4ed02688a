// The proximal step of a lossless line with a soft limit (Kraning, Chu, Lavaei and Boyd, 2013).

#include "core/schedule/forms/line_block.h"

#include <algorithm>

namespace gridsplit::scheduling {

/// The mean phase goes to the mean of its targets. What is left is a quadratic in the flow f with the penalty,
///     2(a·f − (t₂ − t₁)/2)² + ½(w·(x·f + shift) − (u₁ − u₂))²,
/// whose minimiser is a soft threshold.
void LineBlock::minimise(std::span<const double> target, double rho, std::span<double> image) {
    const size_t periods = target.size() / 4;
    const double a = line_.powerGain;
    const double wx = line_.phaseGain * line_.reactance;
    const double wShift = line_.phaseGain * line_.shift;
    const double compliance = 1 / (2 * a * a + wx * wx / 2);
    const double relief = line_.penalty / rho * compliance;
    for (size_t t = 0; t < periods; ++t) {
        const double fromPhase = target[2 * periods + t];
        const double toPhase = target[3 * periods + t];
        const std::optional<dc::Window>& window = line_.windowIn(t);
        if (!window) {
            image[t] = image[periods + t] = 0;
            image[2 * periods + t] = fromPhase;
            image[3 * periods + t] = toPhase;
            continue;
        }
        const auto [lower, upper] = *window;
        const double free =
            compliance * (a * (target[periods + t] - target[t]) + wx * (fromPhase - toPhase - wShift) / 2);
        const double flow = std::min(std::max(free, std::min(lower, free + relief)), std::max(upper, free - relief));
        const double difference = wx * flow + wShift;
        image[t] = -a * flow;
        image[periods + t] = a * flow;
        image[2 * periods + t] = (fromPhase + toPhase + difference) / 2;
        image[3 * periods + t] = (fromPhase + toPhase - difference) / 2;
    }
}

}  // namespace gridsplit::scheduling
