#include <cstdlib>

#include "core/formats/files.h"
#include "core/store/store.h"

namespace gridsplit {
namespace {

std::filesystem::path pathInVariable(const char* name) {
#ifdef _WIN32
    const std::string narrow(name);
    const wchar_t* value = _wgetenv(std::wstring(narrow.begin(), narrow.end()).c_str());
#else
    const char* value = std::getenv(name);
#endif
    return value != nullptr ? std::filesystem::path(value) : std::filesystem::path();
}

/// Below the working folder for an account without a home.
std::filesystem::path dataFolder() {
#if defined(_WIN32)
    return pathInVariable("LOCALAPPDATA");
#elif defined(__APPLE__)
    return pathInVariable("HOME") / "Library" / "Application Support";
#else
    const std::filesystem::path chosen = pathInVariable("XDG_DATA_HOME");
    return chosen.is_absolute() ? chosen : pathInVariable("HOME") / ".local" / "share";
#endif
}

}  // namespace

std::string Store::defaultPath() {
    const std::filesystem::path chosen = pathInVariable("GRIDSPLIT_STORE");
    return utf8FromPath(chosen.empty() ? dataFolder() / "gridsplit" / "runs.db" : chosen);
}

}  // namespace gridsplit
