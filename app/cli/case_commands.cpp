#include <fmt/core.h>

#include <nlohmann/json.hpp>

#include "app/cli/commands.h"
#include "app/cli/requests.h"
#include "app/cli/terminal.h"
#include "cases/bundled.h"
#include "core/base/wording.h"
#include "core/formats/case.h"
#include "core/formats/files.h"
#include "core/study/case_info.h"

namespace gridsplit::cli {
namespace {

/// A slip of the hand should not write one format over a file of another.
void requireEnding(const std::string& path, std::string_view ending) {
    if (fileExtension(path) != ending) {
        throw InputError(path, 0, fmt::format("--out must name a {} file", ending));
    }
}

/// The other files of an example, by the flags that take them.
std::vector<std::pair<Role, std::string>> companionsOf(const Example& example) {
    std::vector<std::pair<Role, std::string>> files = {{Role::Contingencies, example.contingencies},
                                                       {Role::Measurements, example.scan},
                                                       {Role::Truth, example.scanTruth},
                                                       {Role::Profiles, example.profiles},
                                                       {Role::Devices, example.devices},
                                                       {Role::Events, example.events},
                                                       {Role::Coordinates, example.coordinates}};
    std::erase_if(files, [](const auto& file) { return file.second.empty(); });
    return files;
}

Exit simulateStream(const Invocation& invocation, const Request& request, const StreamOptions& options) {
    const auto network = readNetwork(request);
    const InputFile* events = request.find(Role::Events);
    const std::unique_ptr<Feed> feed =
        simulatedFeed(network, events != nullptr ? readScript(*events, *network) : Script(), options);
    std::string table;
    Summary summary{.method = "newton", .warnings = network->warnings};
    int scans = 0;
    while (const std::optional<FeedScan> scan = feed->next({})) {
        if (!scan->faults.empty()) {
            summary.warnings.push_back(
                fmt::format("The scan at {} is left out: the grid has no power flow then.", scan->time));
            continue;
        }
        table += tableRowsOf(*scan, *network, scans++ == 0);
    }
    writeFile(invocation.out, table);
    if (invocation.json) {
        Json json = toJson(summary);
        json.update({{"out", invocation.out}, {"scans", scans}});
        printJson(json);
    } else {
        printLine(fmt::format("Wrote {} with {}.", invocation.out, counted(scans, "scan")));
        printWarnings(summary.warnings);
    }
    return Exit::Done;
}

}  // namespace

Exit showCaseInfo(const Invocation& invocation) {
    const auto network = readNetwork(filesNamedIn(invocation));
    if (invocation.json) {
        printJson(caseInfoToJson(*network));
        return Exit::Done;
    }
    const Findings findings = describeCase(*network);
    printLine(findings.title);
    printOverview(findings);
    for (const Table& table : findings.tables) {
        if (!table.detail && table.rows.size() > 1) {
            printTable(table, 20);
        }
    }
    printWarnings(network->warnings);
    return Exit::Done;
}

Exit convertCase(const Invocation& invocation) {
    requireEnding(invocation.out, ".m");
    Network network = *readNetwork(filesNamedIn(invocation));
    writeFile(invocation.out, writeMatpower(network));
    std::ranges::move(lostInMatpower(network), std::back_inserter(network.warnings));
    if (invocation.json) {
        Json json = caseInfoToJson(network);
        json["out"] = invocation.out;
        printJson(json);
    } else {
        printLine(fmt::format("Wrote {} with {}.", invocation.out, counted(count(network.buses), "bus", "buses")));
        printWarnings(network.warnings);
    }
    return Exit::Done;
}

Exit simulateScan(const Invocation& invocation) {
    requireEnding(invocation.out, ".csv");
    StreamOptions options;
    invocation.applyTo(simulateOptionsOf(options));
    const Request request = filesNamedIn(invocation);
    if (invocation.settings.contains("scans") || request.find(Role::Events) != nullptr) {
        return simulateStream(invocation, request, options);
    }
    const auto network = readNetwork(request);
    const Simulation simulation = simulate(*network, options.meters);
    Json json = toJson(simulation);
    std::string words = unsolvedVerdict(simulation.summary);
    if (simulation.summary.status == Status::Solved) {
        const std::string truthPath = truthPathFor(invocation.out);
        writeFile(invocation.out, writeScan(simulation.scan, *network));
        writeFile(truthPath, writeTruth(simulation.truth, *network));
        json["out"] = invocation.out;
        json["truth"] = truthPath;
        words = fmt::format("Wrote {} with {}, {} of them false, and the truth in {}.", invocation.out,
                            counted(count(simulation.scan.readings), "reading"), simulation.truth.falseReadings.size(),
                            truthPath);
    }
    if (invocation.json) {
        printJson(json);
    } else {
        printLine(words);
        printWarnings(simulation.summary.warnings);
    }
    return exitFor(simulation.summary.status);
}

Exit listExamples(const Invocation& invocation) {
    Json list = Json::array();
    for (const Example& example : examples()) {
        const std::string address = std::string(kExamplePrefix) + example.name;
        Json& json = list.emplace_back(Json{{"address", address},
                                            {"kind", example.kind == Example::Kind::Grid ? "grid" : "problem"},
                                            {"title", example.title},
                                            {"description", example.description}});
        if (!invocation.json) {
            printLine(fmt::format("{:<24} {}. {}", address, example.title, example.description));
        }
        for (const auto& [role, file] : companionsOf(example)) {
            json[std::string(roleName(role))] = file;
            if (!invocation.json) {
                printLine(fmt::format("{:<26} --{} {}", "", roleName(role), file));
            }
        }
    }
    if (invocation.json) {
        printJson(list);
    }
    return Exit::Done;
}

Exit listMethods(const Invocation& invocation) {
    Json list = Json::array();
    for (const MethodInfo& method : availableMethods()) {
        list.push_back({{"name", method.name},
                        {"title", method.title},
                        {"explanation", method.explanation},
                        {"may_diverge", method.mayDiverge}});
        if (!invocation.json) {
            printLine(fmt::format("{:<19} {}", method.name, method.explanation));
        }
    }
    if (invocation.json) {
        printJson(list);
    }
    return Exit::Done;
}

}  // namespace gridsplit::cli
