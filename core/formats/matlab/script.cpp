#include "core/formats/matlab/script.h"

#include <fmt/core.h>

#include <algorithm>

#include "core/base/input.h"
#include "core/formats/limits.h"
#include "core/formats/matlab/constants.h"
#include "core/formats/matlab/expression.h"
#include "core/formats/text.h"

namespace gridsplit::matlab {
namespace {

bool isAmong(std::string_view word, std::initializer_list<std::string_view> words) {
    return std::find(words.begin(), words.end(), word) != words.end();
}

bool opensBlock(std::string_view word) {
    return isAmong(word, {"if", "for", "parfor", "while", "switch", "try"});
}

bool closesBlock(std::string_view word) {
    return isAmong(word, {"end", "endif", "endfor", "endwhile", "endswitch", "end_try_catch", "endfunction"});
}

class Interpreter {
public:
    explicit Interpreter(const std::string& text)
        : scanner_(text), budget_(text.size()), evaluator_(scanner_, workspace_.variables, budget_) {}

    int line() const { return scanner_.line(); }

    Workspace run() {
        skipSeparators();
        const bool isFunction = scanner_.peekName() == "function";
        if (isFunction) {
            functionLine();
        }
        for (skipSeparators(); !scanner_.atEnd(); skipSeparators()) {
            const std::string_view word = scanner_.peekName();
            if (word == "return" || (isFunction && openIfs_.empty() && word == "function")) {
                return std::move(workspace_);
            }
            if (isFunction && openIfs_.empty() && closesBlock(word)) {
                closeFunction();
                break;
            }
            statement(word);
        }
        if (!openIfs_.empty()) {
            refuseOpenIf();
        }
        return std::move(workspace_);
    }

private:
    void skipSeparators() {
        for (scanner_.skipBlanks(); atSeparator(); scanner_.skipBlanks()) {
            scanner_.advance();
        }
    }

    bool atSeparator() const { return scanner_.peek() == ';' || scanner_.peek() == ',' || scanner_.peek() == '\n'; }

    void endStatement() {
        scanner_.skipBlanks();
        if (!atSeparator() && !scanner_.atEnd()) {
            scanner_.refuse("the end of the statement");
        }
    }

    /// "a" or "[a, b, ~]"; an output that is thrown away has no name.
    std::vector<std::string> outputNames() {
        scanner_.skipBlanks();
        if (!scanner_.take("[")) {
            return {std::string(scanner_.takeName())};
        }
        std::vector<std::string> names;
        for (scanner_.skipBlanks(); !scanner_.take("]"); scanner_.skipBlanks()) {
            if (!scanner_.take(",")) {
                names.emplace_back(scanner_.take("~") ? "" : scanner_.takeName());
            }
        }
        return names;
    }

    void functionLine() {
        scanner_.takeName();
        workspace_.outputs = outputNames();
        scanner_.expect("=");
        // MATLAB goes by the file's name, so whatever stands here will do.
        for (scanner_.skipBlanks(); !scanner_.atEnd() && scanner_.peek() != '\n' && scanner_.peek() != ';';
             scanner_.skipBlanks()) {
            scanner_.advance();
        }
    }

    void closeFunction() {
        scanner_.takeName();
        skipSeparators();
        if (!scanner_.atEnd() && scanner_.peekName() != "function") {
            throw Refusal("this statement stands after the end of the function");
        }
    }

    void statement(std::string_view word) {
        if (word == "if") {
            enterIf();
        } else if (!openIfs_.empty() && (closesBlock(word) || word == "else" || word == "elseif")) {
            leaveIf();
        } else if (word == "define_constants") {
            scanner_.takeName();
            static const std::vector<NamedConstant> constants = allIndexConstants();
            for (const NamedConstant& constant : constants) {
                set(std::string(constant.name), Value::ofNumber(constant.value), line());
            }
            endStatement();
        } else if (scanner_.peek() == '[') {
            assignColumnNames();
        } else {
            assignment();
        }
    }

    /// Moves to the first branch whose condition holds, or past the block.
    void enterIf() {
        if (static_cast<int>(openIfs_.size()) == kMaxNesting) {
            throw Refusal(fmt::format("blocks are nested more than {} deep", kMaxNesting));
        }
        openIfs_.push_back(line());
        for (std::string_view word = scanner_.takeName(); !closesBlock(word); word = skipBranch()) {
            if (word == "else" || isTrue(evaluator_.expression())) {
                return;
            }
        }
        openIfs_.pop_back();
    }

