#include "app/cli/terminal.h"

#include <fmt/core.h>

#include <algorithm>
#include <cstdio>

#include "core/base/wording.h"
#include "core/formats/text.h"

namespace gridsplit::cli {
namespace {

constexpr size_t kMostRows = 10;
constexpr size_t kMostRemarks = 10;
constexpr size_t kWidestLine = 120;

std::string withoutControls(std::string_view bytes) {
    const std::string text = asUtf8(bytes);
    std::string shown;
    for (size_t place = 0; place < text.size(); ++place) {
        const auto byte = static_cast<unsigned char>(text[place]);
        // U+0080 to U+009F are controls too.
        const bool wideControl = byte == 0xC2 && static_cast<unsigned char>(text[place + 1]) < 0xA0;
        shown += byte < 0x20 || byte == 0x7F || wideControl ? ' ' : text[place];
        place += wideControl ? 1 : 0;
    }
    return shown;
}

size_t widthOf(std::string_view text) {
    return std::ranges::count_if(text, [](char byte) { return (byte & 0xC0) != 0x80; });
}

std::string padded(const std::string& text, size_t width, bool toTheRight) {
    const std::string blanks(width - widthOf(text), ' ');
    return toTheRight ? blanks + text : text + blanks;
}

/// The heading and the first rows, padded alike. Empty for a column that has nothing in those rows.
std::vector<std::string> columnLines(const Table& table, size_t column, size_t rows) {
    std::vector<std::string> cells{columnHeading(table.columns[column])};
    bool numeric = true;
    for (size_t row = 0; row < rows; ++row) {
        const Cell& cell = table.rows[row].cells.at(column);
        numeric = numeric && !std::holds_alternative<std::string>(cell);
        cells.push_back(formatCell(cell, table.columns[column]));
    }
    if (std::all_of(cells.begin() + 1, cells.end(), [](const std::string& cell) { return cell.empty(); })) {
        return {};
    }
    const size_t width = widthOf(std::ranges::max(cells, {}, widthOf));
    for (std::string& cell : cells) {
        cell = "  " + padded(cell, width, numeric);
    }
    return cells;
}

/// A table that is too wide goes on below, led by its first column again.
std::vector<std::string> tableLines(const Table& table, size_t rows) {
    const size_t height = rows + 1;
    std::vector<std::string> leading;
    std::vector<std::string> lines;
    for (size_t column = 0; column < table.columns.size(); ++column) {
        const std::vector<std::string> cells = columnLines(table, column, rows);
        if (leading.empty()) {
            lines = leading = cells;
        } else if (!cells.empty()) {
            // Text at the end, such as a remark, may run over.
            const bool isRemark =
                column + 1 == table.columns.size() && std::holds_alternative<std::string>(table.rows[0].cells[column]);
            const size_t width = widthOf(lines.back());
            if (!isRemark && width > widthOf(leading.front()) && width + widthOf(cells.front()) > kWidestLine) {
                lines.emplace_back();
                lines.insert(lines.end(), leading.begin(), leading.end());
            }
            for (size_t line = 0; line < height; ++line) {
                lines[lines.size() - height + line] += cells[line];
            }
        }
    }
    return lines;
}

void printRemarks(std::string_view heading, const std::vector<std::string>& remarks) {
    if (!remarks.empty()) {
        printLine();
        printLine(heading);
    }
    for (size_t place = 0; place < std::min(remarks.size(), kMostRemarks); ++place) {
        printLine("  - " + remarks[place]);
    }
    if (remarks.size() > kMostRemarks) {
        printLine(fmt::format("  and {} more, which --json lists", remarks.size() - kMostRemarks));
    }
}

void printRanks(const std::vector<RankShare>& ranks) {
    Table table{
        "ranks", "Ranks", {{"Rank"}, {"Blocks"}, {"Time", "s", 3}, {"In exchanges", "s", 3}, {"Sent", "bytes", 0}}};
    for (const RankShare& rank : ranks) {
        table.rows.push_back({{std::int64_t{count(table.rows)}, std::int64_t{rank.blocks}, rank.seconds,
                               rank.waitingSeconds, static_cast<double>(rank.bytesSent)}});
    }
    printTable(table);
}

}  // namespace

void printVerbatim(std::string_view text) {
    std::fwrite(text.data(), 1, text.size(), stdout);
}

void printLine(std::string_view text) {
    std::string line = withoutControls(text);
    line.erase(line.find_last_not_of(' ') + 1);
    printVerbatim(line + '\n');
}

void printError(std::string_view message) {
    std::fflush(stdout);
    std::fprintf(stderr, "gridsplit-cli: %s\n", withoutControls(message).c_str());
}

void printJson(const Json& json) {
    printVerbatim(jsonText(json) + '\n');
}

void printRunJson(std::string_view json, RunId id) {
    printVerbatim(json.substr(0, json.rfind('}')));
    printVerbatim(id > 0 ? fmt::format(",\"run_id\":{}}}\n", id) : "}\n");
}

void printOverview(const Findings& findings) {
    printLine(findings.verdict);
    size_t width = 0;
    for (const Figure& figure : findings.figures) {
        width = std::max(width, widthOf(figure.label));
    }
    if (width > 0) {
        printLine();
    }
    for (const Figure& figure : findings.figures) {
        printLine(fmt::format("  {}  {}", padded(figure.label, width, false), figure.value));
    }
    if (!findings.actions.empty()) {
        printVerbatim("\nActions\n");
    }
    for (const std::string& action : findings.actions) {
        printLine("  - " + action);
    }
}

void printTable(const Table& table, size_t mostRows) {
    if (table.rows.empty()) {
        return;
    }
    const size_t rows = std::min(table.rows.size(), mostRows);
    if (!table.title.empty()) {
        printLine();
        printLine(rows == table.rows.size()
                      ? table.title
                      : fmt::format("{} (first {} of {})", table.title, rows, formatNumber(count(table.rows), 0)));
    }
    std::ranges::for_each(tableLines(table, rows), printLine);
}

void printWarnings(const std::vector<std::string>& warnings) {
    printRemarks("Warnings", warnings);
}

void printRun(const Run& run) {
    const Findings findings = findingsOf(run);
    printLine(runLabel(run));
    printOverview(findings);
    // The main table, and any other that tells of trouble.
    for (const Table& table : findings.tables) {
        const bool alarming = !table.detail && !table.rows.empty() && table.rows.front().severity == Severity::Alarm;
        if (alarming || &table == &findings.tables.front()) {
            printTable(table, kMostRows);
        }
    }
    printRanks(run.ranks);
    const Summary& summary = run.summary();
    printRemarks("Not checked", findings.notChecked);
    printWarnings(summary.warnings);
    printLine();
    printLine(fmt::format("Status {}, by method {} after {} in {} s. Verdict: {}.", statusName(summary.status),
                          summary.method, counted(summary.iterations, "iteration"), formatNumber(summary.seconds, 3),
                          verdictLevelName(verdictOf(findings).level)));
}

void printComparison(const Findings& findings) {
    printLine(findings.verdict);
    for (const Table& table : findings.tables) {
        if (!table.detail) {
            printTable(table, &table == &findings.tables.front() ? table.rows.size() : kMostRows);
        }
    }
}

void finishOutput() {
    if (std::fflush(stdout) != 0 || std::ferror(stdout) != 0) {
        throw std::runtime_error("the output could not be written in full");
    }
}

}  // namespace gridsplit::cli
