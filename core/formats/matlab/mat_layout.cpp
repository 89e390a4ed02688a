// A level 5 file is a header and a list of elements. An element is a type, a length and that many bytes; a matrix's
// bytes are elements in turn: its flags, its dimensions, its name, then its data or its parts.

#include "core/formats/matlab/mat_layout.h"

#include <fmt/core.h>
#include <matio.h>
#define ZLIB_CONST
#include <zlib.h>

#include <algorithm>
#include <cstdint>
#include <memory>

#include "core/formats/limits.h"
#include "core/formats/matlab/value.h"

namespace gridsplit::matlab {
namespace {

constexpr std::size_t kHeaderBytes = 128;

void require(bool sound) {
    if (!sound) {
        throw Refusal("the file is damaged or cut short");
    }
}

/// 0 for a type that holds no numbers.
double bytesPerNumber(std::uint32_t type) {
    // clang-format off
    switch (type) {
        case MAT_T_INT8: case MAT_T_UINT8: case MAT_T_UTF8: return 1;
        case MAT_T_INT16: case MAT_T_UINT16: case MAT_T_UTF16: return 2;
        case MAT_T_INT32: case MAT_T_UINT32: case MAT_T_UTF32: case MAT_T_SINGLE: return 4;
        case MAT_T_INT64: case MAT_T_UINT64: case MAT_T_DOUBLE: return 8;
        default: return 0;
    }
    // clang-format on
}

class LayoutChecker {
public:
    explicit LayoutChecker(bool littleEndian) : littleEndian_(littleEndian) {}

    void checkVariables(std::string_view rest) {
        while (!rest.empty()) {
            const Element element = take(rest);
            if (element.type == MAT_T_COMPRESSED) {
                const std::string unpacked = unpack(element.bytes);
                std::string_view inner = unpacked;
                checkMatrix(take(inner), 0);
            } else {
                checkMatrix(element, 0);
            }
        }
    }

private:
    struct Element {
        std::uint32_t type = 0;
        std::string_view bytes;
    };

    std::uint32_t wordAt(std::string_view bytes, std::size_t at) const {
        require(at + 4 <= bytes.size());
        std::uint32_t word = 0;
        for (std::size_t i = 0; i < 4; ++i) {
            word = word << 8 | static_cast<unsigned char>(bytes[at + (littleEndian_ ? 3 - i : i)]);
        }
        return word;
    }

    Element take(std::string_view& rest) const {
        // Up to four bytes are packed in with the type. Elements are padded to eight bytes, unless compressed.
        const std::uint32_t first = wordAt(rest, 0);
        const bool packed = first >> 16 != 0;
        const std::size_t start = packed ? 4 : 8;
        const std::size_t size = packed ? first >> 16 : wordAt(rest, 4);
        require(start + size <= rest.size() && (!packed || size <= 4));
        const Element element{first & 0xFFFF, rest.substr(start, size)};
        rest.remove_prefix(
            std::min(element.type == MAT_T_COMPRESSED ? start + size : (start + size + 7) / 8 * 8, rest.size()));
        return element;
    }

    std::string unpack(std::string_view packed) {
        z_stream stream{};
        stream.next_in = reinterpret_cast<const Bytef*>(packed.data());
        stream.avail_in = static_cast<uInt>(packed.size());
        require(inflateInit(&stream) == Z_OK);
        const std::unique_ptr<z_stream, decltype(&inflateEnd)> release(&stream, inflateEnd);
        std::string bytes;
        for (int status = Z_OK; status != Z_STREAM_END;) {
            constexpr uInt kChunk = 1 << 14;
            bytes.resize(stream.total_out + kChunk);
            stream.next_out = reinterpret_cast<Bytef*>(bytes.data() + stream.total_out);
            stream.avail_out = kChunk;
            status = inflate(&stream, Z_NO_FLUSH);
            require(status == Z_OK || status == Z_STREAM_END);
            spend(kChunk - stream.avail_out);
        }
        bytes.resize(stream.total_out);
        return bytes;
    }

    void spend(double bytes) {
        unpacked_ += bytes;
        if (unpacked_ > kMaxFileBytes) {
            throw Refusal(fmt::format("its variables unpack to more than the limit of {} MB", kMaxFileBytes >> 20));
        }
    }

