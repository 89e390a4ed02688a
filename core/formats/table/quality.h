#pragma once

#include <string_view>

#include "core/formats/table.h"

namespace gridsplit {

/// The column in which a historian says whether a value is good.
InputColumn qualityColumn();

/// Reads a column of qualities. No mark, "good", "ok", "valid", "normal" and OPC's codes 192 to 219 are good.
class QualityMarks {
public:
    QualityMarks(const InputTable& table, int column);

    /// Fails the row for a code whose meaning depends on the system that wrote it, such as a lone 0.
    bool isGood(const InputRow& row) const;

private:
    int column_;
    bool saysValid_;  ///< The heading is "valid", so 1 and true are good.
    bool opcCodes_ = false;
};

/// Whether a cell says that there is no value: it is empty, or NaN, #N/A, "I/O Timeout" or a like text.
bool saysNoValue(std::string_view cell);

}  // namespace gridsplit
