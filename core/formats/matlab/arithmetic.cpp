#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <functional>

#include "core/formats/matlab/operations.h"

namespace gridsplit::matlab {
namespace {

template <class Operation>
double as(double left, double right) {
    return static_cast<double>(Operation()(left, right));
}

double power(double base, double exponent) {
    return std::pow(base, exponent);
}

constexpr BinaryOperator kOperators[] = {
    {"||", 1, as<std::logical_or<>>},
    {"&&", 2, as<std::logical_and<>>},
    {"|", 3, as<std::logical_or<>>},
    {"&", 4, as<std::logical_and<>>},
    {"==", 5, as<std::equal_to<>>},
    {"~=", 5, as<std::not_equal_to<>>},
    {"!=", 5, as<std::not_equal_to<>>},
    {"<=", 5, as<std::less_equal<>>},
    {">=", 5, as<std::greater_equal<>>},
    {"<", 5, as<std::less<>>},
    {">", 5, as<std::greater<>>},
    {":", kRangePrecedence, nullptr},
    {"+", 7, as<std::plus<>>},
    {"-", 7, as<std::minus<>>},
    {"*", 8, as<std::multiplies<>>},
    {"/", 8, as<std::divides<>>},
    {".*", 8, as<std::multiplies<>>},
    {"./", 8, as<std::divides<>>},
    {"^", 10, power},
    {".^", 10, power},
};

/// Without a point these mean matrix algebra, which agrees with cell-by-cell arithmetic only for scalars.
void refuseMatrixAlgebra(std::string_view symbol, const Value& left, const Value& right) {
    const bool leftTable = left.size() != 1;
    const bool rightTable = right.size() != 1;
    if ((symbol == "*" && leftTable && rightTable) || (symbol == "/" && rightTable) ||
        (symbol == "^" && (leftTable || rightTable))) {
        throw Refusal(fmt::format("matrix algebra is not supported; to work cell by cell, write .{}", symbol));
    }
}

}  // namespace

std::span<const BinaryOperator> binaryOperators() {
    return kOperators;
}

const Value& numeric(const Value& value) {
    if (value.isText) {
        throw Refusal("expected numbers, but found text");
    }
    return value;  // NOLINT(bugprone-return-const-ref-from-parameter): a check in passing
}

double scalar(const Value& value) {
    if (numeric(value).size() != 1) {
        throw Refusal(fmt::format("expected one number, but found {} by {}", value.rows, value.columns));
    }
    return value.numbers[0];
}

bool isTrue(const Value& value) {
    const std::vector<double>& numbers = numeric(value).numbers;
    if (std::any_of(numbers.begin(), numbers.end(), [](double number) { return std::isnan(number); })) {
        throw Refusal("the condition is NaN");
    }
    return !numbers.empty() && std::find(numbers.begin(), numbers.end(), 0.0) == numbers.end();
}

Value combine(const BinaryOperator& operation, const Value& left, const Value& right, Budget& budget) {
    refuseMatrixAlgebra(operation.symbol, numeric(left), numeric(right));
    // A single row or column is repeated to fit.
    const auto extent = [&](int one, int other) {
        if (one != other && one != 1 && other != 1) {
            throw Refusal(fmt::format("the two sides of {} differ in size: {} by {} and {} by {}", operation.symbol,
                                      left.rows, left.columns, right.rows, right.columns));
        }
        return one == 1 ? other : one;
    };
    Value result = budget.zeros(extent(left.rows, right.rows), extent(left.columns, right.columns));
    for (int row = 0; row < result.rows; ++row) {
        for (int column = 0; column < result.columns; ++column) {
            result.at(row, column) = operation.apply(left.at(row % left.rows, column % left.columns),
                                                     right.at(row % right.rows, column % right.columns));
        }
    }
    result.isLogical = operation.precedence < kRangePrecedence;
    result.rowLines = left.rows == result.rows ? left.rowLines : right.rowLines;
    return result;
}

Value range(const Value& first, const Value& step, const Value& last, Budget& budget) {
    const double start = scalar(first);
    const double stride = scalar(step);
    const double steps = stride == 0 ? -1 : std::floor((scalar(last) - start) / stride + 1e-10);
    Value result = budget.zeros(1, steps < 0 ? 0 : steps + 1);
    for (int i = 0; i < result.columns; ++i) {
        result.numbers[i] = start + i * stride;
    }
    return result;
}

Value transposed(const Value& value, Budget& budget) {
    budget.spendOn(value);
    Value result{value.columns, value.rows, value.numbers, value.texts, value.isText, value.isLogical};
    for (std::size_t from = 0; from < value.size(); ++from) {
        const std::size_t to = from % value.columns * value.rows + from / value.columns;
        if (value.isText) {
            result.texts[to] = value.texts[from];
        } else {
            result.numbers[to] = value.numbers[from];
        }
    }
    return result;
}

}  // namespace gridsplit::matlab
