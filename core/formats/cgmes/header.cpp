#include "core/formats/cgmes/header.h"

#include <algorithm>

#include "core/formats/text.h"
#include "core/formats/xml.h"

namespace gridsplit::cgmes {
namespace {

/// Parts of the addresses that name the profiles of 2.4.15 and 3.0. The first that matches counts.
constexpr std::pair<std::string_view, Profile> kProfiles[] = {{"EquipmentBoundary", Profile::EquipmentBoundary},
                                                              {"TopologyBoundary", Profile::TopologyBoundary},
                                                              {"Equipment", Profile::Equipment},
                                                              {"Operation", Profile::Equipment},
                                                              {"ShortCircuit", Profile::Equipment},
                                                              {"SteadyState", Profile::SteadyState},
                                                              {"Topology", Profile::Topology},
                                                              {"StateVariables", Profile::StateVariables},
                                                              {"Geographical", Profile::Geography},
                                                              {"DiagramLayout", Profile::Unused},
                                                              {"Dynamics", Profile::Unused}};

Profile profileAt(std::string_view address) {
    const auto* found = std::ranges::find_if(
        kProfiles, [&](const auto& known) { return address.find(known.first) != std::string_view::npos; });
    return found == std::end(kProfiles) ? Profile::Unknown : found->second;
}

}  // namespace

std::optional<Header> headerOf(std::string_view bytes) {
    // Without its zeros, the ASCII of UTF-16 is UTF-8. The parser keeps what it has read before the text breaks off.
    std::string start(bytes.substr(0, kHeaderBytes));
    std::erase(start, '\0');
    start.erase(0, start.find('<'));
    pugi::xml_document tree;
    tree.load_buffer_inplace(start.data(), start.size(), pugi::parse_default, pugi::encoding_utf8);
    const pugi::xml_node root = tree.document_element();
    const auto isCim = [](pugi::xml_attribute space) {
        return std::string_view(space.value()).find("TC57") != std::string_view::npos ||
               std::string_view(space.name()) == "xmlns:cim";
    };
    if (localName(root.name()) != "RDF" || !root.find_attribute(isCim)) {
        return std::nullopt;
    }
    const pugi::xml_node model = childNamed(root, "FullModel");
    Header header{.id = std::string(attributeNamed(model, "about")),
                  .isDifference = !childNamed(root, "DifferenceModel").empty()};
    for (const pugi::xml_node property : model.children()) {
        const std::string_view name = localName(property.name());
        const std::string_view resource = attributeNamed(property, "resource");
        if (name == "Model.profile") {
            header.profiles.push_back(profileAt(resource.empty() ? property.child_value() : resource));
        } else if (name == "Model.scenarioTime") {
            header.time = trimmed(property.child_value());
        } else if (name == "Model.DependentOn" || name == "Model.Supersedes") {
            (name == "Model.Supersedes" ? header.superseded : header.dependencies).emplace_back(resource);
        }
    }
    if (!header.profiles.empty()) {
        const bool isBoundary = std::ranges::count(header.profiles, Profile::EquipmentBoundary) > 0;
        header.profile = isBoundary ? Profile::EquipmentBoundary : std::ranges::min(header.profiles);
    }
    return header;
}

}  // namespace gridsplit::cgmes
