#include "ui/session/edit.h"

#include "core/base/wording.h"
#include "core/grid/labels.h"
#include "ui/models/text.h"

namespace gridsplit::ui {
namespace {

template <class AnyNetwork>
auto& serviceFlag(const Subject& subject, AnyNetwork& network) {
    if (subject.kind == Subject::Kind::Branch) {
        return network.branches[subject.index].inService;
    }
    return subject.kind == Subject::Kind::Generator ? network.generators[subject.index].inService
                                                    : network.dcLines[subject.index].inService;
}

}  // namespace

void applyEdit(const Edit& edit, Network& network) {
    switch (edit.kind) {
        case Edit::Kind::TakeOut:
        case Edit::Kind::PutBack:
            serviceFlag(edit.subject, network) = edit.kind == Edit::Kind::PutBack;
            break;
        case Edit::Kind::Load:
            network.buses[edit.subject.index].loadMw = edit.first;
            network.buses[edit.subject.index].loadMvar = edit.second;
            break;
        case Edit::Kind::Rating: {
            Branch& branch = network.branches[edit.subject.index];
            branch.rateA = edit.first;
            branch.rateB = branch.rateC = edit.second;
            break;
        }
        case Edit::Kind::ScaleLoads:
            for (Bus& bus : network.buses) {
                bus.loadMw *= edit.first;
                bus.loadMvar *= edit.first;
            }
            break;
    }
}

QString describeEdit(const Edit& edit, const Network& network) {
    const QString label = labelOf(edit.subject, network);
    const QString figure = fromUtf8(formatNumber(edit.first, 1));
    switch (edit.kind) {
        case Edit::Kind::TakeOut:
            return Text::tr("%1: out of service").arg(label);
        case Edit::Kind::PutBack:
            return Text::tr("%1: back in service").arg(label);
        case Edit::Kind::Load:
            return Text::tr("%1: load %2 MW").arg(label, figure);
        case Edit::Kind::Rating:
            return edit.first > 0 ? Text::tr("%1: rated %2 MVA").arg(label, figure)
                                  : Text::tr("%1: no normal rating").arg(label);
        case Edit::Kind::ScaleLoads:
            return Text::tr("All loads at %1%").arg(edit.first * 100);
    }
    return {};
}

bool isInService(const Subject& subject, const Network& network) {
    return serviceFlag(subject, network);
}

QString labelOf(const Subject& subject, const Network& network) {
    switch (subject.kind) {
        case Subject::Kind::Bus:
            return fromUtf8(busLabel(network, subject.index));
        case Subject::Kind::Branch:
            return fromUtf8(branchLabel(network, subject.index));
        case Subject::Kind::Generator:
            return fromUtf8(generatorLabel(network, subject.index));
        case Subject::Kind::DcLine:
            return fromUtf8(dcLineLabel(network, subject.index));
        default:
            return {};
    }
}

}  // namespace gridsplit::ui
