#pragma once

namespace gridsplit::ui {

/// Two lines of 100 MW carry power at 10 $/MWh to a load of 150 MW, whose own unit asks 30 $/MWh. By hand:
/// with no security 150 × 10 = 1,500 $/h; preventive, 100 × 10 + 50 × 30 = 2,500 $/h; and corrective, where each
/// unit may move by 20 MW, 120 × 10 + 30 × 30 = 2,100 $/h.
inline constexpr const char* kTwoTowns = R"(function mpc = towns
mpc.version = '2';
mpc.baseMVA = 100;
mpc.bus = [
 1 3   0  0 0 0 1 1 0 230 1 1.1 0.9;
 2 2 150 20 0 0 1 1 0 230 1 1.1 0.9;
];
mpc.gen = [
 1 100 0 100 -100 1 100 1 200 0;
 2  50 0 100 -100 1 100 1 200 0;
];
mpc.branch = [
 1 2 0.01 0.1 0 100 100 100 0 0 1 -360 360;
 1 2 0.01 0.1 0 100 100 100 0 0 1 -360 360;
];
mpc.gencost = [
 2 0 0 2 10 0;
 2 0 0 2 30 0;
];
mpc.bus_name = {'<b>Mill</b>'; 'Town & Co'};
)";

}  // namespace gridsplit::ui
