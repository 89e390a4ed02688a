#pragma once

#include <chrono>
#include <string>
#include <thread>

#include "core/base/run_control.h"

namespace gridsplit::cli {

/// While it lives, a first Ctrl-C or SIGTERM stops the study cleanly and a second ends the program.
/// It also draws the progress line on standard error.
class Attendant {
public:
    enum class Show { Never, OnTerminal, Always };

    explicit Attendant(Show show);
    Attendant(const Attendant&) = delete;
    Attendant& operator=(const Attendant&) = delete;
    ~Attendant();

    /// For one run, whose progress line starts with `label`.
    RunControl control(Cluster& cluster, const std::string& label);
    void clearLine();

private:
    void draw(const std::string& label, const Progress& progress);

    bool onTerminal_;
    bool shows_;
    bool lineDrawn_ = false;
    std::chrono::steady_clock::time_point nextDraw_;
    std::stop_source stop_;
    std::jthread watcher_;
};

}  // namespace gridsplit::cli
