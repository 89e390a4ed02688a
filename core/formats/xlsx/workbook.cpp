#include "core/formats/xlsx/workbook.h"

#include <algorithm>

#include "core/formats/files.h"
#include "core/formats/text.h"
#include "core/formats/xlsx/sheet.h"
#include "core/formats/xml.h"

namespace gridsplit {
namespace {

struct Relation {
    std::string id;
    std::string type;  ///< The last word of its address, such as "worksheet".
    std::string path;
};

/// What the part at `owner` refers to; the package itself has an empty path.
std::vector<Relation> relationsOf(const Archive& archive, const std::string& owner) {
    const std::string folder = owner.substr(0, owner.rfind('/') + 1);
    std::optional<InputFile> file = archive.read(folder + "_rels/" + owner.substr(folder.size()) + ".rels");
    std::vector<Relation> relations;
    if (file) {
        const XmlDocument xml(std::move(*file));
        for (const pugi::xml_node node : xml.root()) {
            const std::string_view type = attributeNamed(node, "Type");
            const std::string target(attributeNamed(node, "Target"));
            relations.push_back({std::string(attributeNamed(node, "Id")), std::string(type.substr(type.rfind('/') + 1)),
                                 target.starts_with('/') ? target.substr(1) : folder + target});
        }
    }
    return relations;
}

std::string pathOf(const std::vector<Relation>& relations, std::string_view type) {
    const auto found = std::ranges::find(relations, type, &Relation::type);
    return found == relations.end() ? "" : found->path;
}

}  // namespace

Workbook::Workbook(const InputFile& file) : name_(splitSheetPath(file.name).file), archive_(file) {
    constexpr std::size_t kMostSheets = 1000;
    const std::string path = pathOf(relationsOf(archive_, ""), "officeDocument");
    if (!path.ends_with("workbook.xml")) {
        throw InputError(name_, 0, "this archive is not an .xlsx workbook; save the sheet as .xlsx or CSV");
    }
    const std::vector<Relation> relations = relationsOf(archive_, path);
    const XmlDocument book(part(path));
    std::size_t listed = 0;
    for (const pugi::xml_node sheet : childNamed(book.root(), "sheets")) {
        if (++listed > kMostSheets) {
            throw InputError(name_, 0, "the workbook has more than the limit of 1,000 sheets");
        }
        const auto target = std::ranges::find(relations, attributeNamed(sheet, "id"), &Relation::id);
        if (target != relations.end() && target->type == "worksheet" &&
            std::ranges::find(sheets_, target->path, &Sheet::path) == sheets_.end()) {
            const std::string_view state = attributeNamed(sheet, "state");
            sheets_.push_back(
                {onOneLine(asUtf8(attributeNamed(sheet, "name"))), target->path, !state.empty() && state != "visible"});
        }
    }
    if (sheets_.empty()) {
        throw InputError(name_, 0, "the workbook has no worksheet");
    }
    if (const std::string strings = pathOf(relations, "sharedStrings"); !strings.empty()) {
        readStrings(strings);
    }
    const std::string_view from1904 = attributeNamed(childNamed(book.root(), "workbookPr"), "date1904");
    if (const std::string styles = pathOf(relations, "styles"); !styles.empty()) {
        formats_ = xlsx::NumberFormats(part(styles), from1904 == "1" || from1904 == "true");
    }
}

InputFile Workbook::part(const std::string& path) const {
    std::optional<InputFile> file = archive_.read(path);
    if (!file) {
        throw InputError(name_, 0, "the workbook is damaged: it lacks its part " + inQuotes(asUtf8(path)));
    }
    return std::move(*file);
}

void Workbook::readStrings(const std::string& path) {
    const XmlDocument xml(part(path));
    for (const pugi::xml_node item : xml.root()) {
        if (localName(item.name()) == "si") {
            strings_.push_back(xlsx::textCell(item));
        }
    }
}

InputFile Workbook::read(const Sheet& sheet) const {
    const std::string name = name_ + "#" + sheet.name;
    return {name, xlsx::sheetAsText(name, XmlDocument(part(sheet.path)), strings_, formats_)};
}

}  // namespace gridsplit
