#include <fmt/core.h>

#include "core/admm/method.h"
#include "core/base/input.h"

namespace gridsplit {
namespace admm {

// Each is defined in its own file in methods/.
MethodEntry automatic(), twoBlock(), gaussSeidel(), randomOrder(), jacobian(), variableSplitting(), backSubstitution(),
    proximalJacobian();

namespace {

std::vector<MethodEntry> allMethods() {
    return {automatic(), twoBlock(),          gaussSeidel(),      randomOrder(),
            jacobian(),  variableSplitting(), backSubstitution(), proximalJacobian()};
}

}  // namespace

MethodEntry methodNamed(std::string_view name) {
    std::string known;
    for (const MethodEntry& entry : allMethods()) {
        if (entry.info.name == name) {
            return entry;
        }
        known += fmt::format("{}{}", known.empty() ? "" : ", ", entry.info.name);
    }
    throw InputError(fmt::format("method is '{}', but must be one of {}", name, known));
}

}  // namespace admm

std::vector<MethodInfo> availableMethods() {
    std::vector<MethodInfo> methods;
    for (const admm::MethodEntry& entry : admm::allMethods()) {
        methods.push_back(entry.info);
    }
    return methods;
}

}  // namespace gridsplit
