#include "core/formats/table/units.h"

#include <algorithm>
#include <array>
#include <numbers>

#include "core/formats/text.h"

namespace gridsplit {
namespace {

using enum Dimension;

struct Spelling {
    std::string_view text;
    MeasureUnit unit;
};

constexpr double kRadian = 180 / std::numbers::pi;

constexpr auto kPlainUnits = std::to_array<Spelling>({{"v", {Voltage, 1e-3}},
                                                      {"volts", {Voltage, 1e-3}},
                                                      {"kv", {Voltage}},
                                                      {"a", {Current, 1e-3}},
                                                      {"amp", {Current, 1e-3}},
                                                      {"amps", {Current, 1e-3}},
                                                      {"ka", {Current}},
                                                      {"deg", {Angle}},
                                                      {"degree", {Angle}},
                                                      {"degrees", {Angle}},
                                                      {"°", {Angle}},
                                                      {"rad", {Angle, kRadian}},
                                                      {"radians", {Angle, kRadian}},
                                                      {"pu", {Ratio}},
                                                      {"perunit", {Ratio}},
                                                      {"%", {Ratio, 0.01}},
                                                      {"percent", {Ratio, 0.01}},
                                                      {"pct", {Ratio, 0.01}},
                                                      {"h", {Time}},
                                                      {"hr", {Time}},
                                                      {"hours", {Time}},
                                                      {"min", {Time, 1.0 / 60}},
                                                      {"minutes", {Time, 1.0 / 60}},
                                                      {"s", {Time, 1.0 / 3600}},
                                                      {"sec", {Time, 1.0 / 3600}},
                                                      {"seconds", {Time, 1.0 / 3600}}});

/// A spelling that starts another comes after it.
constexpr auto kMoney = std::to_array<Spelling>({{"$", {CostRate, 1, "$"}},
                                                 {"us$", {CostRate, 1, "$"}},
                                                 {"usd", {CostRate, 1, "$"}},
                                                 {"k$", {CostRate, 1e3, "$"}},
                                                 {"kusd", {CostRate, 1e3, "$"}},
                                                 {"€", {CostRate, 1, "€"}},
                                                 {"euro", {CostRate, 1, "€"}},
                                                 {"eur", {CostRate, 1, "€"}},
                                                 {"k€", {CostRate, 1e3, "€"}},
                                                 {"keur", {CostRate, 1e3, "€"}},
                                                 {"£", {CostRate, 1, "£"}},
                                                 {"gbp", {CostRate, 1, "£"}},
                                                 {"chf", {CostRate, 1, "CHF"}},
                                                 {"cad", {CostRate, 1, "CAD"}},
                                                 {"aud", {CostRate, 1, "AUD"}},
                                                 {"cents", {CostRate, 0.01}},
                                                 {"cent", {CostRate, 0.01}},
                                                 {"ct", {CostRate, 0.01}},
                                                 {"¢", {CostRate, 0.01}}});

bool isOneOf(std::string_view text, std::initializer_list<std::string_view> choices) {
    return std::ranges::find(choices, text) != choices.end();
}

/// Takes the k, M or G off a unit of power or energy, and gives its size against mega.
double takePrefix(std::string_view& text) {
    const std::size_t place = text.empty() ? std::string_view::npos : std::string_view("kmg").find(text[0]);
    if (place == std::string_view::npos) {
        return 1e-6;
    }
    text.remove_prefix(1);
    return std::array{1e-3, 1.0, 1e3}[place];
}

/// `per` is what follows the money, such as "/mwh" or "/mw2h".
std::optional<MeasureUnit> moneyPer(MeasureUnit money, std::string per) {
    for (const auto& [spelt, plain] : {std::pair("²", "2"), {"per", ""}, {"hour", "h"}, {"hr", "h"}}) {
        if (const std::size_t at = per.find(spelt); at != std::string::npos) {
            per.replace(at, std::string_view(spelt).size(), plain);
        }
    }
    std::erase_if(per, [](char c) { return std::string_view("/()^*-_").find(c) != std::string_view::npos; });
    std::string_view rest = per;
    if (isOneOf(rest, {"", "h"})) {
        return money;
    }
    const double size = takePrefix(rest);
    if (isOneOf(rest, {"w", "wh"})) {
        return MeasureUnit{Price, money.factor / size, money.currency};
    }
    if (isOneOf(rest, {"w2", "w2h", "wh2"})) {
        return MeasureUnit{Curvature, money.factor / (size * size), money.currency};
    }
    return std::nullopt;
}

/// Where the bracket that closes the text opens.
std::size_t openingBracket(std::string_view text) {
    int depth = 0;
    for (std::size_t at = text.size(); at-- > 0;) {
        depth += text[at] == ')' || text[at] == ']' ? 1 : text[at] == '(' || text[at] == '[' ? -1 : 0;
        if (depth == 0) {
            return at + 1 < text.size() ? at : std::string_view::npos;
        }
    }
    return std::string_view::npos;
}

constexpr std::string_view kGaps = " _/,.";

std::string_view withoutGap(std::string_view name) {
    name = name.substr(0, name.find_last_not_of(kGaps) + 1);
    const bool endsInIn = name.size() > 3 && equalIgnoringCase(name.substr(name.size() - 3), " in");
    return name.substr(0, name.size() - (endsInIn ? 3 : 0));
}

}  // namespace

std::optional<MeasureUnit> parseUnit(std::string_view text) {
    std::string key = lowerCase(text);
    std::erase_if(key, [](char c) { return isBlank(c) || c == '.'; });
    if (const auto* plain = std::ranges::find(kPlainUnits, key, &Spelling::text); plain != kPlainUnits.end()) {
        return plain->unit;
    }
    for (const Spelling& money : kMoney) {
        if (key.starts_with(money.text)) {
            return moneyPer(money.unit, key.substr(money.text.size()));
        }
    }
    std::string_view rest = key;
    const double size = takePrefix(rest);
    if (isOneOf(rest, {"w", "var", "va", "vr"})) {
        return MeasureUnit{Power, size};
    }
    return rest == "wh" ? std::optional(MeasureUnit{Energy, size}) : std::nullopt;
}

std::string_view unitName(Dimension dimension) {
    constexpr std::array kNames = {"MW", "MWh", "kV", "kA", "deg", "p.u.", "h", "$/h", "$/MWh", "$/MW²h"};
    return kNames.at(static_cast<std::size_t>(dimension));
}

SplitHeading splitHeading(std::string_view heading) {
    constexpr std::size_t kLongestUnit = 16;
    for (std::size_t at = heading.size() - std::min(heading.size(), kLongestUnit); at < heading.size(); ++at) {
        const bool startsWord = at > 1 && kGaps.find(heading[at - 1]) != std::string_view::npos &&
                                kGaps.find(heading[at]) == std::string_view::npos;
        if (startsWord && parseUnit(heading.substr(at))) {
            return {withoutGap(heading.substr(0, at)), heading.substr(at)};
        }
    }
    if (const std::size_t open = openingBracket(heading); open != std::string_view::npos && open > 0) {
        std::string_view unit = trimmed(heading.substr(open + 1, heading.size() - open - 2));
        unit.remove_prefix(unit.starts_with("in ") ? 3 : 0);
        return {withoutGap(heading.substr(0, open)), unit == "-" ? std::string_view() : unit};
    }
    return {heading, {}};
}

SplitHeading splitTag(std::string_view heading) {
    return heading.ends_with(')') || heading.ends_with(']') ? splitHeading(heading) : SplitHeading{heading, {}};
}

}  // namespace gridsplit
