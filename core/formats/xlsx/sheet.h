#pragma once

#include <string>
#include <vector>

#include "core/formats/xlsx/number_formats.h"
#include "core/formats/xml.h"

namespace gridsplit::xlsx {

/// A shared or inline string as a CSV cell on one line: its runs joined, without phonetic hints.
std::string textCell(pugi::xml_node item);

/// `strings` are the workbook's shared strings, from textCell(). Faults are reported for the file `name`, by row.
std::string sheetAsText(const std::string& name, const XmlDocument& sheet, const std::vector<std::string>& strings,
                        const NumberFormats& formats);

}  // namespace gridsplit::xlsx
