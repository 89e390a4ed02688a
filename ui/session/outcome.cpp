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

Table warningsTable(const std::vector<std::string>& warnings) {
    Table table{"warnings", Text::tr("Warnings").toStdString(), {{Text::tr("Warning").toStdString()}}};
    for (const std::string& warning : warnings) {
        table.rows.push_back({{warning}, {}, Severity::Notice});
    }
    return table;
}

}  // namespace

std::shared_ptr<Outcome> outcomeOf(Run run) {
    auto outcome = std::make_shared<Outcome>();
    outcome->findings = findingsOf(run);
    outcome->record.tables = provenanceTables(run);
    if (!run.summary().warnings.empty()) {
        outcome->record.tables.insert(outcome->record.tables.begin(), warningsTable(run.summary().warnings));
    }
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
