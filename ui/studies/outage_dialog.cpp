#include "ui/studies/outage_dialog.h"

#include "core/base/wording.h"
#include "core/grid/change.h"
#include "core/schedule/planned_outages.h"
#include "ui/studies/fields.h"
#include "ui/widgets/dialogs.h"

namespace gridsplit::ui {

void askToPlanOutage(QWidget* parent, const std::shared_ptr<const Network>& network, const Subject& subject,
                     const Source& profiles, const Source& outages, const std::function<void(const Source&)>& planned) {
    Profiles day = readProfiles(fileOf(profiles), *network);
    const std::vector<PlannedOutage> before =
        outages.empty() ? std::vector<PlannedOutage>() : readPlannedOutages(fileOf(outages), *network, day);
    QStringList times;
    for (const std::string& time : day.times) {
        times << fromUtf8(time);
    }
    auto* dialog =
        new FormDialog(parent, Text::tr("Plan an outage or a derating"),
                       Text::tr("%1. The day's schedule is then made with it, secure against every contingency.")
                           .arg(fromUtf8(subjectLabel(subject, *network))),
                       Text::tr("Plan and run"));
    const auto timeField = [dialog](const char* name, const QString& label, const QStringList& choices) {
        auto* box = new QComboBox;
        box->setObjectName(name);
        box->addItems(choices);
        dialog->fields()->addRow(label, box);
        return box;
    };
    // The nth entry of each is the start, or the end, of period n.
    QComboBox* from = timeField("outageFrom", Text::tr("From"), times);
    QComboBox* until = timeField("outageUntil", Text::tr("Until"), times.mid(1) << Text::tr("the end"));
    until->setCurrentIndex(until->count() - 1);
    auto* limit = new NumberField(
        dialog->fields(), "outageLimit",
        subject.kind == Subject::Kind::Branch ? Text::tr("Derated to (MVA)") : Text::tr("Derated to (MW)"),
        Text::tr("wholly out"), {});
    dialog->ask([=] {
        if (until->currentIndex() < from->currentIndex()) {
            throw InputError(Text::tr("It must end after it begins.").toStdString());
        }
        std::vector<PlannedOutage> all = before;
        all.push_back({subject, from->currentIndex(), until->currentIndex(), limit->number()});
        InputFile table{counted(count(all), "planned outage") + ".csv", writePlannedOutages(all, *network)};
        // Reading it back refuses a limit that cannot be.
        Profiles checked = day;
        readPlannedOutages(table, *network, checked);
        planned(sourceHolding(Role::Outages, std::move(table)));
        return true;
    });
}

}  // namespace gridsplit::ui
