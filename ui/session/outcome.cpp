#include "ui/session/outcome.h"

#include <set>

#include "core/security/contingency_list.h"
#include "core/security/wording.h"
#include "core/study/contingency_states.h"
#include "core/study/provenance.h"
#include "ui/models/text.h"

namespace gridsplit::ui {
namespace {

/// In the order in which the Subjects of a dispatch's findings count them.
std::vector<Contingency> reportedBy(const DispatchResult& result) {
    std::vector<Contingency> all;
    std::ranges::transform(result.contingencies, std::back_inserter(all), &ContingencyReport::contingency);
    std::ranges::transform(result.islanding, std::back_inserter(all), &IslandingReport::contingency);
    return all;
}

std::vector<Contingency> contingenciesOf(const Run& run) {
    std::vector<Contingency> all;
    std::set<std::tuple<std::string, std::vector<int>, std::vector<int>>> listed;
    const auto add = [&](const Contingency& contingency) {
        if (listed.emplace(contingency.name, contingency.branches, contingency.generators).second) {
            all.push_back(contingency);
        }
    };
    if (const SecurityResult* analysis = analysisOf(run)) {
        for (const int place : security::worstFirst(*analysis)) {
            add(analysis->contingencies[place].contingency);
        }
    }
    if (const auto* result = std::get_if<DispatchResult>(&run.result); result != nullptr && result->hasDispatch()) {
        std::ranges::for_each(reportedBy(*result), add);
        // A dispatch without security can be tried against the contingencies too.
        std::ranges::for_each(
            security::listContingencies(*run.network, givenContingencies(run), run.request.dispatch.generatorOutages)
                .contingencies,
            add);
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

int Outcome::placeOfContingency(const Subject& subject) const {
    if (subject.contingency < 0) {
        return -1;
    }
    const auto* dispatch = std::get_if<DispatchResult>(&run.result);
    const Contingency wanted = dispatch != nullptr && !subject.ofAcCheck
                                   ? reportedBy(*dispatch).at(subject.contingency)
                                   : analysisOf(run)->contingencies.at(subject.contingency).contingency;
    const auto found = std::ranges::find(contingencies, wanted);
    return found != contingencies.end() ? static_cast<int>(found - contingencies.begin()) : -1;
}

std::shared_ptr<Outcome> outcomeOf(Run run) {
    auto outcome = std::make_shared<Outcome>();
    outcome->findings = findingsOf(run);
    std::vector<Table>& record = outcome->record.tables;
    addNotices(record, "not_checked", Text::tr("Not checked"), outcome->findings.notChecked);
    addNotices(record, "warnings", Text::tr("Warnings"), run.summary().warnings);
    std::ranges::move(provenanceTables(run), std::back_inserter(record));
    outcome->contingencies = contingenciesOf(run);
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
