#include "core/formats/cgmes/model.h"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "core/formats/text.h"

namespace gridsplit::cgmes {
namespace {

/// Large, and of no use to a study.
constexpr std::string_view kUnusedTypes[] = {"FullModel", "SvPowerFlow", "SvStatus", "SvSwitch", "SvInjection"};

std::string_view bareId(std::string_view reference) {
    reference.remove_prefix(reference.find('#') + 1);
    reference.remove_prefix(reference.starts_with("urn:uuid:") ? 9 : 0);
    return reference.substr(reference.starts_with('_') ? 1 : 0);
}

/// Those of the standard's namespaces, each with its colon. A vendor's extension may reuse the name of a property.
std::vector<std::string> standardPrefixes(pugi::xml_node root) {
    std::vector<std::string> prefixes = {"cim:"};
    for (const pugi::xml_attribute attribute : root.attributes()) {
        const std::string_view name = attribute.name();
        const std::string_view address = attribute.value();
        if (name.starts_with("xmlns") && (address.find("iec.ch/TC57") != std::string_view::npos ||
                                          address.find("entsoe.eu/CIM") != std::string_view::npos)) {
            prefixes.push_back(name == "xmlns" ? "" : std::string(localName(name)) + ":");
        }
    }
    return prefixes;
}

bool isStandard(std::string_view name, std::span<const std::string> prefixes) {
    return std::ranges::find(prefixes, name.substr(0, name.find(':') + 1)) != prefixes.end();
}

}  // namespace

void Model::add(InputFile file, const Header& header) {
    XmlDocument& document = files_.emplace_back(std::move(file));
    headers_.push_back(header);
    const std::vector<std::string> prefixes = standardPrefixes(document.root());
    for (const pugi::xml_node node : document.root().children()) {
        addObject(node, prefixes);
    }
    document.releaseTree();
}

void Model::addObject(pugi::xml_node node, std::span<const std::string> prefixes) {
    const std::string_view type = localName(node.name());
    if (std::ranges::find(kUnusedTypes, type) != std::end(kUnusedTypes)) {
        return;
    }
    const std::string_view ownId = attributeNamed(node, "ID");
    const std::string_view id = ownId.empty() ? attributeNamed(node, "about") : ownId;
    if (id.empty()) {
        return;
    }
    const int file = count(files_) - 1;
    const Profile profile = headers_.back().profile;
    // Ids in the SV profile are nobody's concern, and some exporters repeat them.
    const bool isState = type.starts_with("Sv");
    const int index = isState ? size() : byId_.try_emplace(bareId(id), size()).first->second;
    if (index == size()) {
        entries_.emplace_back();
    }
    Entry& entry = entries_[index];
    const bool defines = !ownId.empty() || profile <= Profile::EquipmentBoundary || profile > Profile::SteadyState ||
                         type == "TopologicalNode" || type == "DCTopologicalNode";
    if (defines && !entry.isDefined) {
        entry = {id.substr(id.starts_with('#') ? 1 : 0), type, file, entry.firstProperty, entry.steadyStateFile, true};
        byType_[type].push_back(index);
    }
    if (profile == Profile::SteadyState) {
        if (entry.steadyStateFile >= 0 && entry.steadyStateFile != file) {
            files_.back().fail(node, fmt::format("{} sets {} too; give the files of one grid at one time",
                                                 files_[entry.steadyStateFile].name(), inQuotes(asUtf8(id))));
        }
        entry.steadyStateFile = file;
    }
    std::string_view previous;
    for (const pugi::xml_node child : node.children()) {
        const std::string_view name = child.name();
        // Lists, such as an island's nodes, are never asked for, and would slow each search for a property.
        if (std::exchange(previous, name) != name && child.type() == pugi::node_element && isStandard(name, prefixes)) {
            const std::string_view resource = attributeNamed(child, "resource");
            properties_.push_back({name.substr(name.rfind('.') + 1),
                                   resource.empty() ? trimmed(child.child_value()) : resource, entry.firstProperty});
            entry.firstProperty = count(properties_) - 1;
        }
    }
}

int Model::find(std::string_view reference) const {
    const auto found = reference.empty() ? byId_.end() : byId_.find(bareId(reference));
    return found != byId_.end() && entries_[found->second].isDefined ? found->second : -1;
}

bool Model::has(Profile profile) const {
    return std::ranges::any_of(headers_,
                               [&](const Header& header) { return std::ranges::count(header.profiles, profile) > 0; });
}

std::vector<Object> Model::all(std::initializer_list<std::string_view> types) const {
    std::vector<Object> objects;
    for (const std::string_view type : types) {
        if (const auto found = byType_.find(type); found != byType_.end()) {
            for (const int index : found->second) {
                objects.emplace_back(this, index);
            }
        }
    }
    return objects;
}

int Model::countUndefined() const {
    return static_cast<int>(std::ranges::count_if(
        entries_, [](const Entry& entry) { return !entry.isDefined && entry.steadyStateFile >= 0; }));
}

Referrers::Referrers(const std::vector<Object>& objects, std::string_view property) {
    for (const Object object : objects) {
        if (const Object target = object.at(property)) {
            byTarget_[target.index()].push_back(object);
        }
    }
}

void Referrers::sortBy(std::string_view property) {
    for (auto& [target, objects] : byTarget_) {
        const auto key = [&](Object object) { return object.number(property, kInfinity); };
        if (!std::ranges::is_sorted(objects, {}, key)) {
            std::ranges::stable_sort(objects, {}, key);
        }
    }
}

std::span<const Object> Referrers::of(Object target) const {
    const auto found = byTarget_.find(target.index());
    return found == byTarget_.end() ? std::span<const Object>() : found->second;
}

}  // namespace gridsplit::cgmes
