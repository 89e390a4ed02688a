#pragma once

namespace gridsplit {

struct BreakerStatus {
    int branch = 0;
    bool closed = true;
};

}  // namespace gridsplit
