// Fields to and from the JSON library's tree of values.

#include <fmt/core.h>

#include <nlohmann/json.hpp>

#include "core/base/fields.h"
#include "core/base/input.h"

namespace gridsplit {
namespace {

class TreeWriter final : public Fields {
public:
    TreeWriter() : Fields(false) {}

    void object(std::string_view key, const Describe& describe) override { add(key, writeJson(describe)); }

    void rows(std::string_view key, int size, const DescribeRow& describe) override {
        Json::array_t list(size);
        for (int row = 0; row < size; ++row) {
            list[row] = writeJson([&](Fields& fields) { describe(fields, row); });
        }
        add(key, std::move(list));
    }

    /// An ordered object copies its members each time that it grows, so it is made at its full size.
    Json take() {
        Json json = Json::object();
        auto& object = json.get_ref<Json::object_t&>();
        object.reserve(members_.size());
        for (auto& [key, value] : members_) {
            object.emplace_back(std::move(key), std::move(value));
        }
        return json;
    }

private:
    void member(std::string_view key, Value value) override {
        add(key, std::visit([](auto pointer) { return pointee(pointer); }, value));
    }
    static Json pointee(std::nullptr_t) { return {}; }
    static Json pointee(const auto* value) { return *value; }
    void add(std::string_view key, Json value) { members_.emplace_back(key, std::move(value)); }

    std::vector<std::pair<std::string, Json>> members_;
};

class TreeReader final : public Fields {
public:
    explicit TreeReader(const Json& object) : Fields(true), object_(object.get_ref<const Json::object_t&>()) {}

    bool has(std::string_view key) const override { return find(key) != nullptr; }
    int sizeOf(std::string_view key) const override { return has(key) ? count(listIn(*find(key))) : 0; }

    void object(std::string_view key, const Describe& describe) override {
        if (has(key) && !isNull(key)) {
            TreeReader inner(*find(key));
            describe(inner);
        }
    }

    void rows(std::string_view key, int /*size*/, const DescribeRow& describe) override {
        if (const Json* list = find(key)) {
            int row = 0;
            for (const Json& item : listIn(*list)) {
                TreeReader inner(item);
                describe(inner, row++);
            }
        }
    }

private:
    static const Json::array_t& listIn(const Json& json) { return json.get_ref<const Json::array_t&>(); }

    const Json* find(std::string_view key) const {
        for (const auto& [name, value] : object_) {
            if (name == key) {
                return &value;
            }
        }
        return nullptr;
    }

    bool isNull(std::string_view key) const override { return has(key) && find(key)->is_null(); }

    void member(std::string_view key, Value value) override {
        if (const Json* json = find(key)) {
            std::visit([&](auto pointer) { take(*json, pointer); }, value);
        }
    }

    static void take(const Json& /*json*/, std::nullptr_t) {}
    static void take(const Json& json, double* value) { *value = numberOrUnknown(json); }
    static void take(const Json& json, auto* value) {
        if (!json.is_null()) {
            json.get_to(*value);
        }
    }
    template <class Item>
    static void take(const Json& json, std::vector<Item>* items) {
        const Json::array_t& list = listIn(json);
        items->resize(list.size());
        for (size_t place = 0; place < list.size(); ++place) {
            take(list[place], &(*items)[place]);
        }
    }

    const Json::object_t& object_;
};

}  // namespace

Json writeJson(const Fields::Describe& describe) {
    TreeWriter writer;
    describe(writer);
    return writer.take();
}

void readJson(const Json& json, const Fields::Describe& describe) {
    try {
        TreeReader reader(json);
        describe(reader);
    } catch (const Json::exception& error) {
        throw InputError(error.what());
    }
}

void readJsonText(std::string_view text, const Fields::Describe& describe) {
    readJson(Json::parse(text, nullptr, false), describe);
}

std::string jsonText(const Json& json) {
    return withControlsEscaped(json.dump(-1, ' ', false, Json::error_handler_t::replace));
}

std::string withControlsEscaped(const std::string& text) {
    std::string escaped;
    escaped.reserve(text.size());
    for (size_t place = 0; place < text.size(); ++place) {
        const bool wide = text[place] == '\xC2' && static_cast<unsigned char>(text[place + 1]) < 0xA0;
        place += wide ? 1 : 0;
        if (wide || text[place] == '\x7F') {
            escaped += fmt::format("\\u{:04x}", static_cast<unsigned char>(text[place]));
        } else {
            escaped += text[place];
        }
    }
    return escaped;
}

std::string jsonString(std::string_view text) {
    return jsonText(text);
}

double numberOrUnknown(const Json& json) {
    return json.is_null() ? kUnknown : json.get<double>();
}

Json toJson(const Summary& summary) {
    return writeJson([&](Fields& fields) { describe(fields, forWriting(summary)); });
}

Summary summaryFromJson(const Json& json) {
    Summary summary;
    readJson(json, [&](Fields& fields) { describe(fields, summary); });
    return summary;
}

}  // namespace gridsplit
