// The accelerated form of two-block ADMM that suits the study.

#include "core/admm/methods/fixed_point.h"

namespace gridsplit::admm {

MethodEntry automatic() {
    return {{"auto", "Automatic", "The fastest convergent ADMM for the study: scaled, accelerated and self-tuning."},
            [](const Setting& setting, Iterate start) {
                const bool smooth = setting.tuning.acceleration == Tuning::Acceleration::Anderson;
                return (smooth ? makeAnderson : makeHalpern)(setting, std::move(start));
            }};
}

}  // namespace gridsplit::admm
