#include <fmt/core.h>

#include <algorithm>
#include <deque>

#include "app/cli/commands.h"
#include "app/cli/job.h"
#include "app/cli/requests.h"
#include "app/cli/terminal.h"
#include "core/store/store.h"
#include "core/study/compare.h"
#include "core/study/run_fields.h"

namespace gridsplit::cli {
namespace {

/// Stores the run unless told not to, and returns its JSON if that is to be printed or stored.
/// A store that fails costs a warning and never the result.
std::string keep(Run& run, const Invocation& invocation) {
    run.title = invocation.title.value_or("");
    run.note = invocation.note.value_or("");
    if (invocation.noStore && !invocation.json) {
        return {};
    }
    JudgedRun judged = judgeAndWrite(run);
    try {
        run.id = invocation.noStore ? 0 : Store(invocation.store).save(run, judged.json, judged.verdict);
    } catch (const StoreError& error) {
        const std::string warning = fmt::format("This run is not saved: {}", error.what());
        printError(warning);
        run.summary().warnings.push_back(warning);
        return toJsonText(run, judged.verdict, 0);
    }
    return std::move(judged.json);
}

std::vector<Request> variationsAskedFor(const Invocation& invocation, const Request& request) {
    std::vector<double> rhos(invocation.rhos.size());
    for (size_t place = 0; place < rhos.size(); ++place) {
        Option{.name = "rho", .field = &rhos[place]}.parse(invocation.rhos[place]);
    }
    std::vector<Request> variations = variationsOf(request, invocation.methods, rhos);
    for (const Request& variation : variations) {
        checkOptions(variation.solver);
    }
    return variations;
}

/// Runs each variation in turn, into `runs`, until one is cancelled.
std::vector<Contender> race(Job& job, std::vector<Request> variations, std::deque<Run>& runs) {
    std::vector<Contender> contenders;
    for (Request& variation : variations) {
        Contender& contender = contenders.emplace_back(Contender{variationLabel(variation.solver)});
        try {
            runs.push_back(
                job.run(std::move(variation), contender.label, runs.empty() ? nullptr : runs.front().network));
            contender.run = &runs.back();
        } catch (const InputError& error) {
            // A fault at a line of a file is one for every method.
            if (error.line() > 0) {
                throw;
            }
            contender.refusal = error.what();
        }
        if (contender.run != nullptr && contender.run->summary().status == Status::Cancelled) {
            break;
        }
    }
    if (runs.empty()) {
        throw InputError(contenders.front().refusal);
    }
    return contenders;
}

}  // namespace

Exit runOneStudy(const Invocation& invocation) {
    Job job(invocation);
    Run run;
    job.together([&] {
        Request request = requestOf(invocation, job.cluster());
        job.checkAgreement(request);
        const std::string label(studyName(request.study));
        run = job.run(std::move(request), label);
    });
    if (!job.isFirstRank()) {
        return Exit::Done;
    }
    const std::string json = keep(run, invocation);
    if (invocation.json) {
        printRunJson(json, run.id);
    } else {
        printRun(run);
    }
    return exitFor(run.summary().status);
}

Exit compareMethods(const Invocation& invocation) {
    Job job(invocation);
    std::deque<Run> runs;
    std::vector<Contender> contenders;
    job.together([&] {
        const Request request = requestOf(invocation, job.cluster());
        job.checkAgreement(request);
        contenders = race(job, variationsAskedFor(invocation, request), runs);
    });
    if (!job.isFirstRank()) {
        return Exit::Done;
    }
    std::string ids;
    for (Run& run : runs) {
        if (!invocation.noStore) {
            keep(run, invocation);
        }
        ids += run.id > 0 ? fmt::format(" {}", run.id) : "";
    }
    const Exit exit = showComparison(contenders, invocation);
    if (!invocation.json && !ids.empty()) {
        printLine();
        printLine(fmt::format("For a report: gridsplit-cli report{} --out comparison.pdf", ids));
    }
    return exit;
}

}  // namespace gridsplit::cli
