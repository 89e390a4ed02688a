#include <algorithm>
#include <map>
#include <mutex>
#include <set>

#include "core/base/parallel.h"
#include "core/estimation/fields.h"
#include "core/study/study.h"
#include "core/study_files/scan_table.h"

namespace gridsplit {
namespace {

std::vector<Option> options(Request& request) {
    EstimateOptions& own = request.estimate;
    return {
        {"areas", "N", "Split the grid into N areas; 1 is the centralised estimate; by default the case's own",
         &own.areas},
        {"beta", "B", "The weight of the false-data term, in sigmas", &own.beta},
        {"threshold", "T", "The normalised residual above which a reading is false", &own.threshold},
        {"zero_injections", "", "Do not take buses with no load or unit for exact zero injections",
         &own.zeroInjections},
        {"switched_off", "", "", &own.switchedOff},
    };
}

/// Opens the scans of areas as the estimator asks for them, and keeps them for the run.
class AreaScans {
public:
    explicit AreaScans(const Run& run) : run_(run) {}

    Scan read(int area) {
        if (run_.request.openAreaScan) {
            const InputFile file = run_.request.openAreaScan(area);
            const std::scoped_lock lock(mutex_);
            opened_[area] = file;
            return readScan(file, *run_.network);
        }
        for (const Input& input : run_.request.inputs) {
            if (input.role == Role::Measurements && input.area == area) {
                return readScan(input.file, *run_.network);
            }
        }
        throw InputError("there is no scan for area " + std::to_string(area));
    }

    /// What every rank opened. Nothing leaves a rank before this, when the result tells all readings anyway.
    std::vector<Input> gather(Cluster& cluster) {
        std::vector<int> mine;
        mine.reserve(opened_.size());
        for (const auto& [area, file] : opened_) {
            mine.push_back(area);
        }
        const std::vector<int> all = cluster.join(mine);
        const auto fromOwner = [&](const std::string& part) {
            const std::vector<char> bytes = cluster.join(std::vector<char>(part.begin(), part.end()));
            return std::string(bytes.begin(), bytes.end());
        };
        std::vector<Input> inputs;
        for (const int area : std::set(all.begin(), all.end())) {
            const InputFile& file = opened_[area];
            inputs.push_back({Role::Measurements, {fromOwner(file.name), fromOwner(file.bytes)}, area});
        }
        return inputs;
    }

private:
    const Run& run_;
    std::mutex mutex_;
    std::map<int, InputFile> opened_;
};

void solve(Run& run, const RunControl& control) {
    Request& request = run.request;
    EstimateInputs inputs;
    AreaScans areaScans(run);
    const auto takeScan = [&] {
        if (request.openAreaScan || std::ranges::any_of(request.inputs, &std::optional<int>::has_value, &Input::area)) {
            if (request.find(Role::Points) != nullptr) {
                throw InputError(
                    "a table of points goes with one export for the whole grid, and not with a scan for each area");
            }
            inputs.scanOfArea = [&](int area) { return areaScans.read(area); };
        } else {
            inputs.scan = readLatestScan(request.require(Role::Measurements), *run.network, request.find(Role::Points));
        }
    };
    // The truth only scores an estimate, so a stale one beside the scan must not prevent it.
    std::optional<std::string> truthFault;
    const auto takeTruth = [&] {
        try {
            if (const InputFile* truth = request.find(Role::Truth)) {
                inputs.truth = readTruth(*truth, *run.network);
            }
        } catch (const InputError& error) {
            truthFault = error.what();
        }
    };
    withThreads(request.solver.threads,
                [&] { parallelFor(2, [&](int file) { file == 0 ? takeScan() : takeTruth(); }); });
    run.result = estimate(*run.network, request.estimate, request.solver, inputs, control);
    if (truthFault) {
        run.summary().warnings.push_back("The estimate is not scored against the truth: " + *truthFault);
    }
    if (request.openAreaScan) {
        request.remove(Role::Measurements);
        for (Input& input : areaScans.gather(*control.cluster)) {
            request.inputs.push_back(std::move(input));
        }
    }
}

std::vector<Quantity> quantities(const Run& run) {
    const auto& result = std::get<EstimateResult>(run.result);
    Quantity errors{"false_data", "False data, in each reading's unit", {"Reading", "", 3}};
    for (int index = 0; index < count(result.readings); ++index) {
        const ReadingEstimate& reading = result.readings[index];
        errors.entries.push_back(
            {readingLabel(reading.reading, *run.network), {Subject::Kind::Reading, index}, reading.falseData});
    }
    std::vector<Quantity> all = voltageQuantities(*run.network, result.buses);
    all.insert(all.begin(), std::move(errors));
    return all;
}

}  // namespace

Study estimateStudy() {
    return {
        .kind = StudyKind::Estimate,
        .name = "estimate",
        .title = "State estimate",
        .help = "Estimate the grid's state area by area, and flag false data",
        .leansOnUnitLimits = false,
        .files = {kCaseFile,
                  {Role::Measurements, "The scan, a table. With {area} in its path, each area has a file of its own",
                   true},
                  {Role::Points, "A table that says what each column or tag of a historian's export reads"},
                  {Role::Truth, "The truth of a simulated scan, to score against; by default found beside the scan"},
                  kChangesFile,
                  kCoordinatesFile},
        .objectiveColumn = {"Chi-square", "", 2},
        .options = options,
        .solve = solve,
        .describe = describeAs<EstimateResult>,
        .objective = [](const Result& result) { return std::get<EstimateResult>(result).after.value; },
        .quantities = quantities,
        .state = stateOfEstimate,
    };
}

}  // namespace gridsplit
