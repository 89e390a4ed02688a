#pragma once

// The frames of IEC 60870-5-104 in the monitoring direction, with the data units of IEC 60870-5-101.

#include <cstdint>
#include <optional>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

namespace gridsplit::iec104 {

/// Sequence numbers count modulo this.
inline constexpr int kSequenceSize = 1 << 15;

class MalformedFrame : public std::runtime_error {
public:
    using std::runtime_error::runtime_error;
};

enum class Control : std::uint8_t {
    StartAct = 0x07,
    StartCon = 0x0B,
    StopAct = 0x13,
    StopCon = 0x23,
    TestAct = 0x43,
    TestCon = 0x83
};

struct Frame {
    enum class Format { Information, Supervisory, Unnumbered };

    Format format = Format::Unnumbered;
    int sent = 0;      ///< N(S)
    int received = 0;  ///< N(R)
    Control control = Control::TestAct;
    std::string_view dataUnit;  ///< Within the bytes that it was taken from.
};

/// Takes the first frame off `bytes`, if it is all there. Throws MalformedFrame, after which no frame can be found.
std::optional<Frame> takeFrame(std::string_view& bytes);

struct PointValue {
    int address = 0;
    double value = 0;    ///< A normalised value lies in [−1, 1); a single or double point is 1 for on and 0 for off.
    bool isGood = true;  ///< Not invalid, blocked, out of date, overflowed or between positions.
};

struct DataUnit {
    static constexpr int kEndOfInitialisation = 70;
    static constexpr int kInterrogation = 100;
    static constexpr int kTermination = 10;  ///< A cause.

    int type = 0;
    int cause = 0;
    bool isNegative = false;
    bool isTest = false;
    int station = 0;
    std::vector<PointValue> values;  ///< Empty for a type that carries no measured value or status.
};

/// Throws MalformedFrame.
DataUnit readDataUnit(std::string_view bytes);

// All that a client which only reads ever sends.
std::string controlFrame(Control control);
std::string acknowledgement(int received);
std::string interrogation(int station, int sent, int received);

}  // namespace gridsplit::iec104
