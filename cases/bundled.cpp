#include "cases/bundled.h"

#include <algorithm>

#include "cases/embedded.h"
#include "core/formats/case.h"
#include "core/formats/coordinates.h"
#include "core/formats/files.h"
#include "core/formats/text.h"

namespace gridsplit {
namespace {

struct Entry {
    const char* name;
    const char* title;
    const char* description;
    Example::Kind kind = Example::Kind::Grid;
};

constexpr Entry kCatalogue[] = {
    {"demo", "Demonstration grid",
     "An invented grid of three areas, with a DC link, wind and sun, a scan and a day's profiles"},
    {"ieee14", "IEEE 14-bus", "The smallest of the classic test systems, with PGLib's ratings and costs"},
    {"ieee30", "IEEE 30-bus", "A classic test system with six units, with PGLib's ratings and costs"},
    {"ieee118", "IEEE 118-bus", "A classic meshed test system with 54 units, with PGLib's ratings and costs"},
    {"ieee300", "IEEE 300-bus", "A classic test system with a phase shifter, with PGLib's ratings and costs"},
    {"pegase1354", "PEGASE 1354-bus", "A fictitious grid of the size and make of a part of Europe's, from PGLib"},
    {"counter-example", "Three-block counter-example", "A problem on which Gauss-Seidel ADMM diverges",
     Example::Kind::Problem},
};

std::string addressOf(const EmbeddedFile& file) {
    return std::string(kExamplePrefix).append(file.name);
}

/// By its name, with or without the extension.
std::optional<EmbeddedFile> findEmbedded(std::string_view name) {
    for (const EmbeddedFile& file : embeddedFiles()) {
        if (equalIgnoringCase(name, file.name) || equalIgnoringCase(name, fileStem(file.name))) {
            return file;
        }
    }
    return std::nullopt;
}

std::vector<Example> catalogue() {
    std::vector<Example> result;
    for (const Entry& entry : kCatalogue) {
        // A companion is named after its grid and its role.
        const auto file = [&](std::string_view role) {
            const std::optional<EmbeddedFile> found = findEmbedded(std::string(entry.name).append(role));
            return found ? addressOf(*found) : "";
        };
        if (!file("").empty()) {
            result.push_back({entry.name, entry.kind, entry.title, entry.description, file(""), file("-coordinates"),
                              file("-scan"), file("-scan.truth"), file("-profiles"), file("-devices"),
                              file("-contingencies"), file("-events")});
            if (Example& added = result.back(); added.kind == Example::Kind::Grid && added.profiles.empty()) {
                added.profiles = kTypicalDay;
            }
        }
    }
    return result;
}

}  // namespace

const std::vector<Example>& examples() {
    static const std::vector<Example> all = catalogue();
    return all;
}

const Example* findExample(std::string_view address) {
    const auto found = std::find_if(examples().begin(), examples().end(), [&](const Example& example) {
        return equalIgnoringCase(address, example.file) ||
               equalIgnoringCase(address, std::string(kExamplePrefix) + example.name);
    });
    return found == examples().end() ? nullptr : &*found;
}

std::vector<std::string> bundledFiles() {
    std::vector<std::string> names;
    for (const EmbeddedFile& file : embeddedFiles()) {
        names.emplace_back(file.name);
    }
    return names;
}

InputFile openInput(const std::string& pathOrAddress) {
    if (!pathOrAddress.starts_with(kExamplePrefix)) {
        return readFile(pathOrAddress);
    }
    const std::optional<EmbeddedFile> file =
        findEmbedded(std::string_view(pathOrAddress).substr(kExamplePrefix.size()));
    if (!file) {
        std::string names;
        for (const std::string& name : bundledFiles()) {
            names.append(names.empty() ? "" : ", ").append(name);
        }
        throw InputError(pathOrAddress, 0, "there is no such example; the bundled files are " + names);
    }
    return {addressOf(*file), std::string(file->bytes)};
}

InputFile openCase(const std::string& pathOrAddress) {
    return pathOrAddress.starts_with(kExamplePrefix) ? openInput(pathOrAddress) : readCaseFiles(pathOrAddress);
}

std::optional<std::string> findCoordinates(const std::string& pathOrAddress) {
    if (!pathOrAddress.starts_with(kExamplePrefix)) {
        return findCoordinatesFile(pathOrAddress);
    }
    const Example* example = findExample(pathOrAddress);
    return example == nullptr || example->coordinates.empty() ? std::nullopt : std::optional(example->coordinates);
}

}  // namespace gridsplit
