#pragma once

#include "core/formats/matlab/value.h"

namespace gridsplit::matlab {

/// Joins what stands between brackets or braces, side by side and then row under row.
class TableBuilder {
public:
    /// Between braces every item is one text.
    TableBuilder(bool braces, Budget& budget);

    /// Where plain numbers are appended directly; null when the row so far is not a single row of numbers.
    std::vector<double>* plainCells() { return table_.isText || !blocks_.empty() ? nullptr : &table_.numbers; }
    void add(Value item);
    void endRow(int line);
    Value finish();

private:
    void addText(Value item);
    void joinBlocks();

    bool braces_;
    Budget& budget_;
    Value table_;
    std::vector<Value> blocks_;  ///< The items of this row, when they have several rows each.
    std::size_t logicalCells_ = 0;
};

}  // namespace gridsplit::matlab
