#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "core/base/input.h"
#include "core/base/quoting.h"

namespace gridsplit {

/// Refuses a file of more than kMaxFileBytes.
void checkFileSize(const std::string& name, std::uintmax_t bytes);
/// The file as UTF-8 without a mark, each line ended by "\n" alone, and with blanks for no-break spaces.
/// Reads UTF-8, UTF-16, UTF-32 and Windows-1252.
/// An empty, binary or oversized file is an InputError.
std::string decodeText(const InputFile& file);
/// Whether decodeText would give the bytes back as they are, so that a large file need not be copied.
bool isPlainText(const InputFile& file);
/// The bytes as they are where they are valid UTF-8, else read as Windows-1252.
std::string asUtf8(std::string_view bytes);
void appendUtf8(std::string& text, char32_t code);

// These know ASCII letters and digits only, so that no locale changes them.
constexpr bool isDigit(char c) {
    return c >= '0' && c <= '9';
}
constexpr bool isLetter(char c) {
    return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z');
}
constexpr bool isBlank(char c) {
    return c == ' ' || c == '\t';
}
std::string lowerCase(std::string_view text);
bool equalIgnoringCase(std::string_view one, std::string_view other);

/// Without the blanks at its ends, no-break and zero-width spaces included.
std::string_view trimmed(std::string_view text);
/// Takes the first line, and its line end, off `text`.
std::string_view takeLine(std::string_view& text);

/// Reads the finite number that starts at `first`, under every locale. Returns its end, or null where there is none.
const char* scanNumber(const char* first, const char* last, double& value);
/// The whole text as a finite number with a decimal point, under every locale.
std::optional<double> parseNumber(std::string_view text);
/// The value as an int, if it is one.
std::optional<int> wholeNumber(double value);

}  // namespace gridsplit
