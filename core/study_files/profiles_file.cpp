#include "core/schedule/profiles.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "core/base/wording.h"
#include "core/formats/lookup.h"
#include "core/formats/table.h"
#include "core/formats/text.h"
#include "core/grid/labels.h"

namespace gridsplit {
namespace {

enum { kTime, kLoadScale };

constexpr int kMaxPeriods = 10'000;
constexpr double kMaxFigure = 1e9;

std::map<int, double> areaLoads(const Network& network) {
    std::map<int, double> loads;
    for (const Bus& bus : network.buses) {
        loads[bus.area] += bus.inService() ? bus.loadMw : 0;
    }
    return loads;
}

std::string spanOfTime(std::int64_t seconds) {
    return seconds % 60 == 0 ? counted(seconds / 60, "minute") : counted(seconds, "second");
}

class ProfileReader {
public:
    ProfileReader(const InputFile& file, const Network& network)
        : table_(file, {{"time", InputColumn::Required, {"timestamp", "datetime"}}, {"load_scale"}}),
          network_(network),
          lookup_(network),
          areaLoads_(areaLoads(network)) {}

    Profiles read() {
        readTimes();
        if (table_.has(kLoadScale)) {
            profiles_.loadScale = figures(kLoadScale, 0);
        }
        for (const int column : table_.otherColumns()) {
            readColumn(column);
        }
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
        const std::vector<Timestamp> times = table_.times(kTime);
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

    std::vector<double> figures(int column, double least) const {
        std::vector<double> values;
        for (const InputRow& row : table_.rows()) {
            values.push_back(column == kLoadScale ? row.share(column) : row.number(column));
            if (values.back() < least || values.back() > kMaxFigure) {
                row.fail(fmt::format("{} is {}; it must lie from {:g} to {:g}", table_.heading(column), values.back(),
                                     least, kMaxFigure));
            }
        }
        return values;
    }

    void readColumn(int column) {
        const std::string_view heading = table_.heading(column);
        const size_t colon = heading.find(':');
        if (colon == std::string_view::npos) {
            profiles_.warnings.push_back(
                fmt::format("The profiles' column {} is ignored: it is none of load_scale, area:N, bus:N and gen:N.",
                            inQuotes(heading)));
            return;
        }
        const std::string_view kind = heading.substr(0, colon);
        const std::optional<int> number = wholeNumber(parseNumber(heading.substr(colon + 1)).value_or(0.5));
        if (number && kind == "area") {
            readArea(column, *number);
        } else if (number && kind == "bus") {
            readBus(column, *number);
        } else if (number && kind == "gen") {
            readUnit(column, *number);
        } else {
            refuse(column, "it must be area:N, bus:N or gen:N, with a whole number for N");
        }
    }

    void readArea(int column, int number) {
        const auto area = areaLoads_.find(number);
        if (area == areaLoads_.end()) {
            refuse(column, fmt::format("the case has no area {}", number));
        }
        if (std::abs(area->second) < 1e-9) {
            refuse(column, fmt::format("area {} has no load in the case to spread its MW over", number));
        }
        add(profiles_.areaLoads, column, number, -kMaxFigure);
    }

    void readBus(int column, int number) {
        const std::optional<int> bus = lookup_.bus(number);
        if (!bus) {
            refuse(column, fmt::format("the case has no bus {}", number));
        }
        add(profiles_.busLoads, column, *bus, -kMaxFigure);
        if (!network_.buses[*bus].inService()) {
            profiles_.warnings.push_back(
                fmt::format("Bus {} is out of service, so its profile is not served.", busLabel(network_, *bus)));
        }
    }

    void readUnit(int column, int number) {
        if (number < 1 || number > count(network_.generators)) {
            refuse(column, fmt::format("the case has no unit {}; it has {}", number,
                                       counted(count(network_.generators), "unit")));
        }
        add(profiles_.availability, column, number - 1, 0);
        const Generator& unit = network_.generators[number - 1];
        const std::string label = generatorLabel(network_, number - 1);
        if (!network_.isLive(unit)) {
            profiles_.warnings.push_back(fmt::format("{} is out of service, so its profile is not used.", label));
        } else if (std::ranges::max(profiles_.availability.back().mw) > unit.pMax + 1e-6) {
            profiles_.warnings.push_back(
                fmt::format("The profile of {} is cut off at its Pmax of {} MW.", label, formatNumber(unit.pMax, 1)));
        }
    }

    void add(std::vector<Profile>& list, int column, int target, double least) const {
        if (std::ranges::find(list, target, &Profile::target) != list.end()) {
            refuse(column, "it appears twice");
        }
        list.push_back({target, figures(column, least)});
    }

    [[noreturn]] void refuse(int column, const std::string& cause) const {
        table_.fail(fmt::format("column {}: {}", inQuotes(table_.heading(column)), cause));
    }

    InputTable table_;
    const Network& network_;
    NetworkLookup lookup_;
    std::map<int, double> areaLoads_;
    Profiles profiles_;
};

}  // namespace

Profiles readProfiles(const InputFile& file, const Network& network) {
    return ProfileReader(file, network).read();
}

}  // namespace gridsplit
