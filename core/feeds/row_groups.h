#pragma once

#include <fstream>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace gridsplit::feeds {

/// Reads a CSV file as runs of rows that have the same time, and never holds more than one run.
class RowGroups {
public:
    struct Group {
        std::string time;  ///< As written.
        std::string rows;  ///< Each ends with "\n".
        int firstLine = 0;
        int size = 0;
    };

    explicit RowGroups(const std::string& path);

    /// Whether the first line is a header with one column of times.
    bool isUsable() const { return timeColumn_ >= 0; }
    const std::string& header() const { return header_; }
    /// -1 for a heading that the file lacks.
    int columnOf(std::string_view heading) const;
    int timeColumn() const { return timeColumn_; }
    /// With any quotes and blanks. Empty, at the row's end, if the row is too short.
    std::string_view cellOf(std::string_view row, int column) const;

    std::optional<Group> next();

private:
    bool readLine();

    std::ifstream file_;
    std::string header_;
    std::vector<std::string> headings_;
    char separator_ = ',';
    int timeColumn_ = -1;
    std::string line_;  ///< Read, and not yet in a group.
    int lineNumber_ = 1;
};

}  // namespace gridsplit::feeds
