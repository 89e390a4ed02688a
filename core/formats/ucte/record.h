#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "core/formats/physical.h"

namespace gridsplit::ucte {

/// A line of fixed columns, which count from 1 as in the format's description. Faults go to the builder.
class Record {
public:
    Record(std::string_view line, int number, NetworkBuilder& builder)
        : line_(line), number_(number), builder_(&builder) {}

    void moveHere() const { builder_->moveTo(number_); }
    std::string_view text(int first, int last) const;
    bool has(int first, int last) const { return !text(first, last).empty(); }
    double number(int first, int last, std::string_view what) const;
    double number(int first, int last, std::string_view what, double ifBlank) const;
    int integer(int first, int last, std::string_view what) const;
    /// A branch's two nodes and its order code, which tell it from all others.
    std::string elementId() const;

private:
    std::string_view line_;
    int number_;
    NetworkBuilder* builder_;
};

/// The tap changers that a ##R record describes, with the ##TT records of its transformer, which is `branch` at
/// neutral and is to be added next. They are in the terms of the second winding, as applyTap takes them.
std::vector<TapChanger> readRegulation(const Record& regulation, const std::vector<Record>& tapTable,
                                       const Record& transformer, const Branch& branch, NetworkBuilder& builder);

}  // namespace gridsplit::ucte
