#pragma once

#include "core/formats/matlab/operations.h"
#include "core/formats/matlab/scanner.h"
#include "core/formats/matlab/value.h"

namespace gridsplit::matlab {

/// Evaluates expressions as it reads them, by precedence climbing.
class Evaluator {
public:
    Evaluator(Scanner& scanner, const Variables& variables, Budget& budget)
        : scanner_(scanner), variables_(variables), budget_(budget) {}

    Value expression() { return climb(0, Blanks::Ignored); }
    /// The subscripts of `table` that follow an opening parenthesis, up to the closing one.
    Subscripts subscripts(const Value& table);

private:
    /// Directly inside brackets, a blank can end a cell.
    enum class Blanks { Ignored, Separate };

    Value climb(int leastPrecedence, Blanks blanks);
    const BinaryOperator* nextOperator(Blanks blanks);
    Value signedOperand(int leastPrecedence, Blanks blanks);
    Value operand(Blanks blanks);
    Value named(Blanks blanks);
    Value call(const std::string& name, bool hasArguments);
    Value table(char closer);
    bool commaFollows();

    Scanner& scanner_;
    const Variables& variables_;
    Budget& budget_;
    int depth_ = 0;
    int end_ = -1;  ///< What `end` stands for; -1 outside subscripts.
};

}  // namespace gridsplit::matlab
