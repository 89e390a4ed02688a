#pragma once

#include <complex>
#include <map>
#include <optional>
#include <vector>

#include "core/formats/network_builder.h"
#include "core/formats/raw/records.h"

namespace gridsplit::raw {

Sections splitText(std::string_view text, NetworkBuilder& builder);
Sections splitJson(std::string_view text, NetworkBuilder& builder);

using Risk = NetworkBuilder::Risk;

/// A winding's ratio or angle, and the factor on its impedance there.
struct CorrectionPoint {
    double at = 0;
    std::complex<double> factor;
};

/// What the readers of a file's records share.
struct Context {
    NetworkBuilder& builder;
    const Sections& sections;
    bool linesRatedByCurrent = false;
    bool transformersRatedByCurrent = false;
    std::map<int, std::vector<CorrectionPoint>> correctionTables;

    Network& network() const { return builder.network(); }
    template <class Read>
    void forEach(std::string_view section, const Read& read) const {
        const auto found = sections.byName.find(section);
        for (int index = 0; found != sections.byName.end() && index < found->second.size(); ++index) {
            read(Record(found->second, index, builder));
        }
    }
    /// The bus that a field names for regulation; none for 0, or for a bus that the case lacks.
    std::optional<int> regulatedBus(const Record& record, std::string_view name) const;
    /// Where a unit or converter at `own` is to hold `vm`, if elsewhere. PSS/E regulates only buses of type 1 and 2.
    std::optional<RemoteVoltage> remoteVoltage(const Record& record, std::string_view name, int own, double vm) const;
};

/// The first three ratings, whose names start with `prefix`.
void readRatings(const Record& record, const std::string& prefix, Branch& branch);

// Each reads all the records of its kinds.
void readLoads(Context& context);
void readShunts(Context& context);
void readGenerators(Context& context);
void readTransformers(Context& context);
/// After all the rest, since it may take the converters' Mvar from the stored solution.
void readTwoTerminalDc(Context& context);
void readVscDc(Context& context);
void readSubstations(Context& context);

}  // namespace gridsplit::raw
