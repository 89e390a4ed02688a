#include <fmt/core.h>

#include <cmath>

#include "core/formats/cgmes/model.h"
#include "core/formats/text.h"

namespace gridsplit::cgmes {

std::string_view Object::type() const {
    return *this ? model_->entries_[index_].type : "";
}

std::string Object::id() const {
    return *this ? onOneLine(asUtf8(model_->entries_[index_].id)) : "";
}

std::string Object::name() const {
    return has("name") ? asUtf8(text("name")) : id();
}

int Object::file() const {
    return model_->entries_[index_].file;
}

bool Object::isOnBoundary() const {
    return *this && model_->headers_[file()].isBoundary();
}

bool Object::isInSteadyState() const {
    return *this && model_->entries_[index_].steadyStateFile >= 0;
}

std::string_view Object::text(std::string_view property) const {
    for (int at = *this ? model_->entries_[index_].firstProperty : -1; at >= 0; at = model_->properties_[at].next) {
        if (model_->properties_[at].name == property) {
            return model_->properties_[at].value;
        }
    }
    return {};
}

std::string_view Object::choice(std::string_view property) const {
    const std::string_view address = text(property);
    return address.substr(address.rfind('.') + 1);
}

bool Object::flag(std::string_view property, bool ifAbsent) const {
    const std::string_view value = text(property);
    const bool isTrue = value == "1" || equalIgnoringCase(value, "true");
    if (!isTrue && !value.empty() && value != "0" && !equalIgnoringCase(value, "false")) {
        fail(fmt::format("has {} for {}, which is neither true nor false", inQuotes(asUtf8(value)), property),
             property);
    }
    return value.empty() ? ifAbsent : isTrue;
}

double Object::number(std::string_view property, double ifAbsent) const {
    const std::string_view value = text(property);
    if (const std::optional<double> figure = parseNumber(value)) {
        return std::abs(*figure) < kLargestFigure ? *figure : std::copysign(kInfinity, *figure);
    }
    if (value.empty() || equalIgnoringCase(value, "nan")) {
        return ifAbsent;
    }
    const std::string size = lowerCase(value.substr(value[0] == '-' ? 1 : 0));
    if (size != "inf" && size != "infinity" && !size.ends_with("e308") && !size.ends_with("e+308")) {
        fail(fmt::format("has {} for {}, which is not a number", inQuotes(asUtf8(value)), property), property);
    }
    return value[0] == '-' ? -kInfinity : kInfinity;
}

double Object::number(std::string_view property) const {
    const double value = number(property, kUnknown);
    if (!std::isfinite(value)) {
        fail(fmt::format("has no finite {}", property), property);
    }
    return value;
}

int Object::integer(std::string_view property, int ifAbsent) const {
    constexpr double kLargest = 100'000;
    const double value = std::round(number(property, ifAbsent));
    if (std::abs(value) > kLargest) {
        fail(fmt::format("has {} for {}, beyond the limit of {}", value, property, kLargest), property);
    }
    return static_cast<int>(value);
}

Object Object::at(std::string_view property) const {
    return *this ? Object(model_, model_->find(text(property))) : Object();
}

Object Object::definedAt(std::string_view property) const {
    const Object target = at(property);
    if (!target && has(property)) {
        const bool hasBoundary = model_->has(Profile::EquipmentBoundary);
        const bool lacksTopology = property == "TopologicalNode" && !model_->has(Profile::TopologyBoundary);
        fail(fmt::format("refers to the {} {}, which no file defines: {}", property, inQuotes(asUtf8(text(property))),
                         !hasBoundary ? "the boundary set (EQ_BD, TP_BD) is missing; add it, or name it with --boundary"
                         : lacksTopology ? "the boundary set's TP_BD profile is missing"
                                         : "the boundary set may be of another version, or a file may be missing"),
             property);
    }
    return target;
}

void Object::moveHere(NetworkBuilder& builder) const {
    const XmlDocument& document = model_->files_[file()];
    const char* place = type().data();
    builder.moveToFile(document.name(), document.lineOf(place));
}

void Object::fail(const std::string& cause, std::string_view property) const {
    const char* place = has(property) ? text(property).data() : type().data();
    const XmlDocument* holder = &model_->files_[file()];
    for (const XmlDocument& document : model_->files_) {
        holder = document.lineOf(place) > 0 ? &document : holder;
    }
    throw InputError(holder->name(), holder->lineOf(place),
                     fmt::format("{} {} {}", asUtf8(type()), inQuotes(name()), cause));
}

}  // namespace gridsplit::cgmes
