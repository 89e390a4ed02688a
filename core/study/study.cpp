#include "core/study/study.h"

#include <algorithm>

#include "core/formats/text.h"
#include "core/study/scope_options.h"

namespace gridsplit {
namespace {

std::vector<Study> withBoundaryFile(std::vector<Study> studies) {
    for (Study& study : studies) {
        if (study.takes(Role::Case)) {
            study.files.push_back(kBoundaryFile);
        }
    }
    return studies;
}

}  // namespace

const std::vector<Study>& allStudies() {
    static const std::vector<Study> studies = withBoundaryFile({
        dispatchStudy(),
        estimateStudy(),
        scheduleStudy(),
        solveStudy(),
        powerFlowStudy(),
        securityStudy(),
        monitorStudy(),
    });
    return studies;
}

const Study& studyOf(StudyKind kind) {
    return *std::ranges::find(allStudies(), kind, &Study::kind);
}

std::string_view studyName(StudyKind kind) {
    return studyOf(kind).name;
}

StudyKind studyNamed(std::string_view name) {
    for (const Study& study : allStudies()) {
        if (study.name == name) {
            return study.kind;
        }
    }
    throw InputError("unknown study " + inQuotes(name));
}

bool Study::takes(Role role) const {
    return std::any_of(files.begin(), files.end(), [&](const File& file) { return file.role == role; });
}

std::vector<Option> ownOptionsOf(Request& request) {
    const Study& study = studyOf(request.study);
    return study.takes(Role::Interfaces) ? withScopeOptions(study.options(request), request) : study.options(request);
}

std::vector<Option> optionsOf(Request& request) {
    std::vector<Option> options = ownOptionsOf(request);
    if (studyOf(request.study).usesAdmm) {
        const std::vector<Option> solver = solverOptionsOf(request.solver);
        options.insert(options.end(), solver.begin(), solver.end());
    }
    return options;
}

}  // namespace gridsplit
