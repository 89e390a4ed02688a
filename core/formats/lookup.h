#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <unordered_map>
#include <utility>
#include <vector>

#include "core/grid/network.h"

namespace gridsplit {

class InputRow;
class NameIndex;

/// A position in one of the network's lists, or else the cause, for a message.
struct Found {
    std::optional<int> position;
    std::string whyNot;

    /// Fails the row where there is none.
    int orFail(const InputRow& row) const;
};

/// Finds elements by the numbers, ids and names of the user's files, and answers with positions in the network's
/// lists. Ids and names match in any case. The network must outlive it.
class NetworkLookup {
public:
    explicit NetworkLookup(const Network& network);

    std::optional<int> bus(int number) const;
    /// The branches between two bus positions, in either direction, in file order.
    std::vector<int> branchesBetween(int bus, int otherBus) const;
    /// The one among those with that circuit id, name or file id; the first for an empty id.
    std::optional<int> branch(int bus, int otherBus, std::string_view circuit) const;
    /// The units at a bus position, in file order.
    std::vector<int> generatorsAt(int bus) const;
    /// The unit with that id, name or file id at a bus position; the first for an empty id.
    std::optional<int> generator(int bus, std::string_view id) const;

    /// By its number, else by its file id or name. A name that several bear finds none.
    Found busCalled(std::string_view text) const;
    /// By its row in the case, counted from 1, else by its file id or name.
    Found generatorCalled(std::string_view text) const;
    /// By its file id or name.
    Found branchCalled(std::string_view text) const;

    /// The bus that a cell numbers or names. Fails the row where the case has none.
    int bus(const InputRow& row, int column) const;
    /// The branch that three cells give. Fails the row where the case has none, saying which circuits it has.
    int branch(const InputRow& row, int busColumn, int toBusColumn, int circuitColumn) const;
    /// The cause, for a message, where `branch` or `generator` finds none.
    std::string whyNoBranch(int bus, int otherBus, std::string_view circuit) const;
    std::string whyNoGenerator(int bus, std::string_view id) const;

private:
    /// Sorted pairs of a key and a position.
    using Index = std::vector<std::pair<std::uint64_t, int>>;

    /// Made at its first use, as most tables give numbers alone.
    struct LazyNames;
    const NameIndex& names() const;

    const Network& network_;
    std::shared_ptr<LazyNames> names_;
    std::unordered_map<int, int> buses_;
    Index branches_;
    Index generators_;
};

}  // namespace gridsplit
