#include <algorithm>
#include <cmath>
#include <numbers>

#include "core/base/numbers.h"
#include "core/formats/matlab/operations.h"

namespace gridsplit::matlab {
namespace {

struct Constant {
    std::string_view name;
    double value;
    bool logical = false;
};

constexpr Constant kConstants[] = {{"pi", std::numbers::pi}, {"Inf", kInfinity},
                                   {"inf", kInfinity},       {"NaN", kUnknown},
                                   {"nan", kUnknown},        {"eps", std::numeric_limits<double>::epsilon()},
                                   {"true", 1, true},        {"false", 0, true}};

struct CellFunction {
    std::string_view name;
    double (*apply)(double);
    bool logical = false;
};

constexpr CellFunction kCellFunctions[] = {
    {"uplus", [](double x) { return x; }},
    {"uminus", [](double x) { return -x; }},
    {"not", [](double x) { return x == 0 ? 1.0 : 0.0; }, true},
    {"isinf", [](double x) { return std::isinf(x) ? 1.0 : 0.0; }, true},
    {"isnan", [](double x) { return std::isnan(x) ? 1.0 : 0.0; }, true},
    {"abs", [](double x) { return std::abs(x); }},
    {"sqrt", [](double x) { return std::sqrt(x); }},
    {"exp", [](double x) { return std::exp(x); }},
    {"log", [](double x) { return std::log(x); }},
    {"sin", [](double x) { return std::sin(x); }},
    {"cos", [](double x) { return std::cos(x); }},
    {"tan", [](double x) { return std::tan(x); }},
    {"asin", [](double x) { return std::asin(x); }},
    {"acos", [](double x) { return std::acos(x); }},
    {"atan", [](double x) { return std::atan(x); }},
    {"round", [](double x) { return std::round(x); }},
    {"floor", [](double x) { return std::floor(x); }},
    {"ceil", [](double x) { return std::ceil(x); }},
};

constexpr BinaryOperator kPairFunctions[] = {
    {"min", kSignPrecedence, [](double a, double b) { return std::fmin(a, b); }},
    {"max", kSignPrecedence, [](double a, double b) { return std::fmax(a, b); }},
};

Value filled(double rows, double columns, double number, Budget& budget) {
    if (!(rows >= 0 && columns >= 0) || rows != std::floor(rows) || columns != std::floor(columns)) {
        throw Refusal("a table's size must be a whole number, 0 or more");
    }
    Value result = budget.zeros(rows, columns);
    std::fill(result.numbers.begin(), result.numbers.end(), number);
    return result;
}

/// Where the cells that are not 0 lie, counted down the columns.
Value positionsOfNonZeros(const Value& value, Budget& budget) {
    const Value byColumn = transposed(numeric(value), budget);
    Value result;
    for (std::size_t i = 0; i < byColumn.size(); ++i) {
        if (byColumn.numbers[i] != 0) {
            result.numbers.push_back(static_cast<double>(i + 1));
        }
    }
    result.rows = value.rows == 1 ? 1 : count(result.numbers);
    result.columns = value.rows == 1 ? count(result.numbers) : 1;
    return result;
}

/// Of each column, or of a single row.
Value sums(const Value& value, Budget& budget) {
    const bool single = numeric(value).rows == 1 || value.columns == 0;
    Value result = budget.zeros(1, single ? 1 : value.columns);
    for (std::size_t i = 0; i < value.size(); ++i) {
        result.numbers[i % result.columns] += value.numbers[i];
    }
    return result;
}

std::optional<Value> callWithOne(std::string_view name, Value argument, Budget& budget) {
    for (const CellFunction& function : kCellFunctions) {
        if (function.name == name) {
            budget.spendOn(numeric(argument));
            std::transform(argument.numbers.begin(), argument.numbers.end(), argument.numbers.begin(), function.apply);
            argument.isLogical = function.logical;
            return argument;
        }
    }
    if (name == "find") {
        return positionsOfNonZeros(argument, budget);
    }
    if (name == "sum") {
        return sums(argument, budget);
    }
    if (name == "length") {
        return Value::ofNumber(numeric(argument).size() == 0 ? 0 : std::max(argument.rows, argument.columns));
    }
    return std::nullopt;
}

std::optional<Value> callWithTwo(std::string_view name, const Value& first, const Value& second, Budget& budget) {
    for (const BinaryOperator& function : kPairFunctions) {
        if (function.symbol == name) {
            return combine(function, first, second, budget);
        }
    }
    if (name == "zeros" || name == "ones") {
        return filled(scalar(first), scalar(second), name == "ones" ? 1 : 0, budget);
    }
    if (name == "size" && (scalar(second) == 1 || scalar(second) == 2)) {
        return Value::ofNumber(scalar(second) == 1 ? numeric(first).rows : numeric(first).columns);
    }
    return std::nullopt;
}

}  // namespace

bool isFunction(std::string_view name) {
    const auto named = [&](const auto& entry) { return entry.name == name; };
    constexpr std::string_view kOthers[] = {"min", "max", "find", "sum", "length", "zeros", "ones", "size"};
    return std::any_of(std::begin(kConstants), std::end(kConstants), named) ||
           std::any_of(std::begin(kCellFunctions), std::end(kCellFunctions), named) ||
           std::find(std::begin(kOthers), std::end(kOthers), name) != std::end(kOthers);
}

std::optional<Value> callFunction(std::string_view name, std::vector<Value> arguments, Budget& budget) {
    if (arguments.size() == 1) {
        return callWithOne(name, std::move(arguments[0]), budget);
    }
    if (arguments.size() == 2) {
        return callWithTwo(name, arguments[0], arguments[1], budget);
    }
    for (const Constant& constant : kConstants) {
        if (arguments.empty() && constant.name == name) {
            Value value = Value::ofNumber(constant.value);
            value.isLogical = constant.logical;
            return value;
        }
    }
    return std::nullopt;
}

}  // namespace gridsplit::matlab
