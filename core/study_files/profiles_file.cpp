#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <map>
#include <set>

#include "core/base/wording.h"
#include "core/formats/lookup.h"
#include "core/formats/table/ignored.h"
#include "core/formats/table/quality.h"
#include "core/formats/table/time_columns.h"
#include "core/formats/text.h"
#include "core/grid/labels.h"
#include "core/schedule/profiles.h"

namespace gridsplit {
namespace {

enum { kLoadScale, kQuality, kFirstTime };

constexpr int kMaxPeriods = 10'000;
constexpr double kMaxFigure = 1e9;
/// What loggers write where they have no value.
constexpr std::array kGapMarks = {-9999.0, -32768.0, -99999.0, -999999.0};

struct AreaLoad {
    double net = 0;
    double gross = 0;  ///< The sum of the sizes, which exceeds that of `net` where loads have both signs.
};

std::string spanOfTime(std::int64_t seconds) {
    return seconds % 60 == 0 ? counted(seconds / 60, "minute") : counted(seconds, "second");
}

class ProfileReader {
public:
    ProfileReader(const InputFile& file, const Network& network)
        : table_(file, TimeColumns::after({InputColumn::of(Dimension::Ratio, "load_scale"), qualityColumn()}),
                 {"profile", "load", "forecast"}),
          timeColumns_(table_, kFirstTime),
          network_(network),
          lookup_(network) {
        for (const Bus& bus : network.buses) {
            areaLoads_[bus.area].net += bus.inService() ? bus.loadMw : 0;
            areaLoads_[bus.area].gross += bus.inService() ? std::abs(bus.loadMw) : 0;
        }
    }

    Profiles read() {
        readTimes();
        const QualityMarks quality(table_, kQuality);
        for (const InputRow& row : table_.rows()) {
            if (!quality.isGood(row)) {
                row.fail(fmt::format("the quality is {}, and a schedule needs good figures for every period",
                                     inQuotes(row.text(kQuality))));
            }
        }
        if (table_.has(kLoadScale)) {
            profiles_.loadScale = figures(kLoadScale, 0, 1);
        }
        std::vector<int> ignored = table_.otherColumns();
        std::erase_if(ignored, [this](int column) { return readColumn(column); });
        reportIgnored(ignored);
        return std::move(profiles_);
    }

private:
    void readTimes() {
        const std::vector<InputRow>& rows = table_.rows();
        if (rows.empty()) {
            table_.fail("there are no periods below the header");
        }
        if (count(rows) > kMaxPeriods) {
            rows[kMaxPeriods].fail(fmt::format("a schedule has at most {}", counted(kMaxPeriods, "period")));
        }
        const std::vector<Timestamp> times = timeColumns_.read(profiles_.warnings);
        const std::int64_t step = times.size() > 1 ? times[1].seconds - times[0].seconds : 3600;
        for (int t = 1; t < count(times); ++t) {
            const std::int64_t gap = times[t].seconds - times[t - 1].seconds;
            const char* hint = std::abs(gap - step) == 3600 ? ". At a clock change, give each time its UTC offset" : "";
            if (gap <= 0) {
                rows[t].fail(fmt::format("times must rise evenly, but {} does not come after {}{}", times[t].label,
                                         times[t - 1].label, hint));
            }
            if (gap != step) {
                rows[t].fail(fmt::format("times must be evenly spaced, but {} comes {} after {} and the step is {}{}",
                                         times[t].label, spanOfTime(gap), times[t - 1].label, spanOfTime(step), hint));
            }
        }
        profiles_.stepHours = static_cast<double>(step) / 3600;
        for (const Timestamp& time : times) {
            profiles_.times.push_back(time.label);
        }
        if (times.size() == 1) {
            profiles_.warnings.emplace_back("The profiles have one period, which is taken to last an hour.");
        }
    }

    std::vector<double> figures(int column, double least, double factor) const {
        std::vector<double> values;
        for (const InputRow& row : table_.rows()) {
            const double written = column == kLoadScale ? row.share(column) : row.number(column);
            if (std::ranges::find(kGapMarks, written) != kGapMarks.end()) {
                row.fail(
                    fmt::format("{} is {}, which loggers write for a missing value", table_.heading(column), written));
            }
            values.push_back(written * factor);
            if (values.back() < least || values.back() > kMaxFigure) {
                row.fail(fmt::format("{} is {}; it must lie from {:g} to {:g}", table_.heading(column), values.back(),
                                     least, kMaxFigure));
            }
        }
        return values;
    }

