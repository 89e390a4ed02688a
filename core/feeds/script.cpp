#include "core/feeds/script.h"

#include <fmt/core.h>

#include <algorithm>
#include <limits>

#include "core/formats/element_columns.h"

namespace gridsplit {
namespace {

using Kind = Script::Event::Kind;

enum { kEvent, kFirst, kLast, kBus, kToBus, kCircuit, kRow, kSize };

constexpr int kLongestReplay = 1000;

void place(const InputRow& row, const Network& network, const NetworkLookup& lookup, Script::Event& event) {
    if (event.kind == Kind::Replay || event.kind == Kind::Scale) {
        return;
    }
    event.bus = lookup.bus(row, kBus);
    if (event.kind == Kind::UnitTrip) {
        event.element = elementAt(row, kBus, Subject::Kind::Generator, network, lookup);
    } else if (event.kind == Kind::Trip || (event.kind == Kind::Meter && row.has(kToBus))) {
        event.element = elementAt(row, kBus, Subject::Kind::Branch, network, lookup);
    }
}

}  // namespace

Script readScript(const InputFile& file, const Network& network) {
    const InputTable table(file,
                           {{"event", InputColumn::Required},
                            {"first_scan", InputColumn::Required},
                            {"last_scan"},
                            {"bus"},
                            {"to_bus"},
                            {"circuit"},
                            {"row"},
                            {"size"}},
                           {"event"});
    const NetworkLookup lookup(network);
    Script script;
    for (const InputRow& row : table.rows()) {
        Script::Event& event = script.events.emplace_back(Script::Event{
            static_cast<Kind>(row.choice(kEvent, {"trip", "unit_trip", "load_step", "attack", "voltage_attack", "creep",
                                                  "meter", "replay", "scale"})),
            row.integer(kFirst), row.integer(kLast, std::numeric_limits<int>::max())});
        if (event.firstScan < 1 || event.lastScan < event.firstScan) {
            row.fail("scans count from 1, and last_scan cannot come before first_scan");
        }
        place(row, network, lookup, event);
        event.size = event.kind == Kind::Trip || event.kind == Kind::UnitTrip ? 0 : row.number(kSize);
        if (event.kind == Kind::Replay &&
            !(event.size >= 1 && event.size <= std::min(event.firstScan - 1, kLongestReplay))) {
            row.fail(fmt::format("a replay goes back by 1 to {} scans, and not to before the first", kLongestReplay));
        }
        if ((event.kind == Kind::Creep && !row.has(kLast)) || (event.kind == Kind::Scale && !(event.size > 0))) {
            row.fail(event.kind == Kind::Creep ? "a creep needs a last_scan" : "a scale must be above 0");
        }
        script.scans = std::max(script.scans, row.integer(kLast, event.firstScan));
    }
    std::ranges::stable_sort(script.events, {}, &Script::Event::firstScan);
    return script;
}

}  // namespace gridsplit
