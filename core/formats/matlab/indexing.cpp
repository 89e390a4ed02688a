#include <fmt/core.h>

#include <algorithm>
#include <numeric>

#include "core/base/numbers.h"
#include "core/formats/matlab/operations.h"
#include "core/formats/text.h"

namespace gridsplit::matlab {
namespace {

/// Counted from 0.
using Positions = std::vector<int>;

struct Selection {
    Positions rows;
    Positions columns;
};

Positions positionsOf(const std::optional<Value>& subscript, int extent, Budget& budget) {
    Positions positions;
    if (!subscript) {
        budget.spend(extent);
        positions.resize(extent);
        std::iota(positions.begin(), positions.end(), 0);
        return positions;
    }
    if (numeric(*subscript).rows > 1 && subscript->columns > 1) {
        throw Refusal("a table as a subscript is not supported; use a single row or column");
    }
    for (int i = 0; i < count(subscript->numbers); ++i) {
        const double number = subscript->numbers[i];
        if (subscript->isLogical) {
            if (number != 0) {
                positions.push_back(i);
            }
        } else if (const int whole = wholeNumber(number).value_or(0); whole >= 1) {
            positions.push_back(whole - 1);
        } else {
            throw Refusal(fmt::format("the subscript {} is not a whole number from 1 up", number));
        }
    }
    return positions;
}

Selection selectionOf(const Value& table, const Subscripts& subscripts, Budget& budget) {
    numeric(table);
    if (subscripts.size() == 2) {
        return {positionsOf(subscripts[0], table.rows, budget), positionsOf(subscripts[1], table.columns, budget)};
    }
    if (subscripts.size() != 1 || (table.rows > 1 && table.columns > 1)) {
        throw Refusal("a table takes two subscripts: its rows and its columns");
    }
    if (table.rows > 1) {
        return {positionsOf(subscripts[0], table.rows, budget), {0}};
    }
    return {{0}, positionsOf(subscripts[0], table.columns, budget)};
}

int reach(const Positions& positions) {
    return positions.empty() ? 0 : *std::max_element(positions.begin(), positions.end()) + 1;
}

void requireWithin(const Value& table, const Selection& selection) {
    if (reach(selection.rows) > table.rows || reach(selection.columns) > table.columns) {
        throw Refusal(fmt::format("row {}, column {} lies outside a table of {} by {}", reach(selection.rows),
                                  reach(selection.columns), table.rows, table.columns));
    }
}

Value copyOf(const Value& table, const Selection& selection, Budget& budget) {
    requireWithin(table, selection);
    Value result = budget.zeros(count(selection.rows), count(selection.columns));
    result.isLogical = table.isLogical;
    for (int row = 0; row < result.rows; ++row) {
        result.rowLines.push_back(table.lineOf(selection.rows[row]));
        for (int column = 0; column < result.columns; ++column) {
            result.at(row, column) = table.at(selection.rows[row], selection.columns[column]);
        }
    }
    return result;
}

void grow(Value& table, int rows, int columns, Budget& budget) {
    if (columns > table.columns) {
        Value wider = budget.zeros(table.rows, columns);
        for (std::size_t i = 0; i < table.size(); ++i) {
            wider.numbers[i / table.columns * columns + i % table.columns] = table.numbers[i];
        }
        table.numbers = std::move(wider.numbers);
        table.columns = columns;
    }
    if (rows > table.rows) {
        budget.spend(static_cast<double>(rows - table.rows) * (table.columns + 1));
        table.rows = rows;
        table.numbers.resize(table.size());
    }
}

}  // namespace

Value select(const Value& table, const Subscripts& subscripts, Budget& budget) {
    Value result = copyOf(table, selectionOf(table, subscripts, budget), budget);
    const bool asColumn = subscripts.size() == 1 && (!subscripts[0] || (table.size() == 1 && subscripts[0]->rows > 1));
    return asColumn && result.rows == 1 ? transposed(result, budget) : result;
}

void assign(Value& table, const Subscripts& subscripts, const Value& source, Budget& budget) {
    Selection selection = selectionOf(table, subscripts, budget);
    numeric(source);
    // On a new table, a colon takes its extent from the source.
    if (subscripts.size() == 2 && table.rows == 0 && table.columns == 0) {
        selection = {positionsOf(subscripts[0], source.rows, budget),
                     positionsOf(subscripts[1], source.columns, budget)};
    }
    const int rows = count(selection.rows);
    const int columns = count(selection.columns);
    const bool sameShape = source.rows == rows && source.columns == columns;
    const bool turned = source.rows == columns && source.columns == rows && (rows == 1 || columns == 1);
    if (source.size() != 1 && !sameShape && !turned) {
        throw Refusal(fmt::format("the two sides of = differ in size: {} by {} and {} by {}", rows, columns,
                                  source.rows, source.columns));
    }
    if (rows == 0 || columns == 0) {
        return;
    }
    budget.spend(static_cast<double>(rows) * columns);
    grow(table, reach(selection.rows), reach(selection.columns), budget);
    table.isLogical = table.isLogical && source.isLogical;
    std::size_t next = 0;
    for (const int row : selection.rows) {
        for (const int column : selection.columns) {
            table.at(row, column) = source.numbers[next++ % source.size()];
        }
    }
}

void erase(Value& table, const Subscripts& subscripts, Budget& budget) {
    if (subscripts.size() != 2 || (subscripts[0] && subscripts[1])) {
        throw Refusal("only whole rows or whole columns can be removed");
    }
    Selection selection = selectionOf(table, subscripts, budget);
    requireWithin(table, selection);
    const bool byRow = !subscripts[1];
    Positions& chosen = byRow ? selection.rows : selection.columns;
    Positions kept = positionsOf(std::nullopt, byRow ? table.rows : table.columns, budget);
    std::sort(chosen.begin(), chosen.end());
    std::erase_if(kept, [&](int position) { return std::binary_search(chosen.begin(), chosen.end(), position); });
    chosen = std::move(kept);
    const int line = table.line;
    table = copyOf(table, selection, budget);
    table.line = line;
}

}  // namespace gridsplit::matlab
