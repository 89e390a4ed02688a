#pragma once

#include <memory>
#include <string>
#include <vector>

#include "core/study/request.h"
#include "ui/session/loaded_case.h"

namespace gridsplit::ui {

/// Where one of a study's files comes from: a path, read afresh for each run, or memory.
struct Source {
    Role role = Role::Case;
    std::string address;
    std::shared_ptr<const std::vector<Input>> held;

    bool empty() const { return address.empty() && !held; }
};

/// The request's files in that role, held in memory; a scan comes with its truth.
Source sourceIn(const Request& request, Role role);

/// A table that the window wrote.
Source sourceHolding(Role role, InputFile file);
/// The first file of a source that is not empty. Throws InputError.
InputFile fileOf(const Source& source);

/// A run as the user set it up, with no file read yet.
struct Order {
    Request request;  ///< The options.
    std::vector<Source> sources;
};

/// The tolerance that a run of this request will have, to mark while it is under way.
double toleranceOf(const Request& request);

/// Ready for runStudy.
struct Assignment {
    Request request;
    std::shared_ptr<const Network> network;
    std::string note;  ///< Lists the what-if edits.
};

/// Reads the order's files, so it belongs on a worker. Throws InputError.
Assignment prepare(const Order& order, const EditedCase& edited);

}  // namespace gridsplit::ui
