// What a run's verdict rests on, for the first page of its report.

#include <algorithm>

#include "core/security/wording.h"
#include "core/study/contingency_states.h"
#include "core/study/provenance.h"
#include "ui/map/text.h"
#include "ui/report/document.h"

namespace gridsplit::report {
namespace {

void addNames(std::vector<std::string>& lines, const QString& lead, QStringList names) {
    constexpr int kMostNames = 5;
    names.removeDuplicates();
    if (names.isEmpty()) {
        return;
    }
    QString line = lead + QStringLiteral(": ") + names.mid(0, kMostNames).join(QStringLiteral("; "));
    if (count(names) > kMostNames) {
        line += ReportText::tr("; and %1 more").arg(numberText(count(names) - kMostNames, 0));
    }
    lines.push_back((line + u'.').toStdString());
}

void addList(std::vector<std::string>& lines, const Run& run, bool withUnits) {
    if (const std::optional<ContingencyList> given = givenContingencies(run)) {
        QStringList names;
        for (const Contingency& contingency : given->contingencies) {
            names << plainText(contingency.name);
        }
        addNames(lines, ReportText::tr("Those of %1").arg(plainText(run.request.require(Role::Contingencies).name)),
                 names);
    } else {
        lines.push_back(ReportText::tr("The loss of each branch.").toStdString());
    }
    if (withUnits) {
        lines.push_back(ReportText::tr("The loss of each unit.").toStdString());
    }
}

void addTroubles(std::vector<std::string>& lines, const SecurityResult& analysis) {
    QStringList collapses;
    QStringList insecure;
    for (const int place : security::worstFirst(analysis)) {
        const ContingencyResult& each = analysis.contingencies[place];
        if (each.outcome != ContingencyOutcome::Secure) {
            (each.outcome == ContingencyOutcome::Collapse ? collapses : insecure) << plainText(each.contingency.name);
        }
    }
    addNames(lines, ReportText::tr("The grid collapses after"), collapses);
    addNames(lines,
             analysis.model == GridModel::Ac ? ReportText::tr("Insecure in AC, worst first")
                                             : ReportText::tr("Insecure in DC, worst first"),
             insecure);
}

void addTroubles(std::vector<std::string>& lines, const DispatchResult& result) {
    const auto namesIn = [&](const std::vector<LimitReport>& limits) {
        QStringList names;
        for (const LimitReport& limit : limits) {
            if (limit.contingency >= 0) {
                names << plainText(result.contingencies[limit.contingency].contingency.name);
            }
        }
        return names;
    };
    QStringList insecure = namesIn(result.violated);
    for (const ContingencyReport& report : result.contingencies) {
        if (!report.support.empty() || !report.islandShedding.empty()) {
            insecure << plainText(report.contingency.name);
        }
    }
    for (const IslandingReport& report : result.islanding) {
        if (report.troubleMw() > 0) {
            insecure << plainText(report.contingency.name);
        }
    }
    for (const ContingencyResult& each : result.ac.insecure) {
        insecure << plainText(each.contingency.name);
    }
    for (const Contingency& each : result.ac.unsolved) {
        insecure << plainText(each.name);
    }
    addNames(lines, ReportText::tr("Still insecure"), insecure);
    addNames(lines, ReportText::tr("Those that bind the dispatch"), namesIn(result.binding));
}

std::vector<std::string> contingencyLines(const Run& run) {
    std::vector<std::string> lines;
    const auto* dispatch = std::get_if<DispatchResult>(&run.result);
    if (dispatch != nullptr && dispatch->security != Security::None) {
        addList(lines, run, run.request.dispatch.generatorOutages);
        addTroubles(lines, *dispatch);
    } else if (run.request.study == StudyKind::Schedule && run.request.schedule.security != Security::None) {
        addList(lines, run, run.request.schedule.generatorOutages);
    } else if (run.request.study == StudyKind::Security ||
               (run.request.study == StudyKind::Monitor && !run.request.monitor.skipSecurity)) {
        addList(lines, run, run.request.security.generatorOutages);
    }
    if (const SecurityResult* analysis = analysisOf(run)) {
        addTroubles(lines, *analysis);
    }
    return lines;
}

}  // namespace

std::vector<Remarks> scopeOf(const Run& run, const Findings& findings) {
    std::vector<Remarks> scope{{ReportText::tr("Not checked"), findings.notChecked},
                               {ReportText::tr("What-if changes"), provenanceOf(run).changes},
                               {ReportText::tr("Contingencies"), contingencyLines(run)}};
    std::erase_if(scope, [](const Remarks& remarks) { return remarks.lines.empty(); });
    return scope;
}

}  // namespace gridsplit::report
