// A historian's export, whose values have ids that a table of points explains.
#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <set>
#include <unordered_map>
#include <unordered_set>

#include "core/base/wording.h"
#include "core/formats/names.h"
#include "core/formats/table/quality.h"
#include "core/formats/table/time_columns.h"
#include "core/formats/text.h"
#include "core/study_files/meter_columns.h"
#include "core/study_files/scan_values.h"

namespace gridsplit {
namespace {

enum { kId, kValue, kUnit, kQuality, kFirstTime };

struct ExportTable : InputTable {
    explicit ExportTable(const InputFile& file)
        : InputTable(file,
                     TimeColumns::after({{"id", InputColumn::Optional, {"tag", "tag_name", "point", "name"}},
                                         InputColumn::inAnyUnit("value"),
                                         {"unit", InputColumn::Optional, {"units", "uom", "eng_units"}},
                                         qualityColumn()}),
                     {"scan", "measure", "reading", "export", "data"}) {}

    bool isWide() const { return !has(kId) || !has(kValue); }
};

/// "North.MW" for the heading "North.MW quality"; empty for a heading of any other form.
std::string_view idWithQuality(std::string_view heading) {
    constexpr std::string_view kGaps = " ._:/|-()[]";
    heading = heading.substr(0, heading.find_last_not_of(kGaps) + 1);
    const std::size_t gap = heading.find_last_of(kGaps);
    const std::string word = lowerCase(heading.substr(gap + 1));
    if (gap == std::string_view::npos || (word != "quality" && word != "qual" && word != "status")) {
        return {};
    }
    return heading.substr(0, heading.find_last_not_of(" ._:/|-([", gap) + 1);
}

class HistorianExport : public ScanTable {
public:
    HistorianExport(const InputFile& file, const Network& network, const PointList& points)
        : network_(network), points_(points), table_(file), rowQuality_(table_, kQuality), blank_{table_.name()} {
        if (table_.rows().empty()) {
            table_.fail("there are no values below the header");
        }
        for (int point = 0; point < count(points.points); ++point) {
            pointOfId_.emplace(foldedName(points.points[point].meter.id), point);
        }
        blank_.warnings = points.warnings;
        if (table_.isWide()) {
            matchColumns();
            scans_ = rowsByTime(TimeColumns(table_, kFirstTime).read(blank_.warnings));
        } else {
            matchTags();
            reportIgnored(table_, blank_);
            scans_ = partIntoScans(table_, kFirstTime, {kId}, blank_.warnings);
        }
    }

    int size() const override { return count(scans_); }
    std::optional<Timestamp> timeAt(int index) const override { return scans_[index].time; }

    TimedScan scanAt(int index) const override {
        std::vector<Point> points = points_.points;
        for (Point& point : points) {
            point.meter.line = 0;
        }
        for (const int position : scans_[index].rows) {
            const InputRow& row = table_.rows()[position];
            for (const Source& source : sources_) {
                take(row, source.column, splitTag(table_.writtenHeading(source.column)).unit, points[source.point]);
                points[source.point].meter.markedBad |= source.quality && !source.quality->isGood(row);
            }
            if (const std::optional<int> point = table_.isWide() ? std::nullopt : pointCalled(row.text(kId))) {
                take(row, kValue, row.has(kUnit) ? row.text(kUnit) : table_.unitText(kValue), points[*point]);
            }
        }
        TimedScan timed = assembleScan(blank_, std::move(points), network_);
        timed.time = scans_[index].time;
        return timed;
    }

private:
    /// A column of a wide export.
    struct Source {
        int point = 0;
        int column = 0;
        std::optional<QualityMarks> quality;
    };

    std::optional<int> pointCalled(std::string_view id) const {
        const auto found = pointOfId_.find(foldedName(id));
        return found == pointOfId_.end() ? std::nullopt : std::optional(found->second);
    }

