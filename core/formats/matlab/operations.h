#pragma once

#include <optional>
#include <span>
#include <string_view>
#include <vector>

#include "core/formats/matlab/value.h"

namespace gridsplit::matlab {

// The arithmetic of case files, with MATLAB's meaning. What lies outside it is a Refusal.

struct BinaryOperator {
    std::string_view symbol;
    int precedence;  ///< Higher binds tighter.
    double (*apply)(double, double);
};
inline constexpr int kRangePrecedence = 6;
inline constexpr int kSignPrecedence = 9;

/// Longer symbols first. The range operator has no function.
std::span<const BinaryOperator> binaryOperators();
Value combine(const BinaryOperator& operation, const Value& left, const Value& right, Budget& budget);
Value range(const Value& first, const Value& step, const Value& last, Budget& budget);
Value transposed(const Value& value, Budget& budget);
/// As the condition of an `if`.
bool isTrue(const Value& value);
const Value& numeric(const Value& value);
double scalar(const Value& value);

/// A built-in function or constant.
bool isFunction(std::string_view name);
/// Nothing where the function does not take these arguments.
std::optional<Value> callFunction(std::string_view name, std::vector<Value> arguments, Budget& budget);

/// One or two, each a list counted from 1 or a logical mask; nothing stands for a lone colon.
using Subscripts = std::vector<std::optional<Value>>;
Value select(const Value& table, const Subscripts& subscripts, Budget& budget);
/// The table grows as needed.
void assign(Value& table, const Subscripts& subscripts, const Value& source, Budget& budget);
/// table(rows, :) = [] or table(:, columns) = []
void erase(Value& table, const Subscripts& subscripts, Budget& budget);

}  // namespace gridsplit::matlab
