#include "core/base/input.h"

namespace gridsplit {

InputError::InputError(const std::string& cause) : std::runtime_error(cause), cause_(cause) {}

InputError::InputError(const std::string& file, int line, const std::string& cause)
    : std::runtime_error(file + (line > 0 ? ", line " + std::to_string(line) : "") + ": " + cause),
      file_(file),
      line_(line),
      cause_(cause) {}

}  // namespace gridsplit
