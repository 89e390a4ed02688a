#include <fmt/core.h>

#include <algorithm>
#include <nlohmann/json.hpp>

#include "core/admm/canonical_fields.h"
#include "core/admm/dense_block.h"

namespace gridsplit {
namespace {

constexpr int kDeepestNesting = 16;
constexpr int kMostBlockColumns = 5000;  // A block holds dense matrices of this order.

/// Reads one JSON object, naming it in each complaint.
class ObjectReader {
public:
    ObjectReader(const Json& object, const std::string& file, std::string place,
                 std::initializer_list<std::string_view> known)
        : object_(object), file_(file), place_(std::move(place)) {
        if (!object.is_object()) {
            fail("must be an object");
        }
        for (const auto& field : object.items()) {
            if (std::find(known.begin(), known.end(), field.key()) == known.end()) {
                fail(fmt::format("has the unknown field '{}'", field.key()));
            }
        }
    }

    [[noreturn]] void fail(const std::string& cause) const { throw InputError(file_, 0, place_ + " " + cause); }

    const Json& list(const std::string& name) const {
        if (!object_.contains(name) || !object_[name].is_array() || object_[name].empty()) {
            fail(fmt::format("needs '{}', a list that is not empty", name));
        }
        return object_[name];
    }

    /// A null stands for `forNull` where that is given.
    std::vector<double> numbers(const Json& list, const std::string& name, size_t size,
                                double forNull = kUnknown) const {
        if (!list.is_array() || list.size() != size) {
            fail(fmt::format("needs a list of {} numbers in {}", size, name));
        }
        std::vector<double> values;
        for (const Json& cell : list) {
            values.push_back(cell.is_number() ? cell.get<double>() : cell.is_null() ? forNull : kUnknown);
            if (std::isnan(values.back())) {
                fail(fmt::format("has something other than a number at place {} of {}", values.size(), name));
            }
        }
        return values;
    }

    /// One number serves for every variable.
    std::vector<double> optionalVector(const std::string& name, size_t size, double forNull = kUnknown) const {
        if (!object_.contains(name)) {
            return {};
        }
        const Json& value = object_[name];
        return value.is_number() ? std::vector(size, value.get<double>())
                                 : numbers(value, "'" + name + "'", size, forNull);
    }

    std::vector<std::vector<double>> matrix(const std::string& name, size_t rows, size_t columns) const {
        if (list(name).size() != rows) {
            fail(fmt::format("has {} rows in '{}', but needs {}", list(name).size(), name, rows));
        }
        std::vector<std::vector<double>> values;
        for (const Json& row : list(name)) {
            values.push_back(numbers(row, fmt::format("row {} of '{}'", values.size() + 1, name), columns));
        }
        return values;
    }

private:
    const Json& object_;
    const std::string& file_;
    std::string place_;
};

CanonicalBlock readBlock(const Json& json, const std::string& file, size_t number, size_t rows) {
    const ObjectReader fields(json, file, fmt::format("block {}", number),
                              {"name", "A", "Q", "q", "l1", "lower", "upper", "start"});
    const size_t size = std::max<size_t>(fields.list("A").front().size(), 1);
    if (size > kMostBlockColumns) {
        fields.fail(fmt::format("has {} variables; the limit is {}", size, kMostBlockColumns));
    }
    CanonicalBlock block;
    block.a = fields.matrix("A", rows, size);
    if (json.contains("Q")) {
        block.quadratic = fields.matrix("Q", size, size);
        if (!admm::isConvex(block.quadratic)) {
            fields.fail("is not convex: 'Q' has a negative eigenvalue");
        }
    }
    if (json.contains("l1")) {
        block.l1 = json["l1"].is_number() ? json["l1"].get<double>() : -1;
        if (block.l1 < 0) {
            fields.fail("needs a number of 0 or more in 'l1'");
        }
    }
    block.linear = fields.optionalVector("q", size);
    block.lower = fields.optionalVector("lower", size, -kInfinity);
    block.upper = fields.optionalVector("upper", size, kInfinity);
    block.start = fields.optionalVector("start", size);
    for (size_t j = 0; j < std::min(block.lower.size(), block.upper.size()); ++j) {
        if (block.lower[j] > block.upper[j]) {
            fields.fail(fmt::format("has 'lower' above 'upper' for variable {}", j + 1));
        }
    }
    return block;
}

Json parse(const InputFile& file) {
    try {
        return Json::parse(file.bytes, [&](int depth, Json::parse_event_t, const Json&) {
            if (depth > kDeepestNesting) {
                throw InputError(file.name, 0, "lists are nested too deeply");
            }
            return true;
        });
    } catch (const Json::parse_error& error) {
        const auto end = file.bytes.begin() + static_cast<std::ptrdiff_t>(std::min(error.byte, file.bytes.size()));
        const std::string text = error.what();
        const std::string cause = text.substr(text.find(": ") + 2);
        throw InputError(file.name, 1 + static_cast<int>(std::count(file.bytes.begin(), end, '\n')),
                         "not valid JSON: " + cause.substr(0, cause.find("; last read")));
    } catch (const Json::out_of_range&) {
        throw InputError(file.name, 0, "a number is too large");
    }
}

}  // namespace

CanonicalProblem readCanonicalProblem(const InputFile& file) {
    const Json json = parse(file);
    const ObjectReader fields(json, file.name, "the problem", {"name", "description", "c", "blocks"});
    CanonicalProblem problem;
    problem.c = fields.numbers(fields.list("c"), "'c'", fields.list("c").size());
    for (const Json& block : fields.list("blocks")) {
        problem.blocks.push_back(readBlock(block, file.name, problem.blocks.size() + 1, problem.c.size()));
    }
    return problem;
}

void describe(Fields& fields, CanonicalResult& result) {
    describe(fields, result.summary);
    fields("objective", result.objective);
    fields("x", result.x);
    fields("multipliers", result.multipliers);
}

Json toJson(const CanonicalResult& result) {
    return writeJson([&](Fields& fields) { describe(fields, forWriting(result)); });
}

CanonicalResult canonicalResultFromJson(const Json& json) {
    CanonicalResult result;
    readJson(json, [&](Fields& fields) { describe(fields, result); });
    return result;
}

}  // namespace gridsplit
