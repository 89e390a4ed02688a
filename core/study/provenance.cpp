#include "core/study/provenance.h"

#include <fmt/format.h>
#include <nettle/sha2.h>

#include <array>

#include "core/study/chain.h"
#include "core/study/study.h"

namespace gridsplit {

std::string sha256(std::string_view bytes) {
    sha256_ctx context;
    sha256_init(&context);
    sha256_update(&context, bytes.size(), reinterpret_cast<const std::uint8_t*>(bytes.data()));
    std::array<std::uint8_t, SHA256_DIGEST_SIZE> digest{};
    sha256_digest(&context, digest.size(), digest.data());
    return fmt::format("{:02x}", fmt::join(digest, ""));
}

Provenance provenanceOf(const Run& run) {
    Provenance provenance{.version = run.version, .time = run.time};
    for (const Input& input : run.request.inputs) {
        const std::string role(roleName(input.role));
        provenance.files.push_back({input.area ? fmt::format("{} of area {}", role, *input.area) : role,
                                    input.file.name, static_cast<std::int64_t>(input.file.bytes.size()),
                                    sha256(input.file.bytes)});
    }
    std::vector<Change> changes = changesOf(run);
    if (const std::optional<State> state = startingState(run.request)) {
        provenance.options.push_back({"state", state->origin});
        changes.insert(changes.begin(), state->changes.begin(), state->changes.end());
    }
    for (const Change& change : changes) {
        provenance.changes.push_back(describeChange(change, *run.network));
    }
    Request fields = run.request.withoutInputs();
    for (const Option& option : optionsOf(fields)) {
        if (option.onlyForMethod.empty() || option.onlyForMethod == fields.solver.method) {
            provenance.options.push_back({option.flagName(), option.text()});
        }
    }
    if (run.warmStarted) {
        provenance.options.push_back(
            {"start", run.startedFrom > 0 ? fmt::format("run {}", run.startedFrom) : "an earlier run"});
    }
    if (!run.ranks.empty()) {
        provenance.options.push_back({"ranks", std::to_string(run.ranks.size())});
    }
    return provenance;
}

std::vector<Table> provenanceTables(const Run& run) {
    const Provenance provenance = provenanceOf(run);
    Table files{"files", "Input files", {{"Role"}, {"File"}, {"Size", "bytes"}, {"SHA-256"}}};
    for (const Provenance::File& file : provenance.files) {
        files.rows.push_back({{file.role, file.name, file.bytes, file.sha256}});
    }
    Table settings{"settings", "Settings", {{"Setting"}, {"Value"}}};
    for (const Provenance::Setting& setting : provenance.options) {
        settings.rows.push_back({{setting.name, setting.value}});
    }
    settings.rows.push_back({{"version", provenance.version}});
    settings.rows.push_back({{"time", provenance.time}});
    if (provenance.changes.empty()) {
        return {files, settings};
    }
    Table changes{"changes", "What-if changes", {{"Change"}}};
    for (const std::string& change : provenance.changes) {
        changes.rows.push_back({{change}});
    }
    return {changes, files, settings};
}

}  // namespace gridsplit
