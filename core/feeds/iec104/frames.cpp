#include "core/feeds/iec104/frames.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>

namespace gridsplit::iec104 {
namespace {

constexpr int kStart = 0x68;
constexpr int kControlBytes = 4;
constexpr int kLongestFrame = 253;
constexpr size_t kUnitHeaderBytes = 6;
constexpr size_t kAddressBytes = 3;
constexpr std::uint32_t kInvalid = 0x80;
constexpr std::uint32_t kNotTopical = 0x40;
constexpr std::uint32_t kBlocked = 0x10;
constexpr std::uint32_t kOverflow = 0x01;

enum class Element { Single, Double, Normalised, Scaled, Float };

struct Layout {
    int type;
    Element element;
    size_t bytes;  ///< With its quality and any time tag.
};

constexpr std::array<Layout, 16> kLayouts = {{
    {1, Element::Single, 1},
    {2, Element::Single, 4},
    {30, Element::Single, 8},
    {3, Element::Double, 1},
    {4, Element::Double, 4},
    {31, Element::Double, 8},
    {9, Element::Normalised, 3},
    {10, Element::Normalised, 6},
    {34, Element::Normalised, 10},
    {21, Element::Normalised, 2},
    {11, Element::Scaled, 3},
    {12, Element::Scaled, 6},
    {35, Element::Scaled, 10},
    {13, Element::Float, 5},
    {14, Element::Float, 8},
    {36, Element::Float, 12},
}};

/// Least significant byte first. Bytes beyond the end count as 0.
std::uint32_t numberAt(std::string_view bytes, size_t first, size_t size = 1) {
    std::uint32_t number = 0;
    for (size_t at = std::min(first + size, bytes.size()); at > first; --at) {
        number = (number << 8) | static_cast<unsigned char>(bytes[at - 1]);
    }
    return number;
}

PointValue valueOf(int address, Element element, std::string_view bytes) {
    constexpr std::uint32_t kUnusable = kInvalid | kNotTopical | kBlocked;
    if (element == Element::Single || element == Element::Double) {
        const std::uint32_t status = numberAt(bytes, 0);
        const std::uint32_t position = element == Element::Single ? 1 + (status & 1) : status & 3;
        return {address, position == 2 ? 1.0 : 0.0, (status & kUnusable) == 0 && (position == 1 || position == 2)};
    }
    const size_t size = element == Element::Float ? 4 : 2;
    const std::uint32_t raw = numberAt(bytes, 0, size);
    const double value = element == Element::Float
                             ? std::bit_cast<float>(raw)
                             : static_cast<std::int16_t>(raw) / (element == Element::Normalised ? 32768.0 : 1.0);
    return {address, value, (numberAt(bytes, size) & (kUnusable | kOverflow)) == 0 && std::isfinite(value)};
}

std::string frameOf(std::initializer_list<int> body) {
    std::string frame{static_cast<char>(kStart), static_cast<char>(body.size())};
    for (const int byte : body) {
        frame += static_cast<char>(byte);
    }
    return frame;
}

}  // namespace

std::optional<Frame> takeFrame(std::string_view& bytes) {
    if (!bytes.empty() && numberAt(bytes, 0) != kStart) {
        throw MalformedFrame(fmt::format("a frame starts with byte 0x{:02X}, and not 0x68", numberAt(bytes, 0)));
    }
    const size_t length = numberAt(bytes, 1);
    if (bytes.size() >= 2 && (length < kControlBytes || length > kLongestFrame)) {
        throw MalformedFrame(fmt::format("a frame claims a length of {}, outside 4 to 253", length));
    }
    if (bytes.size() < 2 + std::max<size_t>(length, kControlBytes)) {
        return std::nullopt;
    }
    const std::uint32_t first = numberAt(bytes, 2);
    const Frame frame{(first & 1) == 0   ? Frame::Format::Information
                      : (first & 2) == 0 ? Frame::Format::Supervisory
                                         : Frame::Format::Unnumbered,
                      static_cast<int>(numberAt(bytes, 2, 2) >> 1), static_cast<int>(numberAt(bytes, 4, 2) >> 1),
                      static_cast<Control>(first), bytes.substr(2 + kControlBytes, length - kControlBytes)};
    if (frame.format != Frame::Format::Information && !frame.dataUnit.empty()) {
        throw MalformedFrame("a control frame carries data");
    }
    if (frame.format == Frame::Format::Unnumbered && std::popcount(first >> 2) != 1) {
        throw MalformedFrame(fmt::format("a control frame has the unknown function 0x{:02X}", first));
    }
    bytes.remove_prefix(2 + length);
    return frame;
}

DataUnit readDataUnit(std::string_view bytes) {
    if (bytes.size() < kUnitHeaderBytes) {
        throw MalformedFrame(fmt::format("a data unit has {} bytes, too few for its header", bytes.size()));
    }
    const std::uint32_t cause = numberAt(bytes, 2);
    DataUnit unit{static_cast<int>(numberAt(bytes, 0)), static_cast<int>(cause & 0x3F), (cause & 0x40) != 0,
                  (cause & 0x80) != 0, static_cast<int>(numberAt(bytes, 4, 2))};
    const auto* layout = std::ranges::find(kLayouts, unit.type, &Layout::type);
    if (layout == kLayouts.end()) {
        return unit;
    }
    const size_t objects = numberAt(bytes, 1) & 0x7F;
    const bool isSequence = (numberAt(bytes, 1) & 0x80) != 0;
    const size_t needed =
        objects * layout->bytes + (isSequence ? std::min<size_t>(objects, 1) : objects) * kAddressBytes;
    bytes.remove_prefix(kUnitHeaderBytes);
    if (bytes.size() != needed) {
        throw MalformedFrame(fmt::format("a data unit of type {} counts {} objects, which take {} bytes, but it has {}",
                                         unit.type, objects, needed, bytes.size()));
    }
    int address = 0;
    for (size_t object = 0; object < objects; ++object, ++address) {
        if (object == 0 || !isSequence) {
            address = static_cast<int>(numberAt(bytes, 0, kAddressBytes));
            bytes.remove_prefix(kAddressBytes);
        }
        unit.values.push_back(valueOf(address, layout->element, bytes.substr(0, layout->bytes)));
        bytes.remove_prefix(layout->bytes);
    }
    return unit;
}

std::string controlFrame(Control control) {
    return frameOf({static_cast<int>(control), 0, 0, 0});
}

std::string acknowledgement(int received) {
    return frameOf({1, 0, received << 1, received >> 7});
}

std::string interrogation(int station, int sent, int received) {
    constexpr int kActivation = 6;
    constexpr int kWholeStation = 20;
    return frameOf({sent << 1, sent >> 7, received << 1, received >> 7, DataUnit::kInterrogation, 1, kActivation, 0,
                    station, station >> 8, 0, 0, 0, kWholeStation});
}

}  // namespace gridsplit::iec104
