#include "core/formats/matlab/constants.h"

#include "core/formats/text.h"

namespace gridsplit::matlab {
namespace {

struct IndexFunction {
    std::string_view name;
    /// Each is one more than the last, unless it gives its value.
    std::string_view outputs;
};

constexpr IndexFunction kIndexFunctions[] = {
    {"idx_bus",
     "PQ PV REF NONE BUS_I=1 BUS_TYPE PD QD GS BS BUS_AREA VM VA BASE_KV ZONE VMAX VMIN LAM_P LAM_Q MU_VMAX MU_VMIN"},
    {"idx_brch",
     "F_BUS T_BUS BR_R BR_X BR_B RATE_A RATE_B RATE_C TAP SHIFT BR_STATUS PF=14 QF PT QT MU_SF MU_ST "
     "ANGMIN=12 ANGMAX MU_ANGMIN=20 MU_ANGMAX"},
    {"idx_gen",
     "GEN_BUS PG QG QMAX QMIN VG MBASE GEN_STATUS PMAX PMIN MU_PMAX=22 MU_PMIN MU_QMAX MU_QMIN "
     "PC1=11 PC2 QC1MIN QC1MAX QC2MIN QC2MAX RAMP_AGC RAMP_10 RAMP_30 RAMP_Q APF"},
    {"idx_cost", "PW_LINEAR POLYNOMIAL MODEL=1 STARTUP SHUTDOWN NCOST COST"},
    {"idx_ct",
     "CT_LABEL CT_PROB CT_TABLE CT_TBUS=1 CT_TGEN CT_TBRCH CT_TAREABUS CT_TAREAGEN CT_TAREABRCH "
     "CT_ROW=4 CT_COL CT_CHGTYPE CT_REP=1 CT_REL CT_ADD CT_NEWVAL=7 CT_TLOAD=7 CT_TAREALOAD "
     "CT_LOAD_ALL_PQ=1 CT_LOAD_FIX_PQ CT_LOAD_DIS_PQ CT_LOAD_ALL_P CT_LOAD_FIX_P CT_LOAD_DIS_P "
     "CT_TGENCOST=9 CT_TAREAGENCOST CT_MODCOST_F=-1 CT_MODCOST_X=-2"},
};

void appendOutputs(std::string_view outputs, std::vector<NamedConstant>& constants) {
    double value = 0;
    while (!outputs.empty()) {
        const std::string_view entry = outputs.substr(0, outputs.find(' '));
        const std::size_t equals = entry.find('=');
        value = equals == std::string_view::npos ? value + 1 : parseNumber(entry.substr(equals + 1)).value_or(0);
        constants.push_back({entry.substr(0, equals), value});
        outputs = trimmed(outputs.substr(entry.size()));
    }
}

}  // namespace

std::vector<NamedConstant> indexConstants(std::string_view function) {
    std::vector<NamedConstant> constants;
    for (const IndexFunction& known : kIndexFunctions) {
        if (known.name == function) {
            appendOutputs(known.outputs, constants);
        }
    }
    return constants;
}

std::vector<NamedConstant> allIndexConstants() {
    std::vector<NamedConstant> constants;
    for (const IndexFunction& known : kIndexFunctions) {
        appendOutputs(known.outputs, constants);
    }
    return constants;
}

}  // namespace gridsplit::matlab