    void leaveIf() {
        for (std::string_view word = scanner_.takeName(); !closesBlock(word);) {
            word = skipBranch();
        }
        openIfs_.pop_back();
    }

    /// Passes over a branch that does not run, which may hold any MATLAB, and takes the word that ends it.
    std::string_view skipBranch() {
        int blocks = 0;
        int brackets = 0;
        for (scanner_.skipBlanks(); !scanner_.atEnd(); scanner_.skipBlanks()) {
            const char next = scanner_.peek();
            if (isLetter(next)) {
                const std::string_view word = scanner_.peekName();
                const bool keyword = scanner_.takePath() == word && brackets == 0;
                if (keyword && blocks == 0 && (closesBlock(word) || word == "else" || word == "elseif")) {
                    return word;
                }
                blocks += !keyword ? 0 : opensBlock(word) ? 1 : closesBlock(word) ? -1 : 0;
            } else if (next == '"' || (next == '\'' && !scanner_.followsOperand())) {
                scanner_.takeString();
            } else {
                brackets += next == '(' || next == '[' || next == '{' ? 1 : 0;
                brackets -= next == ')' || next == ']' || next == '}' ? 1 : 0;
                scanner_.advance();
            }
        }
        refuseOpenIf();
    }

    [[noreturn]] void refuseOpenIf() const {
        throw Refusal(fmt::format("the file ends inside the \"if\" of line {}", openIfs_.back()));
    }

    void assignColumnNames() {
        const std::vector<std::string> names = outputNames();
        scanner_.expect("=");
        scanner_.skipBlanks();
        const std::string function = scanner_.takePath();
        const std::vector<NamedConstant> constants = indexConstants(function);
        if (constants.empty()) {
            throw Refusal(inQuotes(function) + " is not a function with several results that Gridsplit evaluates");
        }
        if (names.size() > constants.size()) {
            throw Refusal(fmt::format("{} has only {} results", function, constants.size()));
        }
        for (std::size_t i = 0; i < names.size(); ++i) {
            set(names[i], Value::ofNumber(constants[i].value), line());
        }
        scanner_.take("()");
        endStatement();
    }

    void assignment() {
        const int start = line();
        if (!isLetter(scanner_.peek())) {
            scanner_.refuse("a statement");
        }
        const std::string name = scanner_.takePath();
        scanner_.skipBlanks();
        const bool subscripted =
            scanner_.peek() == '(' && (workspace_.variables.contains(name) || name.find('.') != std::string::npos);
        if (subscripted) {
            scanner_.advance();
            assignPart(workspace_.variables.try_emplace(name, Value{.line = start}).first->second);
        } else if (!scanner_.take("=")) {
            throw Refusal(
                fmt::format("the statement that starts with {} is not one that Gridsplit evaluates", inQuotes(name)));
        } else if (scanner_.skipBlanks(); scanner_.peekName() == "struct") {
            scanner_.takeName();
            scanner_.take("()");
            forget(name);
        } else {
            set(name, evaluator_.expression(), start);
        }
        endStatement();
    }

    void assignPart(Value& table) {
        const Subscripts subscripts = evaluator_.subscripts(table);
        scanner_.expect("=");
        scanner_.skipBlanks();
        if (scanner_.take("[]")) {
            erase(table, subscripts, budget_);
        } else {
            assign(table, subscripts, evaluator_.expression(), budget_);
        }
    }

    /// Drops a variable with all its fields.
    void forget(const std::string& name) {
        Variables& variables = workspace_.variables;
        variables.erase(variables.lower_bound(name), variables.lower_bound(name + '/'));  // '/' follows '.'.
    }

    void set(const std::string& name, Value value, int start) {
        budget_.spend(20);
        forget(name);
        value.line = start;
        workspace_.variables.emplace(name, std::move(value));
    }

    Scanner scanner_;
    Budget budget_;
    Workspace workspace_;
    Evaluator evaluator_;
    std::vector<int> openIfs_;  ///< Their lines.
};

}  // namespace

Workspace runScript(const std::string& fileName, const std::string& text) {
    Interpreter interpreter(text);
    try {
        return interpreter.run();
    } catch (const Refusal& refusal) {
        throw InputError(fileName, interpreter.line(), refusal.what());
    }
}

}  // namespace gridsplit::matlab
