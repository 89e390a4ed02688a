#include "core/grid/grid_model.h"

#include "core/base/input.h"

namespace gridsplit {

std::string_view gridModelName(GridModel model) {
    return model == GridModel::Ac ? "ac" : "dc";
}

GridModel gridModelNamed(std::string_view name) {
    if (name != "ac" && name != "dc") {
        throw InputError("the model is '" + std::string(name) + "', but must be ac or dc");
    }
    return name == "ac" ? GridModel::Ac : GridModel::Dc;
}

}  // namespace gridsplit
