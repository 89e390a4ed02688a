#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace gridsplit {

enum class Security { None, Preventive, Corrective };

std::string_view securityName(Security security);
/// Throws InputError for any other text.
Security securityNamed(std::string_view name);

/// Equipment that fails together, by position in the network's lists.
struct Contingency {
    std::string name;
    std::vector<int> branches;
    std::vector<int> generators;

    bool operator==(const Contingency&) const = default;
};

struct ContingencyList {
    std::vector<Contingency> contingencies;
    std::vector<std::string> warnings;    ///< One for each entry that matches nothing or is not supported.
    std::vector<std::string> notChecked;  ///< One for each contingency that is dropped, or applied only in part.
};

}  // namespace gridsplit
