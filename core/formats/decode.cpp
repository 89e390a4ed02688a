#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cstring>

#include "core/formats/limits.h"
#include "core/formats/text.h"

namespace gridsplit {
namespace {

using namespace std::string_view_literals;

constexpr char32_t kReplacement = 0xFFFD;

/// Bytes 0x80 to 0x9F; the others equal their code points.
constexpr std::array<char16_t, 32> kWindows1252 = {0x20AC, 0xFFFD, 0x201A, 0x0192, 0x201E, 0x2026, 0x2020, 0x2021,
                                                   0x02C6, 0x2030, 0x0160, 0x2039, 0x0152, 0xFFFD, 0x017D, 0xFFFD,
                                                   0xFFFD, 0x2018, 0x2019, 0x201C, 0x201D, 0x2022, 0x2013, 0x2014,
                                                   0x02DC, 0x2122, 0x0161, 0x203A, 0x0153, 0xFFFD, 0x017E, 0x0178};

/// The length of the well-formed UTF-8 sequence that starts `bytes`, or 0.
std::size_t sequenceLength(std::string_view bytes) {
    const auto at = [&](std::size_t i) { return static_cast<unsigned char>(bytes[i]); };
    const unsigned lead = at(0);
    if (lead < 0x80) {
        return 1;
    }
    const std::size_t length = lead < 0xE0 ? 2 : lead < 0xF0 ? 3 : 4;
    if (lead < 0xC2 || lead > 0xF4 || length > bytes.size()) {
        return 0;
    }
    char32_t code = lead & (0xFFU >> (length + 1));
    for (std::size_t i = 1; i < length; ++i) {
        if ((at(i) & 0xC0) != 0x80) {
            return 0;
        }
        code = code << 6 | (at(i) & 0x3FU);
    }
    constexpr std::array<char32_t, 5> kLeast = {0, 0, 0x80, 0x800, 0x10000};
    const bool surrogate = code >= 0xD800 && code < 0xE000;
    return code < kLeast[length] || code > 0x10FFFF || surrogate ? 0 : length;
}

/// How many bytes at the start are well-formed UTF-8.
std::size_t validLength(std::string_view bytes) {
    std::size_t valid = 0;
    while (valid < bytes.size()) {
        // Nearly all of a file is ASCII, which is checked a word at a time.
        std::uint64_t word = 0x80;
        if (valid + sizeof word <= bytes.size()) {
            std::memcpy(&word, bytes.data() + valid, sizeof word);
        }
        const std::size_t length = (word & 0x8080808080808080) == 0 ? sizeof word : sequenceLength(bytes.substr(valid));
        if (length == 0) {
            break;
        }
        valid += length;
    }
    return valid;
}

/// UTF-16 or UTF-32, by the `width` of a unit in bytes.
std::string fromWide(std::string_view bytes, std::size_t width, bool bigEndian) {
    const auto unit = [&](std::size_t start) {
        char32_t code = 0;
        for (std::size_t i = 0; i < width; ++i) {
            code = code << 8 | static_cast<unsigned char>(bytes[start + (bigEndian ? i : width - 1 - i)]);
        }
        return code;
    };
    std::string text;
    text.reserve(bytes.size() / width);
    for (std::size_t i = 0; i + width <= bytes.size(); i += width) {
        char32_t code = unit(i);
        if (code >> 10 == 0xD800 >> 10 && i + 2 * width <= bytes.size() && unit(i + width) >> 10 == 0xDC00 >> 10) {
            i += width;
            code = 0x10000 + ((code & 0x3FF) << 10 | (unit(i) & 0x3FF));
        }
        appendUtf8(text, code);
    }
    return text;
}

std::string fromAnyEncoding(std::string_view bytes) {
    if (bytes.starts_with("\xFF\xFE\0\0"sv) || bytes.starts_with("\0\0\xFE\xFF"sv)) {
        return fromWide(bytes, 4, bytes[0] == 0);
    }
    if (bytes.starts_with("\xFF\xFE") || bytes.starts_with("\xFE\xFF")) {
        return fromWide(bytes, 2, bytes[0] == '\xFE');
    }
    // UTF-16 without a mark: these formats start in ASCII, so every other byte is zero.
    if (bytes.size() >= 4 && (bytes[0] == 0) != (bytes[1] == 0) && (bytes[2] == 0) == (bytes[0] == 0) &&
        (bytes[3] == 0) == (bytes[1] == 0)) {
        return fromWide(bytes, 2, bytes[0] == 0);
    }
    return asUtf8(bytes);
}

void unifyLineEnds(std::string& text) {
    std::size_t kept = text.find('\r');
    if (kept == std::string::npos) {
        return;
    }
    for (std::size_t i = kept; i < text.size(); ++i) {
        // "\r\r\n" comes of writing "\r\n" in text mode on Windows.
        const bool beforeNewline = text[i] == '\r' && (text[i + 1] == '\n' || text.compare(i + 1, 2, "\r\n") == 0);
        if (!beforeNewline) {
            text[kept++] = text[i] == '\r' ? '\n' : text[i];
        }
    }
    text.resize(kept);
}

}  // namespace

void appendUtf8(std::string& text, char32_t code) {
    if (code > 0x10FFFF || (code >= 0xD800 && code < 0xE000)) {
        code = kReplacement;
    }
    const int following = code < 0x80 ? 0 : code < 0x800 ? 1 : code < 0x10000 ? 2 : 3;
    constexpr std::array<char32_t, 4> kLead = {0, 0xC0, 0xE0, 0xF0};
    text += static_cast<char>(kLead[following] | code >> (6 * following));
    for (int i = following - 1; i >= 0; --i) {
        text += static_cast<char>(0x80 | (code >> (6 * i) & 0x3F));
    }
}

std::string asUtf8(std::string_view bytes) {
    // Sequence by sequence, since a file that two programs have edited may hold both encodings.
    std::string text;
    text.reserve(bytes.size());
    for (std::size_t valid = validLength(bytes); valid < bytes.size(); valid = validLength(bytes)) {
        const auto byte = static_cast<unsigned char>(bytes[valid]);
        appendUtf8(text.append(bytes.substr(0, valid)), byte < 0xA0 ? kWindows1252[byte - 0x80] : byte);
        bytes.remove_prefix(valid + 1);
    }
    text.append(bytes);
    return text;
}

void checkFileSize(const std::string& name, std::uintmax_t bytes) {
    if (bytes > kMaxFileBytes) {
        throw InputError(name, 0, fmt::format("the file is larger than the limit of {} MB", kMaxFileBytes >> 20));
    }
}

bool isPlainText(const InputFile& file) {
    const std::string_view bytes = file.bytes;
    const bool plainEnds = !bytes.empty() && bytes.size() <= kMaxFileBytes && bytes.front() > ' ' &&
                           bytes.front() <= '~' && bytes.back() != '\x1A';
    return plainEnds && bytes.find('\r') == std::string_view::npos && bytes.find('\0') == std::string_view::npos &&
           bytes.find(kNoBreakSpace) == std::string_view::npos && validLength(bytes) == bytes.size();
}

std::string decodeText(const InputFile& file) {
    checkFileSize(file.name, file.bytes.size());
    if (file.bytes.starts_with("PK\x03\x04") || file.bytes.starts_with("\xD0\xCF\x11\xE0")) {
        throw InputError(file.name, 0,
                         "this is a workbook or an archive that cannot be read here; save a sheet as CSV or as .xlsx "
                         "without a password, and unpack an archive");
    }
    if (file.bytes.starts_with("\x1F\x8B")) {
        throw InputError(file.name, 0, "the file is compressed; unpack it first");
    }
    std::string text = fromAnyEncoding(file.bytes);
    while (text.starts_with("\xEF\xBB\xBF")) {
        const std::size_t marks = std::min(text.find_first_not_of("\xEF\xBB\xBF"), text.size());
        text.erase(0, marks - marks % 3);
    }
    // Old editors end a file with Ctrl-Z, and some exports pad it with zeros.
    text.erase(text.find_last_not_of("\x1A\0"sv) + 1);
    unifyLineEnds(text);
    replaceNoBreakSpaces(text);
    if (text.find('\0') != std::string::npos) {
        throw InputError(file.name, 0, "this is not a text file");
    }
    if (text.find_first_not_of(" \t\n") == std::string::npos) {
        throw InputError(file.name, 0, "the file is empty");
    }
    return text;
}

}  // namespace gridsplit
