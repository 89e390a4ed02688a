#include "core/formats/matlab/table_builder.h"

#include <fmt/core.h>

#include "core/base/wording.h"

namespace gridsplit::matlab {

TableBuilder::TableBuilder(bool braces, Budget& budget) : braces_(braces), budget_(budget) {
    table_.isText = braces;
}

void TableBuilder::add(Value item) {
    if (braces_ || item.isText) {
        addText(std::move(item));
        return;
    }
    if (item.size() == 0) {
        return;
    }
    if (table_.isText) {
        throw Refusal("a number stands in a table of text");
    }
    const int height = !blocks_.empty() ? blocks_[0].rows : table_.numbers.size() > table_.size() ? 1 : item.rows;
    if (item.rows != height) {
        throw Refusal("tables that stand side by side differ in height");
    }
    logicalCells_ += item.isLogical ? item.size() : 0;
    if (height == 1) {
        table_.numbers.insert(table_.numbers.end(), item.numbers.begin(), item.numbers.end());
    } else {
        blocks_.push_back(std::move(item));
    }
}

void TableBuilder::addText(Value item) {
    if (!table_.numbers.empty() || !blocks_.empty()) {
        throw Refusal("text stands in a table of numbers");
    }
    if (item.size() > 1) {
        throw Refusal("a table within a table of text is not supported");
    }
    std::string text = item.size() == 0 ? ""
                       : item.isText    ? std::move(item.texts[0])
                                        : fmt::format("{}", item.numbers[0]);
    table_.isText = true;
    if (!braces_ && table_.texts.size() > table_.size()) {
        table_.texts.back() += text;
    } else {
        table_.texts.push_back(std::move(text));
    }
}

void TableBuilder::joinBlocks() {
    for (int row = 0; row < blocks_[0].rows; ++row) {
        for (const Value& block : blocks_) {
            const auto first = block.numbers.begin() + static_cast<std::ptrdiff_t>(row) * block.columns;
            table_.numbers.insert(table_.numbers.end(), first, first + block.columns);
        }
    }
}

void TableBuilder::endRow(int line) {
    const int height = blocks_.empty() ? 1 : blocks_[0].rows;
    if (!blocks_.empty()) {
        joinBlocks();
    }
    const std::size_t cells = (table_.isText ? table_.texts.size() : table_.numbers.size()) - table_.size();
    if (cells == 0) {
        return;
    }
    const int width = static_cast<int>(cells / height);
    if (table_.rows > 0 && width != table_.columns) {
        throw Refusal(fmt::format("this row has {}, but the table's first row, on line {}, has {}",
                                  counted(width, "column"), table_.rowLines[0], table_.columns));
    }
    for (int row = 0; row < height; ++row) {
        const int written = blocks_.empty() ? 0 : blocks_[0].lineOf(row);
        table_.rowLines.push_back(written > 0 ? written : line);
    }
    blocks_.clear();
    table_.rows += height;
    table_.columns = width;
}

Value TableBuilder::finish() {
    budget_.spend(static_cast<double>(table_.size()));
    table_.isLogical = logicalCells_ > 0 && logicalCells_ == table_.size();
    return std::move(table_);
}

}  // namespace gridsplit::matlab