    /// One of the unit in MW. An energy is that of one period.
    double factorOf(int column, std::string_view unitText) const {
        const std::optional<MeasureUnit> unit = parseUnit(unitText);
        const bool isWatts = unit && lowerCase(unitText).find('w') != std::string::npos;
        if (!unitText.empty() &&
            !(isWatts && (unit->dimension == Dimension::Power || unit->dimension == Dimension::Energy))) {
            refuse(column, fmt::format("{} cannot be converted to MW", inQuotes(unitText)));
        }
        return !unit ? 1 : unit->dimension == Dimension::Energy ? unit->factor / profiles_.stepHours : unit->factor;
    }

    Found find(std::string_view kind, std::string_view name) const {
        if (kind != "area") {
            return kind == "bus" ? lookup_.busCalled(name) : lookup_.generatorCalled(name);
        }
        const std::optional<int> number = wholeNumber(parseNumber(name).value_or(kUnknown));
        return number && areaLoads_.contains(*number)
                   ? Found{number}
                   : Found{std::nullopt, number ? fmt::format("the case has no area {}", *number)
                                                : "an area is given by its whole number"};
    }

    /// False for a column that is no profile.
    bool readColumn(int column) {
        std::string_view name = table_.writtenHeading(column);
        const std::size_t colon = name.find(':');
        // RTS-GMLC's files, with their periods, head a column by an area's number or a unit's name alone.
        const bool bare = colon == std::string_view::npos;
        if (bare && !timeColumns_.byPeriod()) {
            return false;
        }
        const std::string kind = !bare                                  ? lowerCase(trimmed(name.substr(0, colon)))
                                 : parseNumber(splitHeading(name).name) ? "area"
                                                                        : "gen";
        if (kind != "area" && kind != "bus" && kind != "gen") {
            refuse(column, "it must be area:N, bus:N or gen:N, with a number or a name for N");
        }
        name = trimmed(name.substr(colon + 1));
        // A name may end like a unit, so it is tried whole first.
        SplitHeading split{name, {}};
        Found target = find(kind, name);
        if (const SplitHeading parts = splitHeading(name); !target.position && parts.name != name) {
            Found shorter = find(kind, parts.name);
            if (shorter.position || parseUnit(parts.unit)) {
                split = parts;
                target = std::move(shorter);
            }
        }
        if (!target.position) {
            if (bare && kind == "gen") {
                return false;
            }
            refuse(column, target.whyNot);
        }
        if (!taken_.emplace(kind, *target.position).second) {
            refuse(column, "it appears twice");
        }
        if (bare) {
            bareHeadings_.push_back(fmt::format("{} as {}:{}", inQuotes(name), kind, split.name));
        }
        Profile profile{*target.position,
                        figures(column, kind == "gen" ? 0 : -kMaxFigure, factorOf(column, split.unit))};
        if (kind == "area") {
            addArea(column, std::move(profile));
        } else if (kind == "bus") {
            addBus(std::move(profile));
        } else {
            addUnit(std::move(profile));
        }
        return true;
    }

    void addArea(int column, Profile profile) {
        const AreaLoad& load = areaLoads_.at(profile.target);
        if (std::abs(load.net) < 1e-9) {
            refuse(column, fmt::format("area {} has no net load in the case to spread its MW over", profile.target));
        }
        const auto turned = std::ranges::find_if(profile.mw, [&](double mw) { return mw * load.net < 0; });
        const bool bothSigns = load.gross > std::abs(load.net) * (1 + 1e-9);
        if (turned != profile.mw.end() && bothSigns) {
            table_.rows()[turned - profile.mw.begin()].fail(
                fmt::format("area {} has {} MW here and {} MW in the case. With that change of sign its loads would "
                            "become sources and its "
                            "negative loads would draw; give those buses by bus:N",
                            profile.target, *turned, formatNumber(load.net, 1)));
        }
        if (turned != profile.mw.end()) {
            profiles_.warnings.push_back(
                fmt::format("The profile of area {} has the opposite sign to its load in the case at {}.",
                            profile.target, profiles_.times[turned - profile.mw.begin()]));
        }
        // Where loads of both signs mostly cancel, a small change of the total moves each of them by much more.
        if (load.gross > 2 * std::abs(load.net)) {
            profiles_.warnings.push_back(
                fmt::format("Area {} has positive and negative loads of {} MW in all and {} MW net, so its profile "
                            "scales them by much. Give "
                            "them by bus:N.",
                            profile.target, formatNumber(load.gross, 1), formatNumber(load.net, 1)));
            profiles_.notChecked.push_back(
                fmt::format("how the load of area {} lies, as its buses have loads of both signs", profile.target));
        }
        profiles_.areaLoads.push_back(std::move(profile));
    }

