#include "core/formats/ucte/record.h"

#include <fmt/core.h>

#include "core/formats/text.h"

namespace gridsplit::ucte {
namespace {

/// Where a column starts, in a line whose letters may take several bytes.
std::size_t offsetOf(std::string_view line, int column) {
    std::size_t at = 0;
    for (int passed = 1; passed < column && at < line.size(); ++passed) {
        do {
            ++at;
        } while (at < line.size() && (line[at] & 0xC0) == 0x80);
    }
    return at;
}

}  // namespace

std::string_view Record::text(int first, int last) const {
    const std::string_view rest = line_.substr(offsetOf(line_, first));
    return trimmed(rest.substr(0, offsetOf(rest, last - first + 2)));
}

double Record::number(int first, int last, std::string_view what) const {
    const std::optional<double> value = parseNumber(text(first, last));
    if (!value) {
        builder_->fail(
            fmt::format("{} (columns {} to {}) is {}", what, first, last,
                        has(first, last) ? inQuotes(text(first, last)) + ", which is not a number" : "missing"));
    }
    // A figure that has slid out of its columns would be read as another.
    if (text(first - 1, first - 1).find_first_of("0123456789.-") == 0 && has(first, first)) {
        builder_->fail(fmt::format("{} does not keep to columns {} to {}", what, first, last));
    }
    return builder_->finite(*value, what);
}

double Record::number(int first, int last, std::string_view what, double ifBlank) const {
    return has(first, last) && !equalIgnoringCase(text(first, last), "nan") ? number(first, last, what) : ifBlank;
}

int Record::integer(int first, int last, std::string_view what) const {
    return builder_->whole(number(first, last, what, 0), what);
}

std::string Record::elementId() const {
    return fmt::format("{:<8} {:<8} {}", text(1, 8), text(10, 17), text(19, 19));
}

}  // namespace gridsplit::ucte
