#include "core/study_files/meter_columns.h"

#include <fmt/core.h>

#include "core/estimation/scan_scale.h"
#include "core/formats/table/quality.h"
#include "core/formats/text.h"
#include "core/grid/labels.h"

namespace gridsplit {
namespace {

/// Outside these, a reading's weight leaves the range in which the fit's arithmetic holds.
constexpr double kLeastSigma = 1e-9;
constexpr double kLargestSigma = 1e9;

double unitSizeIn(const InputRow& row, const Reading& meter, const MeasureUnit& unit, const Network& network) {
    try {
        return unitSizeAt(meter, unit, network);
    } catch (const InputError& error) {
        row.fail(error.cause());
    }
}

}  // namespace

std::optional<MeasureUnit> unitOfColumn(const InputTable& table, int column) {
    const std::string_view text = table.unitText(column);
    const std::optional<MeasureUnit> unit = parseUnit(text);
    if (!unit && !text.empty()) {
        table.fail(fmt::format(R"(the unit of the column {} is not known; a column "unit" can give one for each row)",
                               inQuotes(table.writtenHeading(column))));
    }
    return unit;
}

bool fits(const MeasureUnit& unit, ReadingKind kind) {
    if (unit.dimension == Dimension::Ratio) {
        // A power or a current in percent may be a share of any rating.
        return kind == ReadingKind::Vm || (!isAngle(kind) && unit.factor == 1);
    }
    return unit.dimension == (isAngle(kind)             ? Dimension::Angle
                              : isPower(kind)           ? Dimension::Power
                              : kind == ReadingKind::Vm ? Dimension::Voltage
                                                        : Dimension::Current);
}

double unitSizeAt(const Reading& meter, const MeasureUnit& unit, const Network& network) {
    if (!fits(unit, meter.kind)) {
        throw InputError(fmt::format("the unit does not fit a {} reading", kindName(meter.kind)));
    }
    if (unit.dimension != Dimension::Voltage && unit.dimension != Dimension::Current) {
        return unit.factor * (unit.dimension == Dimension::Ratio && isPower(meter.kind) ? network.baseMva : 1);
    }
    const double baseKv = network.buses[meter.bus].baseKv;
    if (!(baseKv > 0)) {
        throw InputError(fmt::format("the case gives bus {} no base voltage, so its readings must be in p.u.",
                                     busLabel(network, meter.bus)));
    }
    return unit.factor /
           (unit.dimension == Dimension::Voltage ? baseKv : estimation::baseKiloamperes(network, meter.bus));
}

std::vector<InputColumn> MeterColumns::before(InputColumn::Need id, InputColumn::Need place,
                                              std::vector<InputColumn> more) {
    constexpr auto kOptional = InputColumn::Optional;
    more.insert(more.begin(), {{"id", id, {"tag", "tag_name", "point"}},
                               {"kind", place},
                               {"bus", place, {"from_bus"}},
                               {"to_bus"},
                               {"circuit", kOptional, {"ckt"}},
                               InputColumn::inAnyUnit("sigma"),
                               {"unit", kOptional, {"units", "uom", "eng_units", "unit_of_measure"}}});
    return more;
}

MeterColumns::MeterColumns(const InputTable& table, const Network& network, std::optional<int> valueColumn)
    : network_(network),
      lookup_(network),
      valueUnit_(valueColumn ? unitOfColumn(table, *valueColumn) : std::nullopt),
      sigmaUnit_(unitOfColumn(table, kSigma)) {
    const auto isPercent = [](const std::optional<MeasureUnit>& unit) {
        return unit && unit->dimension == Dimension::Ratio && unit->factor != 1;
    };
    if (isPercent(sigmaUnit_) && !isPercent(valueUnit_)) {
        table.fail(
            "a sigma in percent may be a share of the value or of the meter's range; give it in the value's unit");
    }
}

void MeterColumns::place(const InputRow& row, Point& point) const {
    Reading& meter = point.meter;
    meter.bus = lookup_.bus(row, kBus);
    const bool needsBranch = point.isBreaker || isCurrent(meter.kind);
    if (row.has(kToBus)) {
        if (!needsBranch && !isPower(meter.kind)) {
            row.fail(fmt::format("a {} reading belongs to a bus, so its to_bus must be empty", kindName(meter.kind)));
        }
        meter.branch = lookup_.branch(row, kBus, kToBus, kCircuit);
    } else if (needsBranch) {
        row.fail(fmt::format("{} reading belongs to a branch, so it needs a to_bus",
                             point.isBreaker ? "a status" : fmt::format("an {}", kindName(meter.kind))));
    }
}

double MeterColumns::sigmaOf(const InputRow& row, const Point& point) const {
    if (!row.has(kSigma)) {
        return defaultSigma(point.meter.kind);
    }
    const bool ownUnit = sigmaUnit_ && fits(*sigmaUnit_, point.meter.kind);
    const double sigma =
        row.number(kSigma) * (ownUnit ? unitSizeIn(row, point.meter, *sigmaUnit_, network_) : point.unitSize);
    if (sigma <= 0) {
        row.fail(fmt::format("sigma is {}, and must be positive", inQuotes(row.text(kSigma))));
    }
    if (sigma < kLeastSigma || sigma > kLargestSigma) {
        row.fail(fmt::format("sigma is {}, and must lie between {:g} and {:g} {}", inQuotes(row.text(kSigma)),
                             kLeastSigma, kLargestSigma, unitOf(point.meter.kind)));
    }
    return sigma;
}

Point MeterColumns::pointOf(const InputRow& row, bool lenient) const {
    constexpr int kStatus = 6;
    Point point;
    Reading& meter = point.meter;
    meter.line = row.line();
    meter.id = row.has(kId) ? std::string(row.text(kId)) : fmt::format("line {}", row.line());
    const int kind = row.choice(kKind, {"vm", "va", "p", "q", "im", "ia", "status"});
    point.isBreaker = kind == kStatus;
    meter.kind = point.isBreaker ? ReadingKind::P : static_cast<ReadingKind>(kind);
    place(row, point);
    if (point.isBreaker) {
        return point;
    }
    std::optional<MeasureUnit> unit = valueUnit_ && fits(*valueUnit_, meter.kind) ? valueUnit_ : std::nullopt;
    if (row.has(kUnit)) {
        unit = parseUnit(row.text(kUnit));
        if (!unit) {
            row.fail(fmt::format("the unit {} is not known; use p.u., kV, MW, Mvar, A, kA, deg or the like",
                                 inQuotes(row.text(kUnit))));
        }
    }
    point.hasUnit = unit.has_value();
    point.unitSize = unit ? unitSizeIn(row, meter, *unit, network_) : 1;
    const bool noSigma = lenient && (saysNoValue(row.text(kSigma)) || parseNumber(row.text(kSigma)) == 0);
    meter.sigma = noSigma ? defaultSigma(meter.kind) : sigmaOf(row, point);
    return point;
}

}  // namespace gridsplit
