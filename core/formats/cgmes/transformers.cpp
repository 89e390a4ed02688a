// Each end's impedance and admittance are at its rated voltage, and its tap changers lie between them and its bus.
// Three windings become three branches to a star point, whose base is the first winding's rated voltage.

#include <algorithm>
#include <array>

#include "core/formats/cgmes/tap_changers.h"

namespace gridsplit::cgmes {
namespace {

class TransformerReader {
public:
    explicit TransformerReader(Context& context)
        : context_(context), taps_(context), ends_(context.model.all({"PowerTransformerEnd"}), "PowerTransformer") {
        ends_.sortBy("endNumber");
    }

    void read() {
        for (const Object transformer : context_.model.all({"PowerTransformer"})) {
            const std::span<const Object> ends = ends_.of(transformer);
            if (ends.size() != 2 && ends.size() != 3) {
                context_.isRead[transformer.index()] = true;
                context_.builder.omit("transformers with other than two or three windings", Risk::CouldHideAlarm);
            } else if (!context_.open(transformer, count(ends)).empty()) {
                ends.size() == 2 ? readTwoWindings(transformer, ends) : readThreeWindings(transformer, ends);
            }
        }
        for (auto& [source, changer] : changers_) {
            if (source.flag("ltcFlag", true)) {
                changer.regulation = context_.regulationOf(source, "TapChangerControl");
            }
            source.moveHere(context_.builder);
            context_.builder.add(std::move(changer));
        }
    }

private:
    Object terminalOf(Object end) const {
        const Object terminal = end.at("Terminal");
        if (terminal.type() != "Terminal" || context_.bus(terminal) < 0) {
            end.fail("has no terminal on a node");
        }
        return terminal;
    }

    TransformerEnd figuresOf(Object end) const {
        const double baseKv = context_.baseKv(context_.bus(terminalOf(end)));
        const double ratedKv = end.number("ratedU", 0);
        if (ratedKv <= 0) {
            context_.builder.note("Windings with no rated voltage take that of their bus");
        }
        return {baseKv,
                ratedKv > 0 ? ratedKv : baseKv,
                {end.number("r", 0), end.number("x", 0)},
                {end.number("g", 0), end.number("b", 0)}};
    }

    /// For the branch that will be in that row.
    void applyTaps(Object end, Side side, int row, Branch& branch) {
        for (const Object source : taps_.onEnd(end)) {
            TapChanger changer = taps_.read(source);
            changer.branch = row;
            applyTap(changer, side, branch);
            changers_.emplace_back(source, std::move(changer));
        }
    }

    void readTwoWindings(Object transformer, std::span<const Object> ends) {
        Branch branch = transformerInOhms(figuresOf(ends[0]), figuresOf(ends[1]));
        applyTaps(ends[0], Side::From, count(context_.network().branches), branch);
        applyTaps(ends[1], Side::To, count(context_.network().branches), branch);
        addBranch(context_, transformer, terminalOf(ends[0]), terminalOf(ends[1]), std::move(branch));
    }

    void readThreeWindings(Object transformer, std::span<const Object> ends) {
        const double starKv = figuresOf(ends[0]).ratedKv;
        Bus star{.baseKv = starKv};
        std::array<Branch, 3> legs;
        for (int i = 2; i >= 0; --i) {
            const Object terminal = terminalOf(ends[i]);
            const int row = count(context_.network().branches) + i;
            Branch& leg = legs[i] = transformerInOhms(figuresOf(ends[i]), {starKv, starKv});
            leg.from = context_.bus(terminal);
            leg.name = transformer.name();
            leg.fileId = ends[i].id();
            leg.inService = isConnected(transformer, terminal);
            applyTaps(ends[i], Side::From, row, leg);
            context_.branchOf[terminal.index()] = row;
            // A start for the power flow.
            if (leg.inService && context_.isSolved[leg.from]) {
                star.vm = context_.network().buses[leg.from].vm / leg.tap;
                star.vaDeg = context_.network().buses[leg.from].vaDeg - leg.shiftDeg;
            }
        }
        context_.builder.addThreeWinding({.name = transformer.name(), .fileId = transformer.id()}, legs, star);
        context_.isBorder.push_back(false);
        context_.isSolved.push_back(false);
    }

    Context& context_;
    TapChangers taps_;
    Referrers ends_;
    std::vector<std::pair<Object, TapChanger>> changers_;
};

}  // namespace

void readTransformers(Context& context) {
    TransformerReader(context).read();
}

}  // namespace gridsplit::cgmes
