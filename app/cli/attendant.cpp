#include "app/cli/attendant.h"

#include <fmt/core.h>

#include <atomic>
#include <cmath>
#include <condition_variable>
#include <csignal>
#include <cstdio>
#include <mutex>

#ifdef _WIN32
#include <io.h>
#else
#include <unistd.h>
#endif

#include "core/base/wording.h"

namespace gridsplit::cli {
namespace {

using namespace std::chrono_literals;

std::atomic<bool> signalled = false;

extern "C" void noteSignal(int number) {
    signalled = true;
    std::signal(number, SIG_DFL);
}

/// A signal handler may not request a stop itself.
void watchForSignal(const std::stop_token& done, std::stop_source& study) {
    std::mutex mutex;
    std::condition_variable_any wake;
    std::unique_lock lock(mutex);
    while (!done.stop_requested() && !signalled) {
        wake.wait_for(lock, done, 25ms, [] { return signalled.load(); });
    }
    study.request_stop();
}

std::string wordsFor(const Progress& progress) {
    if (progress.contingencies > 0) {
        return fmt::format("{} of {}, {:.1f} s", formatNumber(progress.contingenciesDone, 0),
                           counted(progress.contingencies, "contingency", "contingencies"), progress.seconds);
    }
    std::string words = fmt::format("iteration {}, {:.1f} s", formatNumber(progress.iteration, 0), progress.seconds);
    const auto add = [&](const char* name, double value) {
        words += std::isfinite(value) ? fmt::format(", {} {:.1e}", name, value) : "";
    };
    add("primal", progress.primalResidual);
    add("dual", progress.dualResidual);
    add("gap", (progress.objective - progress.lowerBound) / std::abs(progress.objective));
    return words;
}

}  // namespace

Attendant::Attendant(Show show)
    : onTerminal_(isatty(2) != 0),
      shows_(show == Show::Always || (show == Show::OnTerminal && onTerminal_)),
      watcher_(watchForSignal, std::ref(stop_)) {
    std::signal(SIGINT, noteSignal);
    std::signal(SIGTERM, noteSignal);
}

Attendant::~Attendant() {
    clearLine();
    std::signal(SIGINT, SIG_DFL);
    std::signal(SIGTERM, SIG_DFL);
}

RunControl Attendant::control(Cluster& cluster, const std::string& label) {
    RunControl control{stop_.get_token(), {}, &cluster};
    if (shows_) {
        nextDraw_ = {};
        control.onProgress = [this, label](const Progress& progress) { draw(label, progress); };
    }
    return control;
}

void Attendant::clearLine() {
    if (lineDrawn_) {
        std::fputs("\r\033[K", stderr);
        lineDrawn_ = false;
    }
}

void Attendant::draw(const std::string& label, const Progress& progress) {
    const auto now = std::chrono::steady_clock::now();
    if (now < nextDraw_) {
        return;
    }
    nextDraw_ = now + (onTerminal_ ? 100ms : 1000ms);
    const std::string line = label + ": " + wordsFor(progress);
    // Wrapping is off while the line is written, since a wrapped line could not be drawn over.
    std::fprintf(stderr, onTerminal_ ? "\r\033[?7l%s\033[K\033[?7h" : "%s\n", line.c_str());
    lineDrawn_ = onTerminal_;
}

}  // namespace gridsplit::cli
