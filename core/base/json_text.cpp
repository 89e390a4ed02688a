// Writes fields straight to text. A tree of values would take a third of a large run to build and free.

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <numeric>

#include "core/base/fields.h"
#include "core/base/parallel.h"

namespace gridsplit {
namespace {

class TextWriter final : public Fields {
public:
    explicit TextWriter(std::string& text) : Fields(false), text_(text) {}

    template <class DescribeObject>
    void putObject(const DescribeObject& describe) {
        text_ += '{';
        describe();
        close('}');
    }

    void object(std::string_view key, const Describe& describe) override {
        putKey(key);
        putObject([&] { describe(*this); });
        text_ += ',';
    }

    void rows(std::string_view key, int size, const DescribeRow& describe) override {
        constexpr int kBatch = 256;
        putKey(key);
        text_ += '[';
        if (size <= kBatch) {
            putRows(0, size, describe);
        } else {
            std::vector<std::string> batches((size + kBatch - 1) / kBatch);
            parallelFor(count(batches), [&](int batch) {
                std::string own;
                TextWriter(own).putRows(batch * kBatch, std::min(size, (batch + 1) * kBatch), describe);
                batches[batch] = std::move(own);
            });
            // With room for the short fields that follow, so that they do not make it move.
            const std::size_t needed = std::transform_reduce(batches.begin(), batches.end(), text_.size(), std::plus(),
                                                             [](const std::string& batch) { return batch.size(); });
            text_.reserve(needed + needed / 8);
            for (const std::string& batch : batches) {
                text_ += batch;
            }
        }
        close(']');
        text_ += ',';
    }

private:
    void member(std::string_view key, Value value) override {
        putKey(key);
        std::visit([this](auto pointer) { putPointee(pointer); }, value);
        text_ += ',';
    }

    void putRows(int first, int end, const DescribeRow& describe) {
        for (int row = first; row < end; ++row) {
            putObject([&] { describe(*this, row); });
            text_ += ',';
        }
    }

    /// Every entry is followed by a comma, and the bracket takes the place of the last.
    void close(char bracket) {
        if (text_.back() == ',') {
            text_.pop_back();
        }
        text_ += bracket;
    }

    void putKey(std::string_view key) {
        text_ += '"';
        text_ += key;
        text_ += "\":";
    }

    void putPointee(std::nullptr_t) { text_ += "null"; }
    void putPointee(const auto* value) { put(*value); }

    void put(bool value) { text_ += value ? "true" : "false"; }
    void put(int value) { putDigits(value); }
    void put(std::int64_t value) { putDigits(value); }

    /// The shortest digits that read back as the same double, and never as a whole number.
    void put(double value) {
        const double size = std::abs(value);
        if (!std::isfinite(value)) {
            text_ += "null";
        } else if (size >= 1e15 || (size < 1e-4 && size > 0)) {
            putDigits(value, std::chars_format::scientific);
        } else {
            putDigits(value, std::chars_format::fixed);
            text_ += value == std::trunc(value) ? ".0" : "";
        }
    }

    void put(const std::string& text) {
        const auto isPlain = [](char byte) { return byte >= ' ' && byte <= '~' && byte != '"' && byte != '\\'; };
        if (std::ranges::all_of(text, isPlain)) {
            ((text_ += '"') += text) += '"';
        } else {
            text_ += jsonString(text);
        }
    }

    template <class Item>
    void put(const std::vector<Item>& items) {
        text_ += '[';
        for (const Item& item : items) {
            put(item);
            text_ += ',';
        }
        close(']');
    }

    void putDigits(auto number, auto... format) {
        std::array<char, 40> digits;
        const char* end = std::to_chars(digits.data(), digits.data() + digits.size(), number, format...).ptr;
        text_.append(digits.data(), end - digits.data());
    }

    std::string& text_;
};

}  // namespace

std::string writeJsonText(const Fields::Describe& describe) {
    std::string text;
    TextWriter writer(text);
    writer.putObject([&] { describe(writer); });
    return text;
}

}  // namespace gridsplit
