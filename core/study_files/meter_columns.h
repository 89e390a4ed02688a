#pragma once

#include <optional>
#include <string_view>
#include <vector>

#include "core/formats/lookup.h"
#include "core/formats/table.h"
#include "core/study_files/points.h"

namespace gridsplit {

/// The columns that say what a meter reads and where, which a scan and a table of points share.
struct MeterColumns {
    enum { kId, kKind, kBus, kToBus, kCircuit, kSigma, kUnit, kCount };

    /// These columns, and then a reader's own.
    static std::vector<InputColumn> before(InputColumn::Need id, InputColumn::Need place,
                                           std::vector<InputColumn> more);

    /// `valueColumn` is one whose heading may give the unit of the kinds that it fits.
    MeterColumns(const InputTable& table, const Network& network, std::optional<int> valueColumn = {});

    /// With `lenient`, a sigma that is no use gives way to the default: the reading is left out anyway.
    Point pointOf(const InputRow& row, bool lenient = false) const;

private:
    void place(const InputRow& row, Point& point) const;
    double sigmaOf(const InputRow& row, const Point& point) const;

    const Network& network_;
    NetworkLookup lookup_;
    std::optional<MeasureUnit> valueUnit_;
    std::optional<MeasureUnit> sigmaUnit_;
};

/// The unit in a column's heading. Fails the table for one that is not known.
std::optional<MeasureUnit> unitOfColumn(const InputTable& table, int column);
/// Whether a reading of that kind can be in that unit.
bool fits(const MeasureUnit& unit, ReadingKind kind);
/// One of `unit`, in the unit of the meter's kind. Throws InputError, with the cause alone, where the unit does not fit
/// or the case lacks the bus's base voltage.
double unitSizeAt(const Reading& meter, const MeasureUnit& unit, const Network& network);

}  // namespace gridsplit
