#include "ui/window/levers.h"

#include "core/grid/controls.h"
#include "ui/map/geometry.h"
#include "ui/models/text.h"

namespace gridsplit::ui {
namespace {

using Asked = std::optional<LeverQuestion>;
using Element = Subject::Kind;
using Kind = Change::Kind;

/// Of a unit or a DC line.
Asked megawatts(const Network& network, const Subject& subject, Kind kind, const QString& meaning) {
    const auto ask = [&](const auto& source) {
        const QString range = Text::tr("Its range is %1 to %2 MW.").arg(source.pMin).arg(source.pMax);
        return LeverQuestion{
            kind, meaning + u' ' + range, {{"mw", Text::tr("MW"), kind == Kind::Derate ? source.pMax : source.pMw}}};
    };
    if (subject.kind == Element::Generator) {
        return ask(network.generators[subject.index]);
    }
    return subject.kind == Element::DcLine ? Asked(ask(network.dcLines[subject.index])) : std::nullopt;
}

Asked output(const Network& network, const Subject& subject) {
    return megawatts(network, subject, subject.kind == Element::DcLine ? Kind::Transfer : Kind::Output,
                     Text::tr("Its MW now. A dispatch may move it again."));
}

Asked pin(const Network& network, const Subject& subject) {
    return megawatts(network, subject, Kind::Pin, Text::tr("The MW that it keeps in every study."));
}

Asked derating(const Network& network, const Subject& subject) {
    return megawatts(network, subject, Kind::Derate,
                     Text::tr("The most MW that it has left. Run a dispatch to see which units make up for it."));
}

Asked cost(const Network& network, const Subject& subject) {
    if (subject.kind != Element::Generator || !network.hasCosts) {
        return std::nullopt;
    }
    const Cost& present = network.generators[subject.index].cost;
    const auto term = [&](int power) { return power < count(present.polynomial) ? present.polynomial[power] : 0; };
    return LeverQuestion{
        Kind::Cost,
        Text::tr("This takes the place of its cost curve."),
        {{"price", Text::tr("Price ($/MWh)"), present.points.empty() ? std::optional(term(1)) : std::nullopt},
         {"c2", Text::tr("Square term ($/MW²h)"), term(2)}}};
}

Asked setPoint(const Network& network, const Subject& subject) {
    if (subject.kind != Element::Generator) {
        return std::nullopt;
    }
    return LeverQuestion{Kind::SetPoint,
                         Text::tr("The voltage that it holds. An AC dispatch may move it again."),
                         {{"vm", Text::tr("Voltage (p.u.)"), network.generators[subject.index].vmSet}}};
}

Asked winding(const Network& network, const Subject& subject, TapChanger::Kind kind) {
    if (subject.kind != Element::Branch || !isTransformer(network, network.branches[subject.index])) {
        return std::nullopt;
    }
    const bool isRatio = kind == TapChanger::Kind::Ratio;
    if (const int found = tapChangerOf(network, subject.index, kind); found >= 0) {
        const TapChanger& changer = network.tapChangers[found];
        return LeverQuestion{isRatio ? Kind::Tap : Kind::PhaseTap,
                             Text::tr("Its positions are %1 to %2.")
                                 .arg(changer.firstNumber)
                                 .arg(changer.firstNumber + count(changer.steps) - 1),
                             {{"position", Text::tr("Position"), changer.firstNumber + changer.position}}};
    }
    const Branch& branch = network.branches[subject.index];
    return LeverQuestion{isRatio ? Kind::Ratio : Kind::Shift,
                         Text::tr("The case lists no tap positions for it."),
                         {isRatio ? LeverQuestion::Field{"ratio", Text::tr("Ratio (p.u.)"), branch.ratio()}
                                  : LeverQuestion::Field{"degrees", Text::tr("Shift (degrees)"), branch.shiftDeg}}};
}

Asked shunt(const Network& network, const Subject& subject) {
    if (subject.kind != Element::Bus) {
        return std::nullopt;
    }
    LeverQuestion question{
        Kind::Shunt,
        Text::tr("Mvar supplied at 1 p.u.: above 0 for a capacitor, below for a reactor, and 0 to switch it out."),
        {{"mvar", Text::tr("Mvar"), network.buses[subject.index].shuntMvar}}};
    if (const int banks = count(shuntsAt(network, subject.index)); banks > 1) {
        question.fields.front().present.reset();
        question.fields.push_back({"bank", Text::tr("Bank (1 to %1)").arg(banks), 1});
    }
    return question;
}

Asked areaLoad(const Network& network, const Subject& subject) {
    return LeverQuestion{
        Kind::ScaleArea,
        Text::tr("Every bus of the area keeps its power factor."),
        {{"percent", Text::tr("Share of the present load (%)"), 105, 100},
         {"area", Text::tr("Area"), network.buses[subject.kind == Element::Bus ? subject.index : 0].area}}};
}

}  // namespace

std::vector<LeverAction> leverActions() {
    const auto windingOf = [](TapChanger::Kind kind) {
        return [kind](const Network& network, const Subject& subject) { return winding(network, subject, kind); };
    };
    return {{"setOutput", Text::tr("Set &MW…"), output},
            {"pinOutput", Text::tr("Pi&n MW…"), pin},
            {"derate", Text::tr("D&erate now…"), derating},
            {"changeCost", Text::tr("Change &cost…"), cost},
            {"changeSetPoint", Text::tr("Change &voltage set-point…"), setPoint},
            {"setTap", Text::tr("Set tap…"), windingOf(TapChanger::Kind::Ratio)},
            {"setPhaseShift", Text::tr("Set p&hase shift…"), windingOf(TapChanger::Kind::Phase)},
            {"switchShunt", Text::tr("Switch shunt…"), shunt},
            {"scaleArea", Text::tr("Scale an area's load…"), areaLoad}};
}

}  // namespace gridsplit::ui
