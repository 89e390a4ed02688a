#pragma once

#include <QTest>
#include <cmath>

#include "core/estimation/simulate.h"
#include "core/formats/files.h"
#include "core/study/run.h"

/// Small requests of every study, with answers that can be worked out by hand.
namespace gridsplit::samples {

inline Request of(StudyKind study) {
    Request request{study};
    request.set(Role::Case, readFile("tests/study/two-buses.m"));
    // 100 MW for 1000 $, then 130 MW for 120 × 10 + 10 × 30 $.
    request.set(Role::Profiles, {"day.csv", "time,load_scale\n2026-01-01 00:00,1\n2026-01-01 01:00,1.3\n"});
    // Minimise (x² + y² + z²)/2 with x + y + z = 3: each is 1, and the objective 1.5.
    request.set(Role::Problem, {"thirds.json", R"({"c": [3], "blocks": [{"A": [[1]], "Q": [[1]]},
                                                  {"A": [[1]], "Q": [[1]]}, {"A": [[1]], "Q": [[1]]}]})"});
    if (study == StudyKind::Estimate) {
        const auto network = readNetwork(request);
        request.set(Role::Measurements, {"scan.csv", writeScan(simulate(*network).scan, *network)});
    }
    if (study == StudyKind::Monitor) {
        request.set(Role::Events, {"events.csv", "event,first_scan,last_scan,size\nscale,1,3,1\n"});
    }
    return request;
}

/// The text of the `Error` that `work` throws; empty if it throws nothing.
template <class Error = InputError, class Work>
QString errorOf(const Work& work) {
    try {
        work();
    } catch (const Error& error) {
        return error.what();
    }
    return {};
}

}  // namespace gridsplit::samples

#define VERIFY_MENTIONS(text, words)                                 \
    do {                                                             \
        const QString& whole = (text);                               \
        QVERIFY2(whole.contains(words), qPrintable("in: " + whole)); \
    } while (false)
