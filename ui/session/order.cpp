#include "ui/session/order.h"

#include <QFileInfo>
#include <algorithm>

#include "cases/bundled.h"
#include "core/base/tolerances.h"
#include "core/schedule/typical_day.h"
#include "core/study/chain.h"
#include "ui/models/text.h"

namespace gridsplit::ui {
namespace {

bool exists(const std::string& address) {
    if (!address.starts_with(kExamplePrefix)) {
        return QFileInfo::exists(fromUtf8(address));
    }
    return std::ranges::count(bundledFiles(), address.substr(kExamplePrefix.size())) > 0;
}

void addFiles(const Source& source, Request& request) {
    if (source.held) {
        request.inputs.insert(request.inputs.end(), source.held->begin(), source.held->end());
    } else if (!source.empty()) {
        request.set(source.role, openInput(source.address));
        const std::string truth = truthPathFor(source.address);
        if (source.role == Role::Measurements && exists(truth)) {
            request.set(Role::Truth, openInput(truth));
        }
    }
}

/// A state holds the edits under which it was found, and they must not be made twice.
std::span<const Change> editsBeyondState(const Request& request, const EditedCase& edited) {
    const std::optional<State> state = startingState(request);
    if (!state) {
        return edited.edits;
    }
    const auto words = [&](const Change& change) { return describeChange(change, *edited.network); };
    if (std::ranges::mismatch(state->changes, edited.edits, {}, words, words).in1 != state->changes.end()) {
        throw InputError(Text::tr("The state of %1 was found under what-if edits that have since been undone. Redo "
                                  "them, or clear the state.")
                             .arg(fromUtf8(state->origin))
                             .toStdString());
    }
    return std::span(edited.edits).subspan(state->changes.size());
}

}  // namespace

Source sourceIn(const Request& request, Role role) {
    auto held = std::make_shared<std::vector<Input>>();
    std::ranges::copy_if(request.inputs, std::back_inserter(*held), [role](const Input& input) {
        return input.role == role || (role == Role::Measurements && input.role == Role::Truth);
    });
    return {role, {}, held->empty() ? nullptr : held};
}

Source sourceHolding(Role role, InputFile file) {
    return {role, {}, std::make_shared<const std::vector<Input>>(1, Input{role, std::move(file)})};
}

InputFile fileOf(const Source& source) {
    return source.held ? source.held->front().file : openInput(source.address);
}

double toleranceOf(const Request& request) {
    if (request.study == StudyKind::PowerFlow) {
        return request.powerFlow.tolerance;
    }
    if (request.study == StudyKind::Dispatch && request.dispatch.model == GridModel::Ac) {
        // Its own depends on the security and the method, and comes with the result.
        return request.solver.tolerance.value_or(kUnknown);
    }
    return request.solver.tolerance.value_or(request.study == StudyKind::Dispatch   ? kDispatchGap
                                             : request.study == StudyKind::Schedule ? kScheduleGap
                                                                                    : kResidualTolerance);
}

Assignment prepare(const Order& order, const EditedCase& edited) {
    Assignment assignment{order.request, edited.network};
    Request& request = assignment.request;
    request.inputs = edited.loaded->files.inputs;
    for (const Source& source : order.sources) {
        addFiles(source, request);
    }
    if (!edited.edits.empty()) {
        QStringList lines;
        for (const Change& edit : edited.edits) {
            lines << fromUtf8(describeChange(edit, *edited.network));
        }
        assignment.note = Text::tr("What if: %1").arg(lines.join(QStringLiteral("; "))).toStdString();
    }
    if (edited.network) {
        setChanges(request, editsBeyondState(request, edited), *edited.network);
    }
    if (request.find(Role::Costs) != nullptr || request.find(Role::State) != nullptr) {
        assignment.network = readNetwork(request);
    }
    if (std::ranges::count(order.sources, kTypicalDay, &Source::address) > 0) {
        request.set(Role::Profiles, fitDayTo(*assignment.network, request.require(Role::Profiles), request.schedule));
    }
    return assignment;
}

}  // namespace gridsplit::ui