    void addBus(Profile profile) {
        if (!network_.buses[profile.target].inService()) {
            const std::string label = busLabel(network_, profile.target);
            profiles_.warnings.push_back(fmt::format("Bus {} is out of service, so its profile is not served.", label));
            if (std::ranges::any_of(profile.mw, [](double mw) { return mw != 0; })) {
                profiles_.notChecked.push_back(fmt::format("the load of bus {}, which is out of service", label));
            }
        }
        profiles_.busLoads.push_back(std::move(profile));
    }

    void addUnit(Profile profile) {
        const Generator& unit = network_.generators[profile.target];
        const std::string label = generatorLabel(network_, profile.target);
        if (!network_.isLive(unit)) {
            profiles_.warnings.push_back(fmt::format("{} is out of service, so its profile is not used.", label));
        } else if (std::ranges::max(profile.mw) > unit.pMax + 1e-6) {
            profiles_.warnings.push_back(
                fmt::format("The profile of {} is cut off at its Pmax of {} MW.", label, formatNumber(unit.pMax, 1)));
        }
        profiles_.availability.push_back(std::move(profile));
    }

    /// A historian's tag for a load can be anything, so every column of numbers counts unless it is plainly none.
    void reportIgnored(std::vector<int> columns) {
        std::vector<std::string> names(columns.size());
        std::ranges::transform(columns, names.begin(),
                               [this](int column) { return inQuotes(table_.writtenHeading(column)); });
        if (!table_.has(kLoadScale) && taken_.empty()) {
            table_.fail("the header has none of load_scale, area:N, bus:N and gen:N" +
                        (names.empty() ? "" : ", only " + shortList(names)));
        }
        if (!names.empty()) {
            profiles_.warnings.push_back(
                fmt::format("The profiles' {} none of load_scale, area:N, bus:N and gen:N, and ignored: {}.",
                            names.size() > 1 ? "other columns are" : "other column is", shortList(names)));
        }
        if (!bareHeadings_.empty()) {
            profiles_.warnings.push_back(
                fmt::format("The profiles' columns are read so: {}.", shortList(bareHeadings_)));
        }
        if (table_.ignoredSheetsWarning()) {
            profiles_.warnings.push_back(*table_.ignoredSheetsWarning());
        }
        std::erase_if(columns, [this](int column) {
            return !looksLikeLoadOrPrice(table_, column) &&
                   (!table_.holdsNumbers(column) ||
                    hasWord(table_.heading(column),
                            {"temp", "temperature", "humidity", "index", "row", "id", "weekday", "week", "holiday"}));
        });
        listAsNotChecked(table_, columns, "load or output", profiles_.notChecked);
    }

    [[noreturn]] void refuse(int column, const std::string& cause) const {
        table_.fail(fmt::format("column {}: {}", inQuotes(table_.writtenHeading(column)), cause));
    }

    InputTable table_;
    TimeColumns timeColumns_;
    const Network& network_;
    NetworkLookup lookup_;
    std::map<int, AreaLoad> areaLoads_;
    std::set<std::pair<std::string, int>> taken_;  ///< The kinds and targets that have a profile.
    std::vector<std::string> bareHeadings_;
    Profiles profiles_;
};

}  // namespace

Profiles readProfiles(const InputFile& file, const Network& network) {
    return ProfileReader(file, network).read();
}

}  // namespace gridsplit
