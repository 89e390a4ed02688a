#pragma once

#include <deque>
#include <initializer_list>
#include <span>
#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

#include "core/formats/cgmes/header.h"
#include "core/formats/network_builder.h"
#include "core/formats/xml.h"

namespace gridsplit::cgmes {

class Model;

/// A CIM object with what all files say of it. A property goes by its last name: "r" for "ACLineSegment.r".
/// An absent object has no properties, so that references can be followed without a check at each step.
class Object {
public:
    Object() = default;
    Object(const Model* model, int index) : model_(model), index_(index) {}

    explicit operator bool() const { return index_ >= 0; }
    bool operator==(const Object& other) const { return index_ == other.index_; }
    /// From 0 to Model::size(); -1 if absent.
    int index() const { return index_; }
    std::string_view type() const;
    std::string id() const;
    /// Its name, or else its id.
    std::string name() const;
    /// Which of the model's files defines it.
    int file() const;
    bool isOnBoundary() const;
    bool isInSteadyState() const;

    bool has(std::string_view property) const { return !text(property).empty(); }
    std::string_view text(std::string_view property) const;
    /// "voltage" for the address of "RegulatingControlModeKind.voltage".
    std::string_view choice(std::string_view property) const;
    bool flag(std::string_view property, bool ifAbsent) const;
    double number(std::string_view property) const;
    /// NaN counts as absent, and a huge figure as infinite.
    double number(std::string_view property, double ifAbsent) const;
    /// A step or a count, rounded.
    int integer(std::string_view property, int ifAbsent) const;
    /// Absent where it has no such reference, or no file defines what it refers to.
    Object at(std::string_view property) const;
    /// The same, but a reference to nothing is a fault.
    Object definedAt(std::string_view property) const;

    /// Has the builder's faults point at it.
    void moveHere(NetworkBuilder& builder) const;
    /// `cause` goes on from its type and name.
    [[noreturn]] void fail(const std::string& cause, std::string_view property = {}) const;

private:
    const Model* model_ = nullptr;
    int index_ = -1;
};

/// The objects of a set of files, merged by their ids, which match with or without "_" or "urn:uuid:" before them.
class Model {
public:
    /// Files come in the order of their profiles.
    void add(InputFile file, const Header& header);

    int size() const { return count(entries_); }
    bool has(Profile profile) const;
    /// In the order of the types, and then of the files.
    std::vector<Object> all(std::initializer_list<std::string_view> types) const;
    /// Those that a steady state describes and no file defines.
    int countUndefined() const;

private:
    friend class Object;
    struct Property {
        std::string_view name;
        std::string_view value;
        int next = -1;
    };
    struct Entry {
        std::string_view id;
        std::string_view type;
        int file = 0;
        int firstProperty = -1;
        int steadyStateFile = -1;
        bool isDefined = false;
    };
    void addObject(pugi::xml_node node, std::span<const std::string> prefixes);
    int find(std::string_view reference) const;

    std::deque<XmlDocument> files_;
    std::vector<Header> headers_;
    std::vector<Entry> entries_;
    std::vector<Property> properties_;
    std::unordered_map<std::string_view, int> byId_;
    std::unordered_map<std::string_view, std::vector<int>> byType_;
};

/// Objects by the object that one of their properties refers to.
class Referrers {
public:
    Referrers(const std::vector<Object>& objects, std::string_view property);
    /// In the order of that property, a number, and else of the files.
    void sortBy(std::string_view property);
    std::span<const Object> of(Object target) const;

private:
    std::unordered_map<int, std::vector<Object>> byTarget_;
};

}  // namespace gridsplit::cgmes
