#pragma once

#include <QFormLayout>
#include <QWidget>
#include <functional>

#include "ui/session/order.h"
#include "ui/studies/settings.h"
#include "ui/widgets/controls.h"

namespace gridsplit {
struct Example;
}

namespace gridsplit::ui {

/// The settings of one study: the few that matter, and advanced ones that the panel folds away.
class StudyForm : public QWidget {
    Q_OBJECT

public:
    StudyForm(StudyKind study, QString title)
        : study(study), title(std::move(title)), fields_(form(this)), advancedFields_(form(advanced)) {}

    const StudyKind study;
    const QString title;
    /// The panel takes this over.
    QWidget* const advanced = new QWidget;

    /// Adds its options and files. Throws InputError for a field that holds no valid value.
    virtual void fill(Order& order) = 0;
    /// Takes the options and the files of a request.
    virtual void present(const Request& request) = 0;
    /// Takes the files that come with a bundled case.
    virtual void offer(const Example& /*example*/) {}
    /// Takes the state and the contingencies that an earlier run hands on, and keeps its other settings.
    virtual void startFrom(const Request& /*request*/) {}
    virtual void skipDeadBuses() {}
    /// Asks for the hours of an outage, and calls `planned` once it holds it. Throws InputError.
    virtual void planOutage(const std::shared_ptr<const Network>& /*network*/, const Subject& /*subject*/,
                            const std::function<void()>& /*planned*/) {}
    /// Whether it takes the method and the solver's options.
    virtual bool usesAdmm() const { return true; }
    /// All that it holds, as text.
    virtual QStringList settings() const { return settingsIn(*this) + settingsIn(*advanced); }

signals:
    /// Of a setting that no field holds.
    void settingChanged();

protected:
    QFormLayout* const fields_;
    QFormLayout* const advancedFields_;
};

StudyForm* makeSecurityForm();
StudyForm* makeDispatchForm();
StudyForm* makeScheduleForm();
StudyForm* makePowerFlowForm();

}  // namespace gridsplit::ui
