#include "core/base/fields.h"

#include "core/base/input.h"

namespace gridsplit {

void Fields::require(std::initializer_list<std::string_view> keys) const {
    for (const std::string_view key : keys) {
        if (reading_ && !has(key)) {
            throw InputError("the field '" + std::string(key) + "' is missing");
        }
    }
}

void Fields::index(std::string_view key, int& index) {
    std::optional<int> number = index < 0 ? std::nullopt : std::optional(index + 1);
    (*this)(key, number);
    if (reading_) {
        index = number.value_or(0) - 1;
    }
}

void Fields::indices(std::string_view key, std::vector<int>& indices) {
    const auto shifted = [](std::vector<int> values, int step) {
        for (int& value : values) {
            value += step;
        }
        return values;
    };
    std::vector<int> numbers = shifted(indices, 1);
    member(key, &numbers);
    if (reading_) {
        indices = shifted(std::move(numbers), -1);
    }
}

void Fields::cell(std::string_view key, std::vector<double>& column, int row) {
    if (writing()) {
        show(key, row < count(column) ? column[row] : kUnknown);
    } else if (has(key)) {
        column.resize(row + 1, kUnknown);
        member(key, &column[row]);
    }
}

void describe(Fields& fields, Summary& summary) {
    fields.require({"status"});
    fields.choice("status", summary.status, statusName, statusNamed);
    fields.ifAny("message", summary.message);
    fields("method", summary.method);
    fields("iterations", summary.iterations);
    fields("seconds", summary.seconds);
    fields("primal_residual", summary.primalResidual);
    fields("dual_residual", summary.dualResidual);
    fields("tolerance", summary.tolerance);
    fields("warnings", summary.warnings);
    fields.ifAny("not_checked", summary.notChecked);
}

}  // namespace gridsplit
