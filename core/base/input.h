#pragma once

#include <stdexcept>
#include <string>

namespace gridsplit {

/// A user's file held in memory, so that a run can be repeated after the file is gone.
struct InputFile {
    std::string name;  ///< As the user gave it, in UTF-8; messages quote it.
    std::string bytes;
};

/// Bad input or usage. An outcome of a study, however poor, is a Status and never an error.
class InputError : public std::runtime_error {
public:
    explicit InputError(const std::string& cause);
    /// Lines count from 1; 0 stands for the file as a whole.
    InputError(const std::string& file, int line, const std::string& cause);

    const std::string& file() const { return file_; }
    int line() const { return line_; }
    const std::string& cause() const { return cause_; }

private:
    std::string file_;
    int line_ = 0;
    std::string cause_;
};

}  // namespace gridsplit
