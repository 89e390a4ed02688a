#pragma once

#include <cstddef>
#include <map>
#include <stdexcept>
#include <string>
#include <vector>

namespace gridsplit::matlab {

/// A matrix of numbers, or of texts. A quoted string is one text, and a cell array a matrix of them.
struct Value {
    int rows = 0;
    int columns = 0;
    std::vector<double> numbers;  ///< Row by row.
    std::vector<std::string> texts;
    bool isText = false;
    bool isLogical = false;
    int line = 0;               ///< Where it was set.
    std::vector<int> rowLines;  ///< Where each row was written, as far as that is known.

    static Value ofNumber(double number) { return {1, 1, {number}}; }
    static Value ofText(std::string text) { return {1, 1, {}, {std::move(text)}, true}; }

    std::size_t size() const { return static_cast<std::size_t>(rows) * columns; }
    double at(int row, int column) const { return numbers[static_cast<std::size_t>(row) * columns + column]; }
    double& at(int row, int column) { return numbers[static_cast<std::size_t>(row) * columns + column]; }
    int lineOf(int row) const { return static_cast<std::size_t>(row) < rowLines.size() ? rowLines[row] : line; }
};

/// By full name: a struct's field is "mpc.bus".
using Variables = std::map<std::string, Value, std::less<>>;

/// What a file leaves behind when it has run.
struct Workspace {
    Variables variables;
    std::vector<std::string> outputs;  ///< The names that its function returns; none for a script.
};

/// A cause without a place. The interpreter adds the file and the line.
class Refusal : public std::runtime_error {
public:
    using std::runtime_error::runtime_error;
};

/// Bounds all that a file may compute, so that time and memory stay in proportion to its size.
class Budget {
public:
    explicit Budget(std::size_t fileBytes) : left_(4e6 + 6.0 * static_cast<double>(fileBytes)) {}

    void spend(double cells) {
        left_ -= cells;
        if (!(left_ >= 0)) {
            throw Refusal("this computes far more numbers than a case of this size can need");
        }
    }

    /// Pays for a copy of a value.
    void spendOn(const Value& value) {
        spend(static_cast<double>(value.numbers.size() + value.rowLines.size()));
        for (const std::string& text : value.texts) {
            spend(4 + static_cast<double>(text.size()) / 8);
        }
    }

    Value zeros(double rows, double columns) {
        spend(rows * columns + rows + columns);
        Value value{static_cast<int>(rows), static_cast<int>(columns)};
        value.numbers.resize(value.size());
        return value;
    }

private:
    double left_;
};

}  // namespace gridsplit::matlab
