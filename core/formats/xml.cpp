#include "core/formats/xml.h"

#include <algorithm>

#include "core/base/wording.h"
#include "core/formats/limits.h"
#include "core/formats/text.h"

namespace gridsplit {

XmlDocument::XmlDocument(InputFile file) : file_(std::move(file)) {
    if (!isPlainText(file_)) {
        file_.bytes = decodeText(file_);
    }
    std::string& text = file_.bytes;
    // A node takes some twenty times the memory of the shortest tag or attribute.
    if (text.size() > kMaxXmlNodes &&
        std::count_if(text.begin(), text.end(), [](char c) { return c == '<' || c == '='; }) > kMaxXmlNodes) {
        throw InputError(
            name(), 0, "the file has more than the limit of " + formatNumber(kMaxXmlNodes, 0) + " tags and attributes");
    }
    // Parsing in place overwrites some line ends.
    for (std::size_t end = text.find('\n'); end != std::string::npos; end = text.find('\n', end + 1)) {
        lineEnds_.push_back(static_cast<std::uint32_t>(end));
    }
    constexpr unsigned kOptions = pugi::parse_default | pugi::parse_doctype | pugi::parse_ws_pcdata_single;
    const pugi::xml_parse_result result =
        tree_.load_buffer_inplace(text.data(), text.size(), kOptions, pugi::encoding_utf8);
    if (result.status == pugi::status_out_of_memory) {
        throw std::bad_alloc();
    }
    if (!result) {
        const bool atEnd = static_cast<std::size_t>(result.offset) + 1 >= text.size();
        throw InputError(name(), lineOf(text.data() + result.offset),
                         "the XML is not well formed: " + lowerCase(result.description()) +
                             (atEnd ? "; the file may be cut short" : ""));
    }
    for (const pugi::xml_node node : tree_.children()) {
        if (node.type() == pugi::node_doctype && std::string_view(node.value()).find("<!ENTITY") != std::string::npos) {
            throw InputError(name(), lineOf(node.value()), "the file declares XML entities, which are never expanded");
        }
    }
}

int XmlDocument::lineOf(const char* text) const {
    const char* first = file_.bytes.data();
    if (std::less()(text, first) || std::less()(first + file_.bytes.size(), text)) {
        return 0;
    }
    return 1 + static_cast<int>(std::lower_bound(lineEnds_.begin(), lineEnds_.end(), text - first) - lineEnds_.begin());
}

void XmlDocument::fail(pugi::xml_node node, const std::string& cause) const {
    throw InputError(name(), lineOf(node), cause);
}

pugi::xml_node childNamed(pugi::xml_node parent, std::string_view name) {
    return parent.find_child([&](pugi::xml_node child) { return localName(child.name()) == name; });
}

std::string_view attributeNamed(pugi::xml_node node, std::string_view name) {
    return node.find_attribute([&](pugi::xml_attribute attribute) { return localName(attribute.name()) == name; })
        .value();
}

}  // namespace gridsplit
