#include "core/formats/cgmes/reader.h"

#include <fmt/core.h>

#include <algorithm>
#include <set>
#include <tuple>

#include "core/formats/cgmes/context.h"
#include "core/formats/foreign.h"
#include "core/formats/text.h"

namespace gridsplit {
namespace cgmes {
namespace {

/// Equipment that has terminals and carries no power in a balanced state.
constexpr std::string_view kHarmlessTypes[] = {
    "BusbarSection", "Junction", "Ground", "GroundDisconnector", "GroundingImpedance", "PetersenCoil", "SurgeArrester"};

struct Part {
    InputFile file;
    Header header;
};

/// The files to read, in the order to read them, each once.
std::vector<Part> sortOut(std::vector<InputFile> files) {
    std::vector<Part> parts;
    std::set<std::string> superseded;
    for (InputFile& file : files) {
        refuseForeignFormat(file);
        std::optional<Header> header = headerOf(file.bytes);
        if (header && header->isDifference) {
            throw InputError(file.name, 0, "this is a CGMES difference model; export the full model instead");
        }
        if (header && header->profile != Profile::Unused) {
            std::ranges::copy_if(header->superseded, std::inserter(superseded, superseded.end()),
                                 [&](const std::string& id) { return id != header->id; });
            parts.push_back({std::move(file), std::move(*header)});
        } else if (!header && file.bytes.find("RDF") < kHeaderBytes && file.bytes.find('<') < 4) {
            // It may be part of the case, so its fault must not pass unseen.
            const XmlDocument checked(std::move(file));
        }
    }
    const auto key = [](const Part& part) {
        const std::string_view name = part.file.name;
        return std::tuple(part.header.profile, name.substr(name.find_last_of("/\\") + 1));
    };
    std::ranges::stable_sort(parts, {}, key);
    std::set<std::string_view> contents;
    std::vector<bool> isWanted;
    isWanted.reserve(parts.size());
    for (const Part& part : parts) {
        isWanted.push_back(!superseded.contains(part.header.id) && contents.insert(part.file.bytes).second);
    }
    std::vector<Part> wanted;
    for (std::size_t i = 0; i < parts.size(); ++i) {
        if (isWanted[i]) {
            wanted.push_back(std::move(parts[i]));
        }
    }
    return wanted;
}

void requireProfiles(const std::string& caseName, const Model& model) {
    const auto require = [&](bool present, std::string_view profile, std::string_view holding) {
        if (!present) {
            throw InputError(caseName, 0,
                             fmt::format("the {} profile, which holds {}, is missing; put all the case's files in one "
                                         "archive or folder, and give that",
                                         profile, holding));
        }
    };
    require(
        model.has(Profile::Equipment) || (!model.has(Profile::EquipmentBoundary) && !model.all({"Terminal"}).empty()),
        "EQ", "the equipment");
    const auto injections =
        model.all({"SynchronousMachine", "ExternalNetworkInjection", "EnergyConsumer", "ConformLoad"});
    require(model.has(Profile::SteadyState) || std::ranges::any_of(injections, [](Object one) { return one.has("p"); }),
            "SSH", "the loads, outputs, taps and switches");
    const std::vector<Object> terminals = model.all({"Terminal"});
    const auto placed = std::ranges::count_if(
        terminals, [](Object terminal) { return terminal.has("TopologicalNode") || terminal.has("ConnectivityNode"); });
    require(model.has(Profile::Topology) || placed == std::ssize(terminals) || 10 * placed > 9 * std::ssize(terminals),
            "TP", "the nodes of a bus-branch model");
}

void countUnread(Context& context) {
    for (const Object terminal : context.model.all({"Terminal"})) {
        const Object equipment = terminal.at("ConductingEquipment");
        if (equipment && !context.isRead[equipment.index()] &&
            std::ranges::count(kHarmlessTypes, equipment.type()) == 0) {
            context.isRead[equipment.index()] = true;
            // The names of classes are the file's, and so without number.
            const bool named = context.network().omissions.size() < 50;
            context.builder.omit(
                named ? "objects of the class " + inQuotes(asUtf8(equipment.type())) : "objects of further classes",
                isConnected(equipment, terminal) ? Risk::CouldHideAlarm : Risk::None);
        }
    }
    for (int left = context.model.countUndefined(); left > 0; --left) {
        context.builder.omit("objects that no EQ profile defines", Risk::CouldHideAlarm,
                             "The SSH profile sets objects that no EQ profile defines; one may be missing");
    }
}

/// A node with nothing connected is no part of the grid, and should not be counted as an island.
void switchOffBareBuses(Network& network) {
    std::vector<bool> isUsed(network.buses.size());
    const auto use = [&](int bus, bool inService) { isUsed[bus] = isUsed[bus] || inService; };
    for (const Branch& branch : network.branches) {
        use(branch.from, branch.inService);
        use(branch.to, branch.inService);
    }
    for (const DcLine& line : network.dcLines) {
        use(line.from, line.inService);
        use(line.to, line.inService);
    }
    for (const Generator& unit : network.generators) {
        use(unit.bus, unit.inService);
    }
    for (const Load& load : network.loads) {
        use(load.bus, load.inService && (load.mw != 0 || load.mvar != 0));
    }
    for (int bus = 0; bus < count(network.buses); ++bus) {
        network.buses[bus].type = isUsed[bus] ? network.buses[bus].type : BusType::Isolated;
    }
}

}  // namespace
}  // namespace cgmes

Network readCgmes(const std::string& caseName, std::vector<InputFile> files) {
    using namespace cgmes;
    std::vector<Part> parts = sortOut(std::move(files));
    if (parts.empty()) {
        throw InputError(
            caseName, 0,
            "this is not a case: it holds no CGMES model, nor one file of another format that Gridsplit reads");
    }
    Model model;
    for (Part& part : parts) {
        model.add(std::move(part.file), part.header);
    }
    requireProfiles(caseName, model);

    NetworkBuilder builder(caseName);
    builder.setBaseMva(kPhysicalBaseMva);
    Context context(model, builder);
    const NodeGroups groups = groupNodes(context);
    readBuses(context, groups);
    readLines(context, groups.retainedSwitches);
    readTransformers(context);
    readLimits(context);
    readLoads(context);
    readShunts(context);
    readDcLinks(context);
    readUnits(context);
    countUnread(context);
    switchOffBareBuses(builder.network());
    builder.moveToFile(caseName, 0);
    return builder.finish();
}

}  // namespace gridsplit
