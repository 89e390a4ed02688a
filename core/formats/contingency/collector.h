#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "core/formats/lookup.h"
#include "core/grid/contingency.h"

namespace gridsplit {

/// Gathers the entries of a contingency file, so that every format reports what it cannot use in the same way.
class ContingencyCollector {
public:
    ContingencyCollector(std::string fileName, const Network& network);

    const Network& network() const { return network_; }
    const NetworkLookup& lookup() const { return lookup_; }

    /// Starts a contingency and returns its handle. One without a name is called after its first element.
    int open(std::string_view name, int line);
    /// Has the entries that follow, on this line, go to that contingency.
    void moveTo(int handle, int line);

    void addBranch(int branch);
    void addGenerator(int generator);
    /// The position of a bus; where the case lacks it, rejects the contingency.
    std::optional<int> findBus(int number);
    /// By the file's numbers and ids. An empty id means the first, with a warning where there are several.
    void addBranch(int busNumber, int otherBusNumber, std::string_view circuit);
    void addGenerator(int busNumber, std::string_view id);
    /// Leaves the contingency out whole: securing a part of it would claim too much.
    void reject(const std::string& cause);

    void warn(int line, const std::string& text);
    void warn(std::string warning) { warnings_.push_back(std::move(warning)); }
    [[noreturn]] void fail(int line, const std::string& cause) const;
    ContingencyList finish();

private:
    struct Entry {
        Contingency contingency;
        int line = 0;
        bool rejected = false;
    };

    void countElement();

    std::string file_;
    const Network& network_;
    NetworkLookup lookup_;
    std::vector<Entry> entries_;
    std::vector<std::string> warnings_;
    int current_ = 0;
    int line_ = 0;
    int elements_ = 0;
};

/// A PSS/E contingency description.
void readConFile(std::string_view text, ContingencyCollector& collector);

}  // namespace gridsplit
