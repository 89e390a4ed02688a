#pragma once

#include <matio.h>

namespace gridsplit::matlab {

/// The functions of matio that we call. It brings some thirty other libraries with it, which would slow every start
/// of the programs, so it is loaded when the first .mat file is read.
struct MatioLibrary {
    decltype(&Mat_LogInitFunc) setLog;
    decltype(&Mat_Open) open;
    decltype(&Mat_Close) close;
    decltype(&Mat_Rewind) rewind;
    decltype(&Mat_VarReadNextInfo) readNextInfo;
    decltype(&Mat_VarReadNext) readNext;
    decltype(&Mat_VarFree) free;
    decltype(&Mat_VarGetNumberOfFields) countFields;
    decltype(&Mat_VarGetStructFieldnames) fieldNames;
};

/// Throws a Refusal where the library is not installed.
const MatioLibrary& matio();

}  // namespace gridsplit::matlab
