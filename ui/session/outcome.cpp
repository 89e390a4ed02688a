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

/// Each bus's estimated voltage within its limits.
Chart voltageProfile(const EstimateResult& result, const Network& network) {
    Chart chart{"voltage_profile", Text::tr("Voltage profile").toStdString(), Text::tr("Bus").toStdString(), "p.u."};
    Series limits{Text::tr("Limits").toStdString(), Series::Style::Band};
    Series sound{Text::tr("Estimate").toStdString(), Series::Style::Points};
    Series flagged{Text::tr("At a bus with false data").toStdString(), Series::Style::Points};
    for (int bus = 0; bus < count(result.buses); ++bus) {
        const BusEstimate& estimate = result.buses[bus];
        chart.labels.push_back(std::to_string(network.buses[bus].number));
        chart.subjects.push_back({Subject::Kind::Bus, bus});
        limits.lower.push_back(network.buses[bus].vmMin);
        limits.values.push_back(network.buses[bus].vmMax);
        sound.values.push_back(estimate.flagged ? kUnknown : estimate.vm);
        flagged.values.push_back(estimate.flagged ? estimate.vm : kUnknown);
    }
    chart.series = {limits, sound, flagged};
    return chart;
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
    if (const auto* result = std::get_if<EstimateResult>(&run.result);
        result != nullptr && result->summary.status == Status::Solved) {
        std::vector<Chart>& charts = outcome->findings.charts;
        charts.insert(charts.begin(), voltageProfile(*result, *run.network));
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
