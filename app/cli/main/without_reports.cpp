#include <unistd.h>

#include <cerrno>
#include <filesystem>

#include "app/cli/program.h"

namespace {

/// Becomes gridsplit-report, which lies beside this program, with the same arguments.
[[noreturn]] void handOver(char** arguments) {
    std::error_code error;
    std::filesystem::path program = std::filesystem::read_symlink("/proc/self/exe", error);
    if (error) {
        program = arguments[0];
    }
    program.replace_filename("gridsplit-report");
    execvp(program.c_str(), arguments);
    const std::string cause = std::generic_category().message(errno);
    throw std::runtime_error(program.string() + " writes the reports, and cannot be started: " + cause);
}

}  // namespace

int main(int count, char** arguments) {
    return gridsplit::cli::runProgram(count, arguments,
                                      [&](const gridsplit::cli::Invocation&) { handOver(arguments); });
}