    double takeCellCount(std::string_view& rest) const {
        const Element dimensions = take(rest);
        const std::size_t size = dimensions.bytes.size();
        require(dimensions.type == MAT_T_INT32 && size >= 8 && size <= 64 && size % 4 == 0);
        double cells = 1;
        for (std::size_t at = 0; at < size; at += 4) {
            require(wordAt(dimensions.bytes, at) <= kMaxFileBytes);
            cells *= wordAt(dimensions.bytes, at);
        }
        return cells;
    }

    double takeFieldCount(std::string_view& rest) const {
        const Element width = take(rest);
        const Element names = take(rest);
        const std::uint32_t nameBytes = wordAt(width.bytes, 0);
        require(width.type == MAT_T_INT32 && names.type == MAT_T_INT8 && nameBytes > 0 && nameBytes <= 256 &&
                names.bytes.size() % nameBytes == 0);
        return static_cast<double>(names.bytes.size()) / nameBytes;
    }

    void checkNumbers(std::string_view& rest, double cells) const {
        if (cells > 0 || !rest.empty()) {
            const Element data = take(rest);
            const double needed = cells * bytesPerNumber(data.type);
            const auto held = static_cast<double>(data.bytes.size());
            require(bytesPerNumber(data.type) > 0 && held >= needed &&
                    held <= (data.type == MAT_T_UTF8 ? 4 : 1) * needed);
        }
    }

    /// Its row numbers, column starts and values. matio would take a missing one from whatever comes next in the file.
    void checkSparse(std::string_view rest, bool isComplex) const {
        for (int part = 0; part < (isComplex ? 4 : 3); ++part) {
            require(bytesPerNumber(take(rest).type) > 0);
        }
    }

    void checkMatrix(const Element& matrix, int depth) {
        if (depth > kMaxNesting) {
            throw Refusal(fmt::format("its variables are nested more than {} deep", kMaxNesting));
        }
        constexpr double kBytesPerVariable = 64;
        spend(kBytesPerVariable);
        require(matrix.type == MAT_T_MATRIX);
        std::string_view rest = matrix.bytes;
        if (rest.empty()) {
            return;
        }
        const Element flags = take(rest);
        require(flags.type == MAT_T_UINT32 && flags.bytes.size() == 8);
        const std::uint32_t kind = wordAt(flags.bytes, 0) & 0xFF;
        require(kind >= MAT_C_CELL && kind <= MAT_C_OPAQUE);
        const double cells = kind == MAT_C_OPAQUE ? 0 : takeCellCount(rest);
        require(take(rest).type == MAT_T_INT8);
        const bool isComplex = (wordAt(flags.bytes, 0) & MAT_F_COMPLEX) != 0;
        if (kind == MAT_C_SPARSE) {
            checkSparse(rest, isComplex);
            return;
        }
        if (kind == MAT_C_CHAR || (kind >= MAT_C_DOUBLE && kind <= MAT_C_UINT64)) {
            checkNumbers(rest, cells);
            if (isComplex) {
                require(kind != MAT_C_CHAR);
                checkNumbers(rest, cells);
            }
            return;
        }
        const bool hasParts = kind == MAT_C_CELL || kind == MAT_C_STRUCT || kind == MAT_C_FUNCTION;
        const double announced = kind == MAT_C_STRUCT ? cells * takeFieldCount(rest) : cells;
        double parts = 0;
        while (!rest.empty()) {
            if (const Element element = take(rest); hasParts || element.type == MAT_T_MATRIX) {
                checkMatrix(element, depth + 1);
                ++parts;
            }
        }
        require(!hasParts || parts == announced);
    }

    bool littleEndian_;
    double unpacked_ = 0;
};

}  // namespace

void checkMatLayout(std::string_view bytes) {
    using namespace std::string_view_literals;
    const std::string_view version = bytes.size() < kHeaderBytes ? "" : bytes.substr(kHeaderBytes - 4, 4);
    if (version == "\0\1IM"sv || version == "\1\0MI"sv) {
        LayoutChecker(version.ends_with("IM")).checkVariables(bytes.substr(kHeaderBytes));
    } else if (version != "\0\2IM"sv) {
        throw Refusal("this is not a MATLAB .mat file of version 5 to 7.3");
    }
}

}  // namespace gridsplit::matlab
