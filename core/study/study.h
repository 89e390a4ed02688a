#pragma once

#include <string_view>
#include <vector>

#include "core/base/fields.h"
#include "core/study/option.h"
#include "core/study/quantity.h"
#include "core/study/run.h"
#include "core/study/states.h"

namespace gridsplit {

/// What runs, comparisons, the store and the command line need to know of a study. Each has a file in studies/.
struct Study {
    struct File {
        Role role = Role::Case;
        std::string_view help;
        bool required = false;
    };

    StudyKind kind = StudyKind::Dispatch;
    std::string_view name;
    std::string_view title;
    std::string_view help;
    bool usesAdmm = true;
    bool startsWarm = false;
    bool leansOnUnitLimits = true;  ///< It moves units within their MW limits, or judges them by those.
    std::vector<File> files;        ///< The first is the case or the problem.
    Column objectiveColumn;

    /// Its own, without those of the ADMM solver.
    std::vector<Option> (*options)(Request&) = nullptr;
    /// Fills in the result of a run that has its request and its network.
    void (*solve)(Run&, const RunControl&) = nullptr;
    /// Writes or reads the JSON of its result: describeAs<> for its type.
    void (*describe)(Fields&, Result&, const Network&) = nullptr;
    double (*objective)(const Result&) = nullptr;
    std::vector<Quantity> (*quantities)(const Run&) = nullptr;
    /// The operating point of a solved run, if the study finds one.
    State (*state)(const Run&, int period) = nullptr;

    bool takes(Role role) const;
};

const std::vector<Study>& allStudies();
const Study& studyOf(StudyKind kind);

/// The study's own options, with those of its scope.
std::vector<Option> ownOptionsOf(Request& request);
/// Those, and then the solver's.
std::vector<Option> optionsOf(Request& request);

/// A run with its request, its network and its time, and no result yet. Throws InputError.
Run beginRun(Request request, std::shared_ptr<const Network> network);
/// Passes over the run's coordinates, with a warning, if they cannot be read: no study needs them.
void dropBadCoordinates(Run& run);

template <class StudyResult>
void describeAs(Fields& fields, Result& result, const Network& network) {
    StudyResult& own = fields.reading() ? result.emplace<StudyResult>() : std::get<StudyResult>(result);
    if constexpr (requires { describe(fields, own); }) {
        describe(fields, own);
    } else {
        describe(fields, own, network);
    }
}

/// The result of the request's start, if it has one of this kind. Noted in the run if `fits` accepts it.
template <class StudyResult, class Fits>
const StudyResult* warmStartOf(Run& run, const Fits& fits) {
    const auto* earlier = run.request.start ? std::get_if<StudyResult>(&run.request.start->result) : nullptr;
    if (earlier == nullptr || !fits(*earlier)) {
        return nullptr;
    }
    run.startedFrom = run.request.start->id;
    run.warmStarted = true;
    return earlier;
}

inline constexpr Study::File kCaseFile{
    Role::Case, "A MATPOWER, PSS/E or UCTE file, a CGMES archive or folder, or example:NAME", true};
inline constexpr Study::File kContingenciesFile{
    Role::Contingencies, "A PSS/E .con file, a MATPOWER change table or a CSV; by default every branch"};
/// Every study that takes a case takes this too.
inline constexpr Study::File kBoundaryFile{Role::Boundary, "The boundary set of a CGMES case, where it is apart"};
/// A study that takes this takes the options of a Scope too.
inline constexpr Study::File kInterfacesFile{Role::Interfaces,
                                             "A table of interfaces: weighted sums of flows, with their limits"};
inline constexpr Study::File kCostsFile{Role::Costs, "A CSV of the units' costs"};
inline constexpr Study::File kChangesFile{Role::Changes, "A CSV of what-if changes to the case"};
inline constexpr Study::File kStateFile{Role::State,
                                        "Start from the operating point of a stored run, or of its period or scan N"};
inline constexpr Study::File kCoordinatesFile{
    Role::Coordinates, "A CSV that places the buses on the map; by default found beside the case"};

Study dispatchStudy();
Study estimateStudy();
Study scheduleStudy();
Study solveStudy();
Study powerFlowStudy();
Study securityStudy();
Study monitorStudy();

}  // namespace gridsplit
