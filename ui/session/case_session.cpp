#include "ui/session/case_session.h"

#include "cases/bundled.h"
#include "core/study/case_info.h"
#include "ui/models/text.h"

namespace gridsplit::ui {
namespace {

std::shared_ptr<const Network> networkWith(const LoadedCase& loaded, const std::vector<Change>& edits) {
    if (edits.empty()) {
        return loaded.network;
    }
    auto network = std::make_shared<Network>(*loaded.network);
    for (const Change& edit : edits) {
        applyChange(edit, *network);
    }
    return network;
}

}  // namespace

CaseSession::CaseSession(QString mapFolder) : mapFolder_(std::move(mapFolder)) {
    for (JobRunner* runner : {&reader_, &describer_, &layouter_}) {
        connect(runner, &JobRunner::failed, this, [this](const QString& cause) {
            emit readingChanged();
            emit failed(cause);
        });
    }
}

void CaseSession::open(std::function<LoadedCase()> load, std::function<void()> then) {
    reader_.start([this, load = std::move(load), then = std::move(then)](Job&) {
        const auto loaded = std::make_shared<const LoadedCase>(load());
        const auto network = networkWith(*loaded, loaded->storedEdits);
        const auto description = std::make_shared<const Findings>(network ? describeCase(*network) : Findings{});
        return [this, loaded, network, description, then] {
            describer_.abandon();
            current_ = {loaded, loaded->storedEdits, network};
            description_ = description;
            undone_.clear();
            kept_ = loaded->storedEdits;
            positions_.clear();
            place();
            emit readingChanged();
            emit opened();
            if (then) {
                then();
            }
        };
    });
    emit readingChanged();
}

void CaseSession::chooseCoordinates(const std::string& path, std::function<void()> then) {
    reader_.start([this, path, before = current_.loaded, then = std::move(then)](Job&) {
        const auto loaded = std::make_shared<LoadedCase>(*before);
        setCoordinates(*loaded, openInput(path));
        return [this, loaded, then] {
            current_.loaded = loaded;
            place();
            emit readingChanged();
            emit described();
            then();
        };
    });
    emit readingChanged();
}

void CaseSession::edit(const Change& edit) {
    editAll({&edit, 1});
}

void CaseSession::editAll(std::span<const Change> edits) {
    // A change that cannot be made throws here, before any is listed.
    Network trial = *current_.network;
    for (const Change& edit : edits) {
        applyChange(edit, trial);
    }
    current_.edits.insert(current_.edits.end(), edits.begin(), edits.end());
    undone_.clear();
    applyEdits();
}

void CaseSession::undo() {
    if (!current_.edits.empty()) {
        undone_.push_back(current_.edits.back());
        current_.edits.pop_back();
        applyEdits();
    }
}

void CaseSession::redo() {
    if (canRedo()) {
        current_.edits.push_back(undone_.back());
        undone_.pop_back();
        applyEdits();
    }
}

void CaseSession::moveBus(int bus, const Position& position) {
    if (bus >= count(positions_)) {
        return;
    }
    positions_[bus] = position;
    if (!memory_.keep(positions_)) {
        emit failed(Text::tr("The new position cannot be remembered: %1 cannot be written.").arg(mapFolder_));
    }
}

void CaseSession::layOutAfresh() {
    memory_.forget();
    place();
}

void CaseSession::applyEdits() {
    const auto network = networkWith(*current_.loaded, current_.edits);
    current_.network = network;
    describer_.start([this, network](Job&) {
        return [this, description = std::make_shared<const Findings>(describeCase(*network))] {
            description_ = description;
            emit described();
        };
    });
    emit edited();
}

void CaseSession::place() {
    layouter_.abandon();
    if (!current_.network) {
        return;
    }
    layouter_.start([this, loaded = current_.loaded, folder = mapFolder_](Job& job) {
        const PositionMemory memory(folder, *loaded->network, loaded->files.find(Role::Coordinates));
        std::vector<Position> positions = memory.recall();
        if (positions.empty()) {
            positions = layOut(*loaded->network, loaded->coordinates, job.stopToken());
            // Only a layout that took a noticeable time is worth a file; one that is not kept is made again.
            constexpr int kQuickToLayOut = 1000;
            if (count(positions) > kQuickToLayOut) {
                memory.keep(positions);
            }
        }
        return [this, memory, positions = std::move(positions)] {
            memory_ = memory;
            positions_ = positions;
            emit placed();
        };
    });
}

}  // namespace gridsplit::ui