    void matchColumns() {
        std::vector<int> sourceOf(points_.points.size(), -1);
        std::vector<int> others;
        for (const int column : table_.otherColumns()) {
            const std::string& heading = table_.writtenHeading(column);
            std::optional<int> point = pointCalled(heading);
            if (!point && idWithQuality(heading).empty()) {
                point = pointCalled(splitTag(heading).name);
            }
            if (!point) {
                others.push_back(column);
            } else if (sourceOf[*point] >= 0) {
                table_.fail(fmt::format("the point {} has two columns", inQuotes(points_.points[*point].meter.id)));
            } else {
                sourceOf[*point] = count(sources_);
                sources_.push_back({*point, column});
            }
        }
        std::vector<std::string> unknown;
        for (const int column : others) {
            const std::optional<int> point = pointCalled(idWithQuality(table_.writtenHeading(column)));
            if (point && sourceOf[*point] >= 0) {
                sources_[sourceOf[*point]].quality.emplace(table_, column);
            } else {
                unknown.push_back(inQuotes(table_.writtenHeading(column)));
            }
        }
        reportUnknown(!sources_.empty(), unknown, "column");
        if (table_.ignoredSheetsWarning()) {
            blank_.warnings.push_back(*table_.ignoredSheetsWarning());
        }
    }

    void matchTags() {
        std::set<std::string> unknown;
        bool anyKnown = false;
        for (const InputRow& row : table_.rows()) {
            if (pointCalled(row.text(kId))) {
                anyKnown = true;
            } else {
                unknown.insert(inQuotes(row.text(kId)));
            }
        }
        reportUnknown(anyKnown, {unknown.begin(), unknown.end()}, "tag");
    }

    void reportUnknown(bool anyKnown, const std::vector<std::string>& ids, std::string_view what) {
        if (!anyKnown) {
            table_.fail(fmt::format("no {} is an id of {}, whose first is {}", what, points_.name,
                                    inQuotes(points_.points[0].meter.id)));
        }
        if (!ids.empty()) {
            blank_.warnings.push_back(fmt::format("{} has {} that {} does not list: {}.", table_.name(),
                                                  counted(count(ids), what), points_.name, shortList(ids)));
        }
    }

    /// The point's own unit or scale comes first, so that nothing is converted twice.
    double unitSizeOf(const InputRow& row, std::string_view unitText, const Point& point) const {
        const std::optional<MeasureUnit> unit = parseUnit(unitText);
        if (point.isBreaker || !unit || std::abs(point.scale) != 1) {
            return point.unitSize;
        }
        double size = 1;
        try {
            size = unitSizeAt(point.meter, *unit, network_);
        } catch (const InputError& error) {
            row.fail(fmt::format("{} is in {}: {}", inQuotes(point.meter.id), unitText, error.cause()));
        }
        if (point.hasUnit && size != point.unitSize) {
            row.fail(fmt::format("{} is in {} here, and in another unit in {}", inQuotes(point.meter.id), unitText,
                                 points_.name));
        }
        return size;
    }

    void take(const InputRow& row, int column, std::string_view unitText, Point& point) const {
        if (point.meter.line > 0) {
            row.fail(fmt::format(
                "{} has a value for this time on line {} too. At a clock change, give each time its UTC offset",
                inQuotes(point.meter.id), point.meter.line));
        }
        point.meter.line = row.line();
        point.meter.markedBad = !rowQuality_.isGood(row);
        point.meter.value = valueIn(row, column, point.isBreaker) * point.scale * unitSizeOf(row, unitText, point);
    }

    const Network& network_;
    const PointList& points_;
    ExportTable table_;
    QualityMarks rowQuality_;
    Scan blank_;  ///< What every scan of the table starts as.
    std::unordered_map<std::string, int> pointOfId_;
    std::vector<Source> sources_;
    std::vector<RowsAtTime> scans_;
};

}  // namespace

std::unique_ptr<ScanTable> openExport(const InputFile& file, const Network& network, const PointList& points) {
    return std::make_unique<HistorianExport>(file, network, points);
}

std::vector<std::string> idsOfExport(const InputFile& file) {
    const ExportTable table(file);
    std::vector<std::string> ids;
    std::unordered_set<std::string> seen;
    const auto add = [&](std::string_view id) {
        if (!id.empty() && seen.insert(foldedName(id)).second) {
            ids.emplace_back(id);
        }
    };
    if (!table.isWide()) {
        for (const InputRow& row : table.rows()) {
            add(row.text(kId));
        }
        return ids;
    }
    std::unordered_set<std::string> tags;
    for (const int column : table.otherColumns()) {
        tags.insert(foldedName(splitTag(table.writtenHeading(column)).name));
    }
    for (const int column : table.otherColumns()) {
        if (const std::string& heading = table.writtenHeading(column);
            !tags.contains(foldedName(idWithQuality(heading)))) {
            add(heading);
        }
    }
    return ids;
}

}  // namespace gridsplit
