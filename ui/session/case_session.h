#pragma once

#include <QObject>
#include <span>

#include "ui/session/job_runner.h"
#include "ui/session/loaded_case.h"
#include "ui/session/position_memory.h"

namespace gridsplit::ui {

/// The open case: its reading, its what-if edits and the positions of its buses. The slow parts run on workers.
class CaseSession : public QObject {
    Q_OBJECT

public:
    explicit CaseSession(QString mapFolder);

    /// Runs `load` on a worker, then `then` after opened(). If it throws, the case that is open stays so.
    void open(std::function<LoadedCase()> load, std::function<void()> then = {});
    void chooseCoordinates(const std::string& path, std::function<void()> then);
    bool isOpen() const { return current_.loaded != nullptr; }
    bool isReading() const { return reader_.busy(); }
    bool busy() const { return reader_.busy() || describer_.busy() || layouter_.busy(); }

    const EditedCase& current() const { return current_; }
    /// The figures and tables of the edited case. They follow an edit shortly, with described().
    const std::shared_ptr<const Findings>& description() const { return description_; }

    /// Throws InputError for a value that cannot be.
    void edit(const Change& edit);
    /// All of them, or none.
    void editAll(std::span<const Change> edits);
    void undo();
    void redo();
    bool canRedo() const { return !undone_.empty(); }
    /// Says that a file or a stored run holds the network with these edits.
    void markKept(std::vector<Change> edits) { kept_ = std::move(edits); }
    bool hasUnkeptEdits() const { return !current_.edits.empty() && current_.edits != kept_; }

    /// Empty until the network is laid out.
    const std::vector<Position>& positions() const { return positions_; }
    void moveBus(int bus, const Position& position);
    /// Forgets the buses that were moved.
    void layOutAfresh();

signals:
    void readingChanged();
    void opened();
    void edited();
    void described();
    void placed();
    void failed(const QString& cause);

private:
    void applyEdits();
    void place();

    QString mapFolder_;
    EditedCase current_;
    std::vector<Change> undone_;
    std::vector<Change> kept_;
    std::shared_ptr<const Findings> description_;
    std::vector<Position> positions_;
    PositionMemory memory_;
    JobRunner reader_;
    JobRunner describer_;
    JobRunner layouter_;
};

}  // namespace gridsplit::ui
