#pragma once

#include "cases/bundled.h"
#include "core/study/run.h"

namespace gridsplit {

/// A study of the demonstration grid, with the files that come with it.
inline Request demoRequest(StudyKind study) {
    const Example& demo = *findExample("example:demo");
    Request request;
    request.study = study;
    request.set(Role::Case, openInput(demo.file));
    request.set(Role::Coordinates, openInput(demo.coordinates));
    if (study == StudyKind::Estimate) {
        request.set(Role::Measurements, openInput(demo.scan));
    } else if (study == StudyKind::Schedule) {
        request.set(Role::Profiles, openInput(demo.profiles));
        request.set(Role::Devices, openInput(demo.devices));
    }
    return request;
}

inline Run demoDispatch(Security security) {
    Request request = demoRequest(StudyKind::Dispatch);
    request.dispatch.security = security;
    return runStudy(request);
}

}  // namespace gridsplit
