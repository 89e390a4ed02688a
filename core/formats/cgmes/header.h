#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace gridsplit::cgmes {

/// In the order of reading, in which a later file may add to the objects of an earlier one.
enum class Profile {
    Equipment,
    EquipmentBoundary,
    TopologyBoundary,
    Topology,
    SteadyState,
    StateVariables,
    Geography,
    Unknown,
    Unused
};

/// What a CGMES file says of itself, in its FullModel.
struct Header {
    Profile profile = Profile::Unknown;
    std::vector<Profile> profiles;  ///< All that it names.
    std::string id;
    std::string time;
    std::vector<std::string> dependencies;
    std::vector<std::string> superseded;
    bool isDifference = false;

    bool isBoundary() const { return profile == Profile::EquipmentBoundary || profile == Profile::TopologyBoundary; }
    /// Whether a grid has one such file for each hour.
    bool isOfOneTime() const { return profile >= Profile::Topology && profile <= Profile::StateVariables; }
};

inline constexpr std::size_t kHeaderBytes = std::size_t{64} << 10;

/// Looks only at the first kHeaderBytes, so that a folder is sorted out quickly. None for a file that is not CIM in
/// RDF.
std::optional<Header> headerOf(std::string_view bytes);

}  // namespace gridsplit::cgmes
