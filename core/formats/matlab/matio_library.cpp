#include "core/formats/matlab/matio_library.h"

#include "core/formats/matlab/value.h"

#ifdef GRIDSPLIT_MATIO_NAME
#include <dlfcn.h>
#endif

namespace gridsplit::matlab {
namespace {

#ifdef GRIDSPLIT_MATIO_NAME
void* findFunction(const char* name) {
    static void* const library = dlopen(GRIDSPLIT_MATIO_NAME, RTLD_LAZY | RTLD_LOCAL);
    void* function = library != nullptr ? dlsym(library, name) : nullptr;
    if (function == nullptr) {
        throw Refusal("reading a .mat file needs the matio library, " GRIDSPLIT_MATIO_NAME ", which is not installed");
    }
    return function;
}
#define GRIDSPLIT_MATIO(function) reinterpret_cast<decltype(&(function))>(findFunction(#function))
#else
#define GRIDSPLIT_MATIO(function) function
#endif

}  // namespace

const MatioLibrary& matio() {
    static const MatioLibrary library{GRIDSPLIT_MATIO(Mat_LogInitFunc),
                                      GRIDSPLIT_MATIO(Mat_Open),
                                      GRIDSPLIT_MATIO(Mat_Close),
                                      GRIDSPLIT_MATIO(Mat_Rewind),
                                      GRIDSPLIT_MATIO(Mat_VarReadNextInfo),
                                      GRIDSPLIT_MATIO(Mat_VarReadNext),
                                      GRIDSPLIT_MATIO(Mat_VarFree),
                                      GRIDSPLIT_MATIO(Mat_VarGetNumberOfFields),
                                      GRIDSPLIT_MATIO(Mat_VarGetStructFieldnames)};
    return library;
}

}  // namespace gridsplit::matlab
