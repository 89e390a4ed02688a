#pragma once

#include <vector>

#include "core/grid/change.h"

namespace gridsplit::changes {

/// One kind of change.
struct Lever {
    Change::Kind kind = Change::Kind::TakeOut;
    std::string_view name;
    std::vector<Subject::Kind> elements;  ///< What it can act on.
    std::string_view needs;               ///< The same in words.
    /// Called with an element of those kinds and finite figures. It checks before it changes anything.
    void (*apply)(const Change&, Network&) = nullptr;
    /// What follows the element's label.
    std::string (*describe)(const Change&, const Network&) = nullptr;
};

std::vector<Lever> switchingLevers();
std::vector<Lever> loadLevers();
std::vector<Lever> outputLevers();
std::vector<Lever> settingLevers();

/// Throws InputError, "pin needs ...", unless it holds.
void require(bool holds, const Change& change, std::string_view need);
/// A change is made again with each state that carries it, and warns only once.
void warnOnce(std::string warning, Network& network);

}  // namespace gridsplit::changes
