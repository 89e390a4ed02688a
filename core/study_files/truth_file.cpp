#include "core/estimation/truth.h"

#include <nlohmann/json.hpp>

#include "core/formats/files.h"
#include "core/formats/text.h"

namespace gridsplit {

std::string truthPathFor(std::string_view scanPath) {
    scanPath.remove_suffix(fileExtension(scanPath).size());
    return std::string(scanPath) + ".truth.json";
}

// One entry a line keeps the file short and readable.
std::string writeTruth(const ScanTruth& truth, const Network& network) {
    std::string text = "{\n\"buses\": [";
    const auto append = [&text](const Json& entry) {
        text += text.back() == '[' ? "\n" : ",\n";
        text += entry.dump();
    };
    for (int bus = 0; bus < count(truth.buses); ++bus) {
        append(
            {{"bus", network.buses[bus].number}, {"vm_pu", truth.buses[bus].vm}, {"va_deg", truth.buses[bus].vaDeg}});
    }
    text += "],\n\"false_readings\": [";
    for (const FalseReading& reading : truth.falseReadings) {
        append({{"id", reading.id}, {"error", reading.error}});
    }
    text += "],\n\"attacked_buses\": [";
    for (const int bus : truth.attackedBuses) {
        append(network.buses[bus].number);
    }
    return text + "]\n}\n";
}

ScanTruth readTruth(const InputFile& file, const Network& network) {
    const auto otherNetwork = [&file] { return InputError(file.name, 0, "this truth belongs to another network"); };
    ScanTruth truth;
    try {
        // Not the ordered kind, which copies deep values recursively as an object grows.
        const nlohmann::json json = nlohmann::json::parse(decodeText(file));
        std::unordered_map<double, int> positions;
        for (const nlohmann::json& bus : json.at("buses")) {
            const int position = count(truth.buses);
            const double number = bus.at("bus");
            if (position >= count(network.buses) || number != network.buses[position].number) {
                throw otherNetwork();
            }
            positions[number] = position;
            truth.buses.push_back(bus.at("vm_pu").is_null() ? BusVoltage{}
                                                            : BusVoltage{bus.at("vm_pu"), bus.at("va_deg")});
        }
        for (const nlohmann::json& reading : json.at("false_readings")) {
            truth.falseReadings.push_back({reading.at("id"), reading.at("error")});
        }
        for (const double number : json.at("attacked_buses")) {
            if (!positions.contains(number)) {
                throw otherNetwork();
            }
            truth.attackedBuses.push_back(positions[number]);
        }
    } catch (const nlohmann::json::exception&) {
        throw InputError(file.name, 0, "this is not the truth file of a simulated scan");
    }
    if (truth.buses.size() != network.buses.size()) {
        throw otherNetwork();
    }
    return truth;
}

}  // namespace gridsplit
