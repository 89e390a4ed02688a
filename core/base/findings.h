#pragma once

#include <cstdint>
#include <string>
#include <variant>
#include <vector>

namespace gridsplit {

enum class Severity { Normal, Notice, Alarm };

/// What a table row, a chart point or a mark is about, so that a selection shows in every view.
struct Subject {
    enum class Kind { None, Bus, Branch, Generator, DcLine, Reading, Device, Interface };
    Kind kind = Kind::None;
    int index = -1;          ///< Into the network's list of that kind, or the result's for readings and devices.
    int contingency = -1;    ///< Into the result's contingencies; -1 for the intact grid.
    bool ofAcCheck = false;  ///< Then `contingency` counts those of the dispatch's AC check, and the state is in AC.

    bool operator==(const Subject&) const = default;
};

/// Empty, a whole number, a measure, or text. Text may be a user's and is never markup or a formula.
using Cell = std::variant<std::monostate, std::int64_t, double, std::string>;

struct Column {
    std::string title;
    std::string unit;
    int decimals = 1;  ///< For display; a negative value asks for that many significant digits.
};

struct Row {
    std::vector<Cell> cells;
    Subject subject;
    Severity severity = Severity::Normal;
};

/// Rows come worst first, so that a report may cut a table short.
struct Table {
    std::string id;  ///< Stable, lower case.
    std::string title;
    std::vector<Column> columns;
    std::vector<Row> rows;
    bool detail = false;  ///< Bulk data for the window and the workbook, which a printed report leaves out.
};

struct Series {
    /// A Band fills from `lower` to `values`; Stacked series pile up in their order.
    enum class Style { Line, Points, Bars, Stacked, Band };
    std::string name;
    Style style = Style::Line;
    std::vector<double> values;  ///< One for each label of the chart; NaN leaves a gap.
    std::vector<double> lower;
};

struct Chart {
    std::string id;
    std::string title;
    std::string xTitle;
    std::string yTitle;
    std::vector<std::string> labels;  ///< Evenly spaced along x.
    std::vector<Subject> subjects;    ///< Empty, or one for each label.
    std::vector<Series> series;
};

struct Figure {
    std::string label;
    std::string value;  ///< With its unit.
    Severity severity = Severity::Normal;
};

/// Trouble to show on the map, at a bus or on a branch.
struct Mark {
    Subject subject;
    Severity severity = Severity::Alarm;
    std::string meaning;  ///< For the legend, such as "Overloaded"; the same for all marks of a kind.
};

/// A result as people read it. The window, the terminal and every report format draw on this.
struct Findings {
    std::string title;
    std::string verdict;                   ///< One sentence.
    Severity severity = Severity::Normal;  ///< The verdict's level: ok, incomplete or alarm.
    std::vector<Figure> figures;
    std::vector<std::string> actions;  ///< Most urgent first, and few.
    std::vector<Mark> marks;
    std::vector<Chart> charts;
    std::vector<Table> tables;            ///< The first is the study's main table.
    std::vector<std::string> notChecked;  ///< What was left out and could hide an alarm.
};

}  // namespace gridsplit
