#include "app/cli/job.h"

#include <fmt/core.h>

#include "core/study/provenance.h"
#include "core/study/study.h"

namespace gridsplit::cli {
namespace {

Attendant::Show progressFor(const Invocation& invocation, bool firstRank) {
    if (firstRank && invocation.progress) {
        return Attendant::Show::Always;
    }
    return firstRank && !invocation.json ? Attendant::Show::OnTerminal : Attendant::Show::Never;
}

}  // namespace

Job::Job(const Invocation& invocation)
    : ranks_(launchedRank() ? std::make_unique<MpiCluster>() : nullptr),
      first_(cluster().rank() == 0),
      attendant_(progressFor(invocation, first_)) {}

void Job::together(const std::function<void()>& work) {
    try {
        work();
        // A rank that fails after the study's last exchange is heard in this one.
        cluster().exchange({});
    } catch (const std::exception& error) {
        if (ranks_) {
            ranks_->fail(error.what(), dynamic_cast<const InputError*>(&error) != nullptr);
        }
        throw;
    }
    ranks_.reset();
    attendant_.clearLine();
}

void Job::checkAgreement(const Request& request) const {
    if (!ranks_) {
        return;
    }
    const auto agreeOn = [&](const std::string& what, std::string_view mine) {
        const std::vector<std::string> all = ranks_->exchange(mine);
        for (int rank = 1; rank < count(all); ++rank) {
            if (all[rank] != all[0]) {
                throw InputError(fmt::format("ranks 0 and {} differ in their {}; all ranks need the same", rank, what));
            }
        }
    };
    agreeOn("version of Gridsplit", programVersion());
    agreeOn("study", studyName(request.study));
    for (const Study::File& file : studyOf(request.study).files) {
        if (file.role != Role::Coordinates && file.role != Role::Truth) {
            const InputFile* given = request.find(file.role);
            agreeOn(fmt::format("{} file", roleName(file.role)), given != nullptr ? sha256(given->bytes) : "");
        }
    }
    Request fields = request.withoutInputs();
    fields.solver.threads = 0;
    for (const Option& option : optionsOf(fields)) {
        agreeOn("--" + option.flagName(), option.text());
    }
}

Run Job::run(Request request, const std::string& label, std::shared_ptr<const Network> network) {
    if (ranks_) {
        ranks_->takeTraffic();
    }
    Run run = runStudy(std::move(request), attendant_.control(cluster(), label), std::move(network));
    if (ranks_) {
        const MpiCluster::Traffic traffic = ranks_->takeTraffic();
        const Summary& summary = run.summary();
        run.ranks = ranks_->join<RankShare>({{summary.blocks, summary.seconds, traffic.seconds, traffic.bytesSent}});
    }
    return run;
}

}  // namespace gridsplit::cli
