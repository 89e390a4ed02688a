#pragma once

#include "core/base/input.h"
#include "core/formats/matlab/value.h"

namespace gridsplit::matlab {

/// Whether the file has the extension or the signature of MATLAB's binary format.
bool isMatFile(const InputFile& file);
/// Its numbers, texts, lists of texts and structs of these, read through matio.
Workspace readMatFile(const InputFile& file);

}  // namespace gridsplit::matlab
