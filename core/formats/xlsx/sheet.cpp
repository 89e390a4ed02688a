#include "core/formats/xlsx/sheet.h"

#include <fmt/core.h>

#include <algorithm>
#include <charconv>
#include <map>

#include "core/formats/limits.h"
#include "core/formats/text.h"
#include "core/formats/xlsx/workbook.h"

namespace gridsplit::xlsx {
namespace {

// The format's own limits.
constexpr int kMostRows = 1'048'576;
constexpr int kMostColumns = 16'384;

/// Counted from 1; 0 where the reference is none.
struct Place {
    int row = 0;
    int column = 0;
};

/// "AB12"
Place placeOf(std::string_view reference) {
    int column = 0;
    for (; !reference.empty() && isLetter(reference[0]) && column <= kMostColumns; reference.remove_prefix(1)) {
        column = 26 * column + (reference[0] & 0x1F);
    }
    const int row = wholeNumber(parseNumber(reference).value_or(0)).value_or(0);
    return row >= 1 && row <= kMostRows && column >= 1 && column <= kMostColumns ? Place{row, column} : Place{};
}

/// A workbook writes a control character as "_x000D_", and so an underscore before an x as "_x005F_".
std::string unescaped(std::string_view text) {
    constexpr std::size_t kEscapeSize = 7;
    std::string plain;
    for (; !text.empty(); text.remove_prefix(1)) {
        unsigned code = 0;
        if (text.size() >= kEscapeSize && text.starts_with("_x") && text[6] == '_' &&
            std::from_chars(text.data() + 2, text.data() + 6, code, 16).ptr == text.data() + 6 && code < 0xD800) {
            appendUtf8(plain, code);
            text.remove_prefix(kEscapeSize - 1);
        } else {
            plain += text[0];
        }
    }
    return plain;
}

std::string csvCell(std::string_view written) {
    std::string text = onOneLine(unescaped(asUtf8(written)));
    // A comment stays one; any other text that starts with the sign is quoted, so that it is not taken for one.
    if (text.find_first_of(",\"") == std::string::npos && (!text.starts_with('#') || text.starts_with("# "))) {
        return text;
    }
    std::string cell = "\"";
    for (const char c : text) {
        cell.append(c == '"' ? 2 : 1, c);
    }
    return cell + '"';
}

class SheetWriter {
public:
    SheetWriter(const std::string& name, const std::vector<std::string>& strings, const NumberFormats& formats)
        : name_(name), strings_(strings), formats_(formats) {}

    std::string write(pugi::xml_node sheet) {
        for (const pugi::xml_node merge : childNamed(sheet, "mergeCells")) {
            const std::string_view range = attributeNamed(merge, "ref");
            const Place first = placeOf(range.substr(0, range.find(':')));
            const Place last = placeOf(range.substr(range.find(':') + 1));
            if (first.row > 0 && last.row > first.row) {
                lastRowOfMerge_[{first.row, first.column}] = last.row;
            }
        }
        for (const pugi::xml_node row : childNamed(sheet, "sheetData")) {
            const int number = row.attribute("r").as_int(row_ + 1);
            if (number <= row_ || number > kMostRows) {
                fail("the sheet is damaged: its rows are out of order");
            }
            text_.append(number - row_ - 1, '\n');
            row_ = number;
            readCells(row);
            fillMergedCells();
            appendLine();
        }
        return std::move(text_);
    }

private:
    struct Merged {
        int lastRow = 0;
        std::string cell;
    };

    void readCells(pugi::xml_node row) {
        cells_.clear();
        int column = 0;
        for (const pugi::xml_node node : row) {
            if (localName(node.name()) != "c") {
                continue;
            }
            const std::string_view reference = attributeNamed(node, "r");
            const int next = reference.empty() ? column + 1 : placeOf(reference).column;
            if (next <= column || next > kMostColumns) {
                fail("the sheet is damaged: the cells of this row are out of order");
            }
            column = next;
            std::string cell = cellOf(node);
            if (const auto merge = lastRowOfMerge_.find({row_, column}); merge != lastRowOfMerge_.end()) {
                merged_[column] = {merge->second, cell};
            }
            put(column, std::move(cell));
        }
    }

    void put(int column, std::string cell) {
        if (!cell.empty()) {
            charge(cell.size());
            cells_.resize(std::max<std::size_t>(cells_.size(), column));
            cells_[column - 1] = std::move(cell);
        }
    }

    std::string cellOf(pugi::xml_node node) const {
        const std::string_view type = attributeNamed(node, "t");
        const pugi::xml_node stored = childNamed(node, "v");
        const std::string_view value = stored.child_value();
        if (type == "inlineStr") {
            return textCell(childNamed(node, "is"));
        }
        if (value.empty()) {
            const bool givesEmptyText = type == "str" && !stored.empty();
            return childNamed(node, "f").empty() || givesEmptyText ? "" : fmt::format("\"{}\"", kUncalculated);
        }
        if (type == "b") {
            return value == "0" ? "FALSE" : "TRUE";
        }
        const std::optional<double> number = parseNumber(trimmed(value));
        if (type == "s") {
            if (!number || *number < 0 || *number >= static_cast<double>(strings_.size())) {
                fail("the sheet is damaged: a cell refers to a text that the workbook lacks");
            }
            return strings_[static_cast<std::size_t>(*number)];
        }
        return number && (type.empty() || type == "n") ? formats_.text(*number, node.attribute("s").as_uint())
                                                       : csvCell(value);
    }

    void fillMergedCells() {
        if (cells_.empty()) {
            return;
        }
        std::erase_if(merged_,
                      [&](const auto& entry) { return entry.second.lastRow < row_ || entry.second.cell.empty(); });
        for (const auto& [column, merged] : merged_) {
            put(column, merged.cell);
        }
    }

    void appendLine() {
        charge(cells_.size());
        for (std::size_t column = 0; column < cells_.size(); ++column) {
            text_.append(column > 0 ? 1 : 0, ',').append(cells_[column]);
        }
        text_ += '\n';
    }

    /// Shared strings, merges and far columns let a small file stand for a huge table.
    void charge(std::size_t bytes) {
        if ((bytes_ += bytes) > kMaxFileBytes) {
            fail(fmt::format("the sheet holds more than the limit of {} MB of text", kMaxFileBytes >> 20));
        }
    }

    [[noreturn]] void fail(const std::string& cause) const { throw InputError(name_, row_, cause); }

    const std::string& name_;
    const std::vector<std::string>& strings_;
    const NumberFormats& formats_;
    std::map<std::pair<int, int>, int> lastRowOfMerge_;  ///< By its first row and column.
    std::map<int, Merged> merged_;                       ///< By column.
    std::vector<std::string> cells_;
    std::string text_;
    std::size_t bytes_ = 0;
    int row_ = 0;
};

}  // namespace

std::string textCell(pugi::xml_node item) {
    std::string text;
    for (const pugi::xml_node part : item) {
        const std::string_view name = localName(part.name());
        if (name == "t" || name == "r") {
            const pugi::xml_node run = name == "t" ? part : childNamed(part, "t");
            // The parser drops a text of blanks alone.
            const bool blank = run.first_child().empty() && attributeNamed(run, "space") == "preserve";
            text += blank ? " " : run.child_value();
        }
    }
    return csvCell(trimmed(text));
}

std::string sheetAsText(const std::string& name, const XmlDocument& sheet, const std::vector<std::string>& strings,
                        const NumberFormats& formats) {
    return SheetWriter(name, strings, formats).write(sheet.root());
}

}  // namespace gridsplit::xlsx
