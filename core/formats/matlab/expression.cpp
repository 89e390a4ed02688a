#include "core/formats/matlab/expression.h"

#include <fmt/core.h>

#include <utility>

#include "core/base/wording.h"
#include "core/formats/limits.h"
#include "core/formats/matlab/table_builder.h"
#include "core/formats/text.h"

namespace gridsplit::matlab {

const BinaryOperator* Evaluator::nextOperator(Blanks blanks) {
    scanner_.skipBlanks();
    const bool sign = scanner_.peek() == '+' || scanner_.peek() == '-';
    if (sign && blanks == Blanks::Separate && scanner_.followsBlank() && !isBlank(scanner_.peek(1))) {
        return nullptr;
    }
    for (const BinaryOperator& operation : binaryOperators()) {
        if (operation.symbol[0] == scanner_.peek() && scanner_.startsWith(operation.symbol)) {
            return &operation;
        }
    }
    return nullptr;
}

Value Evaluator::climb(int leastPrecedence, Blanks blanks) {
    if (++depth_ > kMaxNesting) {
        throw Refusal(fmt::format("the expression is nested more than {} deep", kMaxNesting));
    }
    Value left = signedOperand(leastPrecedence, blanks);
    while (const BinaryOperator* operation = nextOperator(blanks)) {
        if (operation->precedence < leastPrecedence) {
            break;
        }
        scanner_.take(operation->symbol);
        const Value right = climb(operation->precedence + 1, blanks);
        if (operation->precedence != kRangePrecedence) {
            left = combine(*operation, left, right, budget_);
        } else if (scanner_.take(":")) {
            left = range(left, right, climb(kRangePrecedence + 1, blanks), budget_);
        } else {
            left = range(left, Value::ofNumber(1), right, budget_);
        }
    }
    --depth_;
    return left;
}

Value Evaluator::signedOperand(int leastPrecedence, Blanks blanks) {
    scanner_.skipBlanks();
    const char sign = scanner_.peek();
    if (sign == '-' || sign == '+' || sign == '~' || sign == '!') {
        scanner_.advance();
        std::vector<Value> arguments;
        arguments.push_back(climb(std::max(leastPrecedence, kSignPrecedence), blanks));
        const char* function = sign == '-' ? "uminus" : sign == '+' ? "uplus" : "not";
        return callFunction(function, std::move(arguments), budget_).value_or(Value());
    }
    Value value = operand(blanks);
    while (!scanner_.followsBlank() && (scanner_.take("'") || scanner_.take(".'"))) {
        value = transposed(value, budget_);
    }
    return value;
}

Value Evaluator::operand(Blanks blanks) {
    const char first = scanner_.peek();
    if (isDigit(first) || first == '.') {
        return Value::ofNumber(scanner_.takeNumber());
    }
    if (first == '\'' || first == '"') {
        return Value::ofText(scanner_.takeString());
    }
    if (first == '[' || first == '{') {
        return table(first == '[' ? ']' : '}');
    }
    if (isLetter(first)) {
        return named(blanks);
    }
    if (!scanner_.take("(")) {
        scanner_.refuse("a value");
    }
    Value value = expression();
    scanner_.expect(")");
    return value;
}

Value Evaluator::named(Blanks blanks) {
    const std::string name = scanner_.takePath();
    if (name == "end" && end_ >= 0) {
        return Value::ofNumber(end_);
    }
    if (blanks == Blanks::Ignored) {
        scanner_.skipBlanks();
    }
    const bool parenthesis = scanner_.take("(");
    const auto variable = variables_.find(name);
    if (variable == variables_.end()) {
        return call(name, parenthesis);
    }
    if (parenthesis) {
        return select(variable->second, subscripts(variable->second), budget_);
    }
    budget_.spendOn(variable->second);
    return variable->second;
}

bool Evaluator::commaFollows() {
    scanner_.skipBlanks();
    if (scanner_.take(",")) {
        return true;
    }
    scanner_.expect(")");
    return false;
}

Value Evaluator::call(const std::string& name, bool hasArguments) {
    if (!isFunction(name)) {
        throw Refusal(inQuotes(name) + (hasArguments ? " is neither a variable nor a function that Gridsplit evaluates"
                                                     : " is neither a number nor a variable that has been set"));
    }
    std::vector<Value> arguments;
    for (bool more = hasArguments; more && arguments.size() < 3; more = commaFollows()) {
        arguments.push_back(expression());
    }
    const long given = static_cast<long>(arguments.size());
    std::optional<Value> result = callFunction(name, std::move(arguments), budget_);
    if (!result) {
        throw Refusal(fmt::format("this use of {}, with {}, is not supported", name, counted(given, "argument")));
    }
    return std::move(*result);
}

Subscripts Evaluator::subscripts(const Value& table) {
    Subscripts result;
    const int outerEnd = end_;
    do {
        if (result.size() == 2) {
            throw Refusal("a table takes no more than two subscripts");
        }
        // The first subscript of a single row may be its only one, and then runs along it.
        const bool alongRow = !result.empty() || (table.rows == 1 && !scanner_.commaBeforeClosing());
        end_ = alongRow ? table.columns : table.rows;
        scanner_.skipBlanks();
        result.push_back(scanner_.take(":") ? std::nullopt : std::optional(expression()));
    } while (commaFollows());
    end_ = outerEnd;
    return result;
}

Value Evaluator::table(char closer) {
    const int opened = scanner_.line();
    scanner_.advance();
    TableBuilder builder(closer == '}', budget_);
    bool reserved = false;
    for (bool inCell = false;;) {
        scanner_.skipBlanks();
        const char next = scanner_.peek();
        if (scanner_.atEnd()) {
            throw Refusal(fmt::format("the file ends inside the table that opens on line {}", opened));
        }
        if (next == closer || next == ';' || next == '\n') {
            builder.endRow(scanner_.line());
            scanner_.advance();
            if (next == closer) {
                return builder.finish();
            }
            inCell = false;
            // Room for the whole table at once: growing it would cost more than reading it.
            if (std::vector<double>* cells = builder.plainCells(); !reserved && cells != nullptr && !cells->empty()) {
                cells->reserve(cells->size() + scanner_.cellsAhead(cells->size()));
                reserved = true;
            }
        } else if (next == ',' && inCell) {
            scanner_.advance();
            inCell = false;
        } else if (inCell && !scanner_.followsBlank()) {
            scanner_.refuse(fmt::format("the next cell or the end of the table that opens on line {}", opened));
        } else {
            if (builder.plainCells() == nullptr || !scanner_.takePlainCells(*builder.plainCells())) {
                builder.add(climb(0, Blanks::Separate));
            }
            inCell = true;
        }
    }
}

}  // namespace gridsplit::matlab
