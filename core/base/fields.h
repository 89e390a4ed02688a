#pragma once

#include <cstdint>
#include <functional>
#include <initializer_list>
#include <optional>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

#include "core/base/summary.h"

namespace gridsplit {

/// The members of one JSON object. A record names each of its fields once, in a function `describe(Fields&, Record&)`,
/// and is both written and read by that.
///
/// A field that the JSON lacks keeps its value, so results stored before it was added still open. A number that is not
/// finite is written as null, and null is read as kUnknown. Writing changes nothing, and may describe the items of a
/// list on several threads.
class Fields {
public:
    using Describe = std::function<void(Fields&)>;
    using DescribeRow = std::function<void(Fields&, int row)>;

    virtual ~Fields() = default;

    bool reading() const { return reading_; }
    bool writing() const { return !reading_; }
    /// Guards fields that are written only on a condition, and read wherever they are.
    bool includes(bool condition) const { return reading_ || condition; }
    /// Whether the object that is being read has this member, be it null.
    virtual bool has(std::string_view /*key*/) const { return false; }
    /// Reading throws InputError without these members.
    void require(std::initializer_list<std::string_view> keys) const;

    /// For any type that `Value` points to.
    template <class Type>
    void operator()(std::string_view key, Type& value) {
        member(key, &value);
    }
    template <class Type>
    void operator()(std::string_view key, std::optional<Type>& value) {
        if (reading_ && has(key)) {
            value = isNull(key) ? std::nullopt : std::optional(Type{});
        }
        value ? member(key, &*value) : member(key, nullptr);
    }
    /// A list or a text that is left out when empty.
    template <class List>
    void ifAny(std::string_view key, List& values) {
        if (includes(!values.empty())) {
            member(key, &values);
        }
    }
    /// Written for people and scripts, and never read: it follows from the case or from other fields.
    template <class Type>
    void show(std::string_view key, Type value) {
        if (writing()) {
            (*this)(key, value);
        }
    }
    void show(std::string_view key, std::string_view text) { show(key, std::string(text)); }
    void show(std::string_view key, const char* text) { show(key, std::string(text)); }

    /// Counted from 0 in memory and from 1 in JSON, where -1 is null.
    void index(std::string_view key, int& index);
    void indices(std::string_view key, std::vector<int>& indices);

    template <class Enum>
    void choice(std::string_view key, Enum& value, std::string_view (*name)(Enum), Enum (*named)(std::string_view)) {
        std::string text(name(value));
        member(key, &text);
        if (reading_) {
            value = named(text);
        }
    }

    virtual void object(std::string_view key, const Describe& describe) = 0;
    /// An object that is left out when there is none. Calls `describe(Fields&, Record&)`.
    template <class Record, class DescribeRecord>
    void object(std::string_view key, std::optional<Record>& record, const DescribeRecord& describe) {
        if (reading_ && has(key) && !isNull(key)) {
            record.emplace();
        }
        if (record) {
            object(key, [&](Fields& fields) { describe(fields, *record); });
        }
    }

    /// A list of objects. Calls `describe(Fields&, Item&)`, or `describe(Fields&, Item&, int row)`.
    template <class Item, class DescribeItem>
    void list(std::string_view key, std::vector<Item>& items, const DescribeItem& describe) {
        if (reading_ && has(key)) {
            items.resize(sizeOf(key));
        }
        rows(key, count(items), [&](Fields& fields, int row) {
            if constexpr (requires { describe(fields, items[row]); }) {
                describe(fields, items[row]);
            } else {
                describe(fields, items[row], row);
            }
        });
    }
    /// A list of objects whose fields lie in several vectors. `size` are written; all that there are are read, in
    /// order.
    virtual void rows(std::string_view key, int size, const DescribeRow& describe) = 0;
    /// Within rows(): one entry of `column`, which grows as it is read. An empty column is written as unknown.
    void cell(std::string_view key, std::vector<double>& column, int row);
    /// The length of a list that is being read.
    virtual int sizeOf(std::string_view /*key*/) const { return 0; }

protected:
    using Value = std::variant<std::nullptr_t, bool*, int*, std::int64_t*, double*, std::string*, std::vector<int>*,
                               std::vector<double>*, std::vector<std::string>*, std::vector<std::vector<double>>*>;

    explicit Fields(bool reading) : reading_(reading) {}

    virtual void member(std::string_view key, Value value) = 0;
    virtual bool isNull(std::string_view /*key*/) const { return false; }

private:
    bool reading_;
};

/// Compact text, in which bytes that are not UTF-8 are replaced and control characters are escaped.
std::string writeJsonText(const Fields::Describe& describe);
Json writeJson(const Fields::Describe& describe);
/// Both throw InputError where a field holds the wrong kind of value.
void readJson(const Json& json, const Fields::Describe& describe);
void readJsonText(std::string_view text, const Fields::Describe& describe);

/// The text of any value, and of a string with its quotes, in the manner of writeJsonText().
std::string jsonText(const Json& json);
std::string jsonString(std::string_view text);
/// JSON text with DEL and the controls U+0080 to U+009F escaped too, since a terminal obeys them.
std::string withControlsEscaped(const std::string& text);

/// Lets a constant record pass through its describe() to be written.
template <class Record>
Record& forWriting(const Record& record) {
    return const_cast<Record&>(record);  // NOLINT(cppcoreguidelines-pro-type-const-cast)
}

/// The fields that open every study's JSON.
void describe(Fields& fields, Summary& summary);

}  // namespace gridsplit
