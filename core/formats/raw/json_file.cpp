// Splits a RAWX file into its sections: {"network": {NAME: {"fields": [...], "data": [[...], ...]}}}.
// A table of one record, such as "caseid", has that record as its data.

#include <algorithm>
#include <istream>
#include <nlohmann/json.hpp>

#include "core/formats/limits.h"
#include "core/formats/raw/sections.h"
#include "core/formats/text.h"

namespace gridsplit::raw {
namespace {

/// The text as a stream that knows its line.
class Source : public std::streambuf {
public:
    explicit Source(std::string_view text) : counted_(text.data()) {
        char* first = const_cast<char*>(text.data());  // Only read.
        setg(first, first, first + text.size());
    }
    int line() {
        line_ += static_cast<int>(std::count(counted_, static_cast<const char*>(gptr()), '\n'));
        counted_ = gptr();
        return line_;
    }
    bool atEnd() const { return gptr() == egptr(); }

private:
    const char* counted_;
    int line_ = 1;
};

class Splitter : public nlohmann::json::json_sax_t {
public:
    Splitter(Source& source, NetworkBuilder& builder) : source_(source), builder_(builder) {}
    Sections take() { return std::move(sections_); }

    bool null() override { return add(""); }
    bool boolean(bool value) override { return add(value ? "1" : "0"); }
    bool number_integer(number_integer_t value) override { return add(std::to_string(value)); }
    bool number_unsigned(number_unsigned_t value) override { return add(std::to_string(value)); }
    bool number_float(number_float_t /*value*/, const std::string& spelt) override {
        // The parser spells the decimal point as the locale does.
        std::string text = spelt;
        std::replace(text.begin(), text.end(), ',', '.');
        return add(text);
    }
    bool string(std::string& text) override { return add(trimmed(text)); }
    bool binary(binary_t& /*bytes*/) override { return true; }

    bool start_object(std::size_t /*size*/) override { return open(); }
    bool end_object() override { return close(); }
    bool key(std::string& name) override {
        path_.back() = lowerCase(name);
        return true;
    }
    bool start_array(std::size_t /*size*/) override {
        row_.clear();
        rowLine_ = source_.line();
        return open();
    }
    bool end_array() override {
        if (inTable() && !row_.empty()) {
            keepRow();
        }
        row_.clear();
        return close();
    }
    bool parse_error(std::size_t /*position*/, const std::string& token,
                     const nlohmann::json::exception& /*error*/) override {
        builder_.moveTo(source_.line());
        builder_.fail(source_.atEnd() ? "the JSON ends early; the file may be cut short"
                                      : "the JSON is not valid near " + inQuotes(asUtf8(token)));
    }

private:
    bool inTable() const { return path_.size() >= 4 && path_[0] == "network"; }

    bool open() {
        if (count(path_) >= kMaxNesting) {
            builder_.moveTo(source_.line());
            builder_.fail("brackets are nested deeper than the limit of " + std::to_string(kMaxNesting));
        }
        path_.emplace_back();
        return true;
    }

    bool close() {
        path_.pop_back();
        return true;
    }

    std::string_view keep(std::string_view text) {
        constexpr std::size_t kChunk = 1 << 16;
        auto& texts = sections_.texts;
        if (texts.empty() || texts.back().size() + text.size() > texts.back().capacity()) {
            texts.emplace_back().reserve(std::max(kChunk, text.size()));
        }
        return std::string_view(texts.back().append(text)).substr(texts.back().size() - text.size());
    }

    bool add(std::string_view text) {
        if (inTable()) {
            row_.push_back(keep(text));
        }
        return true;
    }

    void keepRow() {
        const auto found = sections_.byName.find(path_[1]);
        Section& section = found != sections_.byName.end() ? found->second : sections_.byName[keep(path_[1])];
        if (path_[2] == "data") {
            section.startRecord();
            section.addLine(rowLine_, row_);
        } else if (path_[2] == "fields") {
            for (int field = 0; field < count(row_); ++field) {
                const std::string name = lowerCase(row_[field]);
                // RAW calls rpu, xpu and bpu R, X and B.
                section.name(keep(name.size() == 3 && name.ends_with("pu") ? name.substr(0, 1) : name), {0, field});
            }
        }
    }

    Source& source_;
    NetworkBuilder& builder_;
    Sections sections_;
    std::vector<std::string> path_;  ///< The present key in each open object; empty for a list.
    std::vector<std::string_view> row_;
    int rowLine_ = 0;
};

}  // namespace

Sections splitJson(std::string_view text, NetworkBuilder& builder) {
    Source source(text);
    std::istream stream(&source);
    Splitter splitter(source, builder);
    nlohmann::json::sax_parse(stream, static_cast<nlohmann::json::json_sax_t*>(&splitter));
    Sections sections = splitter.take();
    if (!sections.byName.contains("bus")) {
        builder.moveTo(0);
        builder.fail("this is not a PSS/E RAWX case: it has no table network.bus");
    }
    return sections;
}

}  // namespace gridsplit::raw
