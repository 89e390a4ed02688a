#include "app/cli/program.h"

#include <csignal>

#include "app/cli/commands.h"
#include "app/cli/terminal.h"
#include "core/base/system_fault.h"
#include "core/cluster/mpi_cluster.h"
#include "core/store/store.h"

namespace gridsplit::cli {
namespace {

bool involvesEveryRank(Command command) {
    return command == Command::Study || command == Command::Rerun || command == Command::CompareMethods;
}

/// Under mpirun it is left to the study, which refuses on every rank.
bool isMonitor(const Invocation& invocation) {
    return !launchedRank() &&
           (invocation.command == Command::Study
                ? invocation.study
                : Store(invocation.store).entry(invocation.runs.front()).study) == StudyKind::Monitor;
}

Exit carryOut(const Invocation& invocation, const std::function<void(const Invocation&)>& writeReport) {
    switch (invocation.command) {
        case Command::Study:
        case Command::Rerun:
            return isMonitor(invocation) ? runMonitorCommand(invocation) : runOneStudy(invocation);
        case Command::CompareMethods:
            return compareMethods(invocation);
        case Command::Info:
            return showCaseInfo(invocation);
        case Command::Convert:
            return convertCase(invocation);
        case Command::Simulate:
            return simulateScan(invocation);
        case Command::Relief:
            return showRelief(invocation);
        case Command::Factors:
            return showFactors(invocation);
        case Command::AcknowledgeAlarms:
            return acknowledgeAlarms(invocation);
        case Command::Examples:
            return listExamples(invocation);
        case Command::Methods:
            return listMethods(invocation);
        case Command::ListRuns:
            return listRuns(invocation);
        case Command::ShowRun:
            return showRun(invocation);
        case Command::AnnotateRun:
            return annotateRun(invocation);
        case Command::DeleteRuns:
            return deleteRuns(invocation);
        case Command::CompareRuns:
            return compareStoredRuns(invocation);
        case Command::Report:
            writeReport(invocation);
            return confirmReport(invocation);
        case Command::Print:
            printVerbatim(invocation.text);
    }
    return Exit::Done;
}

}  // namespace

int runProgram(int count, const char* const* arguments, const std::function<void(const Invocation&)>& writeReport) {
#ifdef SIGXFSZ
    // A write beyond the limit on file sizes then fails like one to a full disk, and its draft is removed.
    std::signal(SIGXFSZ, SIG_IGN);
#endif
    // The first rank speaks for all. Were another to exit with a failure, mpirun would kill the first in mid-sentence.
    const auto speaks = [] { return launchedRank().value_or(0) == 0; };
    Exit exit = Exit::Done;
    const auto failWith = [&](Exit code, const char* message) {
        exit = code;
        if (speaks()) {
            printError(message);
        }
    };
    try {
        const Invocation invocation = parseArguments(count, arguments);
        if (speaks() || involvesEveryRank(invocation.command)) {
            exit = carryOut(invocation, writeReport);
        }
        finishOutput();
    } catch (const InputError& error) {
        failWith(dynamic_cast<const SystemFault*>(&error) != nullptr ? Exit::Failure : Exit::BadInput, error.what());
    } catch (const ClusterFailure& failure) {
        failWith(failure.badInput() ? Exit::BadInput : Exit::Failure, failure.what());
    } catch (const std::bad_alloc&) {
        failWith(Exit::Failure, "out of memory");
    } catch (const std::exception& error) {
        failWith(Exit::Failure, error.what());
    }
    return static_cast<int>(speaks() ? exit : Exit::Done);
}

}  // namespace gridsplit::cli
