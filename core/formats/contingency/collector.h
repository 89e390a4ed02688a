#pragma once

#include <array>
#include <string>
#include <string_view>
#include <vector>

#include "core/base/input.h"
#include "core/formats/lookup.h"
#include "core/grid/contingency.h"

namespace gridsplit {

namespace matlab {
struct Workspace;
}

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

    /// The three-winding transformer that a branch is a winding of, or null.
    const ThreeWindingTransformer* transformerOf(int branch) const { return transformerOf_[branch]; }

    /// That branch alone, even a winding.
    void addBranch(int branch);
    /// A winding takes its whole transformer with it, with a warning.
    void addListedBranch(int branch);
    void addWhole(const ThreeWindingTransformer& transformer);
    void addGenerator(int generator);
    /// The position of a bus by its number, name or id; where the case lacks it, rejects the contingency.
    std::optional<int> findBus(std::string_view bus);
    /// An empty id means the first, with a warning where there are several. Two buses that no branch joins may be
    /// ends of a three-winding transformer.
    void addBranch(std::string_view bus, std::string_view otherBus, std::string_view circuit);
    void addGenerator(std::string_view bus, std::string_view id);
    /// The whole transformer, or only its winding at the first bus.
    void addThreeWinding(const std::array<std::string_view, 3>& buses, std::string_view circuit, bool oneWinding);
    /// A branch or a unit by its name or file id.
    void addNamed(bool isBranch, std::string_view name);
    /// Leaves the contingency out whole: securing a part of it would claim too much.
    void reject(const std::string& cause);

    void warn(int line, const std::string& text);
    /// Reports a line that asks for contingencies and gets none.
    void passOver(int line, const std::string& quotedLine, std::string_view because);
    std::vector<std::string>& warnings() { return warnings_; }
    std::vector<std::string>& notChecked() { return notChecked_; }
    void setFileName(std::string name) { file_ = std::move(name); }
    [[noreturn]] void fail(int line, const std::string& cause) const;
    ContingencyList finish();

private:
    struct Entry {
        Contingency contingency;
        int line = 0;
        bool rejected = false;
    };

    void countElement();
    std::vector<const ThreeWindingTransformer*> transformersAt(const std::vector<int>& buses,
                                                               std::string_view circuit) const;
    void leaveOut(const Entry& entry, int line, const std::string& cause);

    std::string file_;
    const Network& network_;
    NetworkLookup lookup_;
    std::vector<const ThreeWindingTransformer*> transformerOf_;
    std::vector<Entry> entries_;
    std::vector<std::string> warnings_;
    std::vector<std::string> notChecked_;
    int current_ = 0;
    int line_ = 0;
    int elements_ = 0;
};

/// A PSS/E contingency description.
void readConFile(std::string_view text, ContingencyCollector& collector);
/// A CSV file or a workbook.
void readContingencyTable(const InputFile& file, ContingencyCollector& collector);
void readChangeTable(const matlab::Workspace& workspace, ContingencyCollector& collector);

}  // namespace gridsplit
