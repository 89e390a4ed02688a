#include "ui/session/outcome.h"

#include <set>

#include "core/dispatch/aftermath.h"
#include "core/formats/contingencies.h"
#include "core/study/provenance.h"
#include "ui/models/text.h"

namespace gridsplit::ui {
namespace {

std::vector<Contingency> contingenciesOf(const Run& run, const DispatchResult& result) {
    std::vector<Contingency> all;
    std::set<std::string> reported;
    for (const ContingencyReport& report : result.contingencies) {
        all.push_back(report.contingency);
        reported.insert(report.contingency.name);
    }
    std::optional<ContingencyList> given;
    if (const InputFile* file = run.request.find(Role::Contingencies)) {
        given = readContingencies(*file, *run.network);
    }
    // A dispatch without security can be tried against the contingencies too.
    DispatchOptions options = run.request.dispatch;
    options.security = Security::Preventive;
    for (Contingency& contingency : securedContingencies(*run.network, options, given)) {
        if (!reported.contains(contingency.name)) {
            all.push_back(std::move(contingency));
        }
    }
    return all;
}

void addNotices(std::vector<Table>& tables, const char* id, const QString& title,
                const std::vector<std::string>& notices) {
    if (!notices.empty()) {
        Table& table = tables.emplace_back(Table{id, title.toStdString(), {{title.toStdString()}}});
        for (const std::string& notice : notices) {
            table.rows.push_back({{notice}, {}, Severity::Notice});
        }
    }
}

}  // namespace

std::shared_ptr<Outcome> outcomeOf(Run run) {
    auto outcome = std::make_shared<Outcome>();
    outcome->findings = findingsOf(run);
    std::vector<Table>& record = outcome->record.tables;
    addNotices(record, "not_checked", Text::tr("Not checked"), outcome->findings.notChecked);
    addNotices(record, "warnings", Text::tr("Warnings"), run.summary().warnings);
    std::ranges::move(provenanceTables(run), std::back_inserter(record));
    if (const auto* result = std::get_if<DispatchResult>(&run.result); result != nullptr && result->hasDispatch()) {
        outcome->contingencies = contingenciesOf(run, *result);
    }
    outcome->run = std::move(run);
    return outcome;
}

QString tryToStore(Run& run, const Places& places) {
    try {
        run.id = 0;
        run.id = places.openStore().save(run);
        return {};
    } catch (const StoreError& error) {
        return Text::tr("The result is shown but could not be stored: %1").arg(fromUtf8(error.what()));
    }
}

}  // namespace gridsplit::ui
