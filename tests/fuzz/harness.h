#pragma once

#include <cstdint>
#include <cstdio>
#include <cstdlib>

#include "core/formats/case.h"
#include "core/formats/files.h"

namespace gridsplit {

/// Has `read` read the bytes as a file of that name. It may refuse them; any other exception ends the run.
template <class Read>
void offer(const char* name, const std::uint8_t* data, std::size_t size, const Read& read) {
    try {
        read(InputFile{name, {reinterpret_cast<const char*>(data), size}});
    } catch (const InputError&) {
        return;
    }
}

inline void require(bool holds, const char* promise) {
    if (!holds) {
        std::fprintf(stderr, "Broken promise: %s\n", promise);
        std::abort();
    }
}

/// Whatever readCase accepts must survive being written and read again.
inline void readCaseAndBack(const InputFile& file) {
    const std::string written = writeMatpower(readCase(file));
    try {
        require(writeMatpower(readCase({"again.m", written})) == written, "a written case reads back the same");
    } catch (const InputError& error) {
        require(false, error.what());
    }
}

/// The fuzzers run from the project's root, as the tests do.
inline Network fixtureGrid(const std::string& name) {
    return readCase(readFile("tests/formats/data/" + name));
}

}  // namespace gridsplit
