#include <algorithm>
#include <cmath>

#include "core/feeds/iec104/session.h"
#include "tests/fuzz/harness.h"

namespace {

using namespace gridsplit;
using namespace gridsplit::iec104;

/// Whatever comes in, nothing goes out but acknowledgements, control frames and interrogations.
void checkOutput(const std::string& output) {
    std::string_view rest = output;
    while (const std::optional<Frame> frame = takeFrame(rest)) {
        require(frame->format != Frame::Format::Information ||
                    readDataUnit(frame->dataUnit).type == DataUnit::kInterrogation,
                "the client only asks");
    }
    require(rest.empty(), "the client sends whole frames");
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    const auto onValue = [](int, const PointValue& value) {
        require(!value.isGood || std::isfinite(value.value), "a good value is a number");
    };
    Session session({.k = 2, .w = 2}, {1, 2, 47}, {onValue, [](const std::string&) {}}, 0);
    std::string_view bytes(reinterpret_cast<const char*>(data), size);
    try {
        // In pieces, whose sizes and pauses come from the bytes themselves.
        for (double now = 0; !bytes.empty();) {
            const auto last = static_cast<unsigned char>(bytes.back());
            const size_t piece = std::min<size_t>(bytes.size(), 1 + (last + bytes.size()) % 40);
            session.receive(bytes.substr(0, piece), now += last / 64.0);
            bytes.remove_prefix(piece);
            checkOutput(session.takeOutput());
        }
    } catch (const LinkFailure&) {
        return 0;
    }
    return 0;
}
