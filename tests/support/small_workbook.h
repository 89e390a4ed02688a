#pragma once

#include <string>
#include <vector>

#include "core/formats/archive.h"

namespace gridsplit::test {

struct SheetXml {
    std::string name;
    std::string content;  ///< What stands within <worksheet>.
    bool hidden = false;
};

/// An .xlsx file of the given parts, each without its root element.
inline InputFile workbookOf(const std::vector<SheetXml>& sheets, const std::string& strings = "",
                            const std::string& styles = "", const std::string& settings = "") {
    const auto relation = [](const std::string& id, const std::string& type, const std::string& target) {
        return "<Relationship Id='" + id + "' Type='relationships/" + type + "' Target='" + target + "'/>";
    };
    std::string listed;
    std::string relations = relation("s", "sharedStrings", "strings.xml") + relation("t", "styles", "/xl/styles.xml");
    std::vector<InputFile> parts;
    for (const SheetXml& sheet : sheets) {
        const std::string id = "sheet" + std::to_string(parts.size());
        listed += "<sheet name='" + sheet.name + "' r:id='" + id + (sheet.hidden ? "' state='hidden'/>" : "'/>");
        relations += relation(id, "worksheet", id + ".xml");
        parts.push_back({"xl/" + id + ".xml", "<worksheet>" + sheet.content + "</worksheet>"});
    }
    parts.insert(
        parts.end(),
        {{"_rels/.rels", "<Relationships>" + relation("w", "officeDocument", "xl/workbook.xml") + "</Relationships>"},
         {"xl/workbook.xml", "<workbook>" + settings + "<sheets>" + listed + "</sheets></workbook>"},
         {"xl/_rels/workbook.xml.rels", "<Relationships>" + relations + "</Relationships>"},
         {"xl/strings.xml", "<sst>" + strings + "</sst>"},
         {"xl/styles.xml", "<styleSheet>" + styles + "</styleSheet>"}});
    return pack("book.xlsx", parts);
}

}  // namespace gridsplit::test
