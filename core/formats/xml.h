#pragma once

#include <cstdint>
#include <pugixml.hpp>
#include <string>
#include <string_view>
#include <vector>

#include "core/base/input.h"

namespace gridsplit {

/// An XML file, parsed in place. Nothing is ever fetched, and only XML's own five entities and character references
/// are read: a file that declares others is an InputError, as is one that is not well formed.
/// A character reference can spell what is not UTF-8, so pass text through asUtf8() before keeping it.
class XmlDocument {
public:
    explicit XmlDocument(InputFile file);
    XmlDocument(const XmlDocument&) = delete;
    XmlDocument& operator=(const XmlDocument&) = delete;

    const std::string& name() const { return file_.name; }
    pugi::xml_node root() const { return tree_.document_element(); }
    int lineOf(pugi::xml_node node) const { return lineOf(node.name()); }
    /// The line of a name or a value that the tree gave; 0 for any other text.
    int lineOf(const char* text) const;
    [[noreturn]] void fail(pugi::xml_node node, const std::string& cause) const;
    /// Frees the nodes. The names and values that they gave stay valid.
    void releaseTree() { tree_.reset(); }

private:
    InputFile file_;
    std::vector<std::uint32_t> lineEnds_;
    pugi::xml_document tree_;
};

/// "row" for "x:row".
inline std::string_view localName(std::string_view name) {
    return name.substr(name.find(':') + 1);
}
/// The first child element of that name, under any prefix; an empty node where there is none.
pugi::xml_node childNamed(pugi::xml_node parent, std::string_view name);
/// The value of the attribute of that name, under any prefix; empty where there is none.
std::string_view attributeNamed(pugi::xml_node node, std::string_view name);

}  // namespace gridsplit
