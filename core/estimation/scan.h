#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "core/base/input.h"
#include "core/grid/network.h"

namespace gridsplit {

enum class ReadingKind { Vm, Va, P, Q, Im, Ia };

constexpr bool isPower(ReadingKind kind) {
    return kind == ReadingKind::P || kind == ReadingKind::Q;
}
constexpr bool isCurrent(ReadingKind kind) {
    return kind == ReadingKind::Im || kind == ReadingKind::Ia;
}
constexpr bool isAngle(ReadingKind kind) {
    return kind == ReadingKind::Va || kind == ReadingKind::Ia;
}

/// The name in a scan file, such as "vm".
std::string_view kindName(ReadingKind kind);
/// Throws InputError for any other text.
ReadingKind kindNamed(std::string_view name);
/// "p.u.", "deg", "MW" or "Mvar".
std::string_view unitOf(ReadingKind kind);
/// The standard deviation of a reading that gives none, in its unit.
double defaultSigma(ReadingKind kind);

/// One meter's value, in the unit of its kind.
struct Reading {
    std::string id;  ///< The file's, else "line 12".
    ReadingKind kind = ReadingKind::Vm;
    int bus = 0;      ///< Where it is metered.
    int branch = -1;  ///< The branch whose flow or current leaves `bus`; -1 for a voltage or an injection.
    double value = kUnknown;
    double sigma = 1;
    int line = 0;            ///< In its file.
    bool markedBad = false;  ///< Its source gives it a quality that is not good.
};

/// Every row of the file, in its order, those that an estimate must leave out included.
struct Scan {
    std::string name;
    std::vector<Reading> readings;
    std::vector<std::string> warnings;
    std::vector<std::string> notChecked;  ///< What the file may hold and the estimate leaves out.
};

/// The other end of the branch that a reading is on.
int farBus(const Reading& reading, const Network& network);
/// Whether the reading has a value that is not marked bad, and its equipment is in service.
bool isUsable(const Reading& reading, const Network& network);
/// "MW flow at Northgate (12) towards Mill (14)"
std::string readingLabel(const Reading& reading, const Network& network);

// These two are defined in core/study_files.

/// Throws InputError for an unknown bus, branch or kind, for a sigma that is not positive, and for values that cannot
/// be in the units that the file states or implies.
Scan readScan(const InputFile& file, const Network& network);
/// The CSV text that readScan() takes.
std::string writeScan(const Scan& scan, const Network& network);

}  // namespace gridsplit
