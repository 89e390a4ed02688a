#pragma once

#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

#include "core/grid/network.h"

namespace gridsplit {

/// A name as it is compared: in lower case (Latin, Greek and Cyrillic), with one blank for each run of them.
std::string foldedName(std::string_view name);

/// Finds elements by the ids and names of the case. Each answer lists the positions of all that bear the text: those
/// with that file id, else those with that name.
class NameIndex {
public:
    explicit NameIndex(const Network& network);

    /// Also by "NAME (NUMBER)", as Gridsplit prints a bus, and by "NAME 138" or "NAME 138 kV".
    std::vector<int> buses(std::string_view text) const;
    std::vector<int> generators(std::string_view text) const { return generators_.find(text); }
    /// A three-winding transformer answers with its first winding.
    std::vector<int> branches(std::string_view text) const { return branches_.find(text); }

private:
    struct Names {
        std::unordered_map<std::string, std::vector<int>> byId;
        std::unordered_map<std::string, std::vector<int>> byName;

        void add(const std::string& fileId, const std::string& name, int position);
        std::vector<int> find(std::string_view text) const;
    };

    const Network& network_;
    Names buses_;
    Names generators_;
    Names branches_;
};

}  // namespace gridsplit
