#include "ui/studies/scope_form.h"

#include <QPushButton>
#include <QToolButton>
#include <cmath>
#include <set>

#include "core/formats/interfaces.h"
#include "ui/studies/fields.h"
#include "ui/widgets/controls.h"
#include "ui/widgets/dialogs.h"

namespace gridsplit::ui {
namespace {

Region regionIn(NumberField& areas, NumberField& kv) {
    const std::vector<double> levels = kv.numbers();
    if (levels.size() > 2) {
        kv.fail(Text::tr("give the lowest voltage, and perhaps the highest."));
    }
    return {areas.wholeNumbers(), levels.empty() ? 0 : levels.front(), levels.size() == 2 ? levels.back() : kInfinity};
}

void showRegion(const Region& region, NumberField& areas, NumberField& kv) {
    QStringList numbers;
    for (const int area : region.areas) {
        numbers << QString::number(area);
    }
    areas.setText(numbers.join(u' '));
    kv.setText(std::isfinite(region.maxKv) ? QStringLiteral("%1 %2").arg(region.minKv).arg(region.maxKv)
               : region.minKv > 0          ? QString::number(region.minKv)
                                           : QString());
}

}  // namespace

ScopeForm::ScopeForm() {
    auto* content = new QWidget;
    QFormLayout* fields = form(content);
    interfaces_ = new FileField(fields, Role::Interfaces, Text::tr("Interfaces"), Text::tr("none"), tableFilter());
    QPushButton* limit = pushButton("limitExportOfArea", Text::tr("Limit an area's export…"));
    fields->addRow(limit);
    connect(limit, &QPushButton::clicked, this, &ScopeForm::askForExportLimit);
    margin_ = new NumberField(fields, "margin", Text::tr("Margin (%)"), Text::tr("none"),
                              Text::tr("The share of every rating that is held back: at 5 a flow stays within 95%."));
    const auto addRegion = [&](const QString& heading, const char* areasName, const char* kvName) {
        fields->addRow(plainLabel(heading, "muted"));
        auto* areas = new NumberField(fields, areasName, Text::tr("Areas"), Text::tr("all"),
                                      heading + u' ' + Text::tr("these areas, such as 1 3."));
        return std::pair(
            areas, new NumberField(fields, kvName, Text::tr("From kV"), Text::tr("all"),
                                   heading + u' ' + Text::tr("this voltage and above, or a range such as 110 220.")));
    };
    std::tie(monitoredAreas_, monitoredKv_) = addRegion(Text::tr("Hold limits only in"), "monitorAreas", "monitorKv");
    std::tie(outageAreas_, outageKv_) = addRegion(Text::tr("Take outages only in"), "outageAreas", "outageKv");
    fold_ = foldButton("scope", Text::tr("Interfaces and scope"), content);
    QVBoxLayout* layout = column(this, 0, 4);
    layout->addWidget(fold_);
    layout->addWidget(content);
}

void ScopeForm::fill(Order& order) {
    const double percent = margin_->number().value_or(0);
    if (percent < 0 || percent >= 100) {
        margin_->fail(Text::tr("it must be from 0 to under 100."));
    }
    order.request.scope = {percent / 100, regionIn(*monitoredAreas_, *monitoredKv_),
                           regionIn(*outageAreas_, *outageKv_)};
    order.sources.push_back(interfaces_->source());
}

void ScopeForm::present(const Request& request) {
    const Scope& scope = request.scope;
    interfaces_->setFrom(request);
    margin_->setText(scope.ratingMargin > 0 ? QString::number(100 * scope.ratingMargin) : QString());
    showRegion(scope.monitored, *monitoredAreas_, *monitoredKv_);
    showRegion(scope.outages, *outageAreas_, *outageKv_);
    fold_->setChecked(scope != Scope() || !interfaces_->source().empty());
}

void ScopeForm::askForExportLimit() {
    if (!network_) {
        return;
    }
    auto* dialog = new FormDialog(
        this, Text::tr("Limit an area's export"),
        Text::tr("The MW that leave the area over its AC branches; DC lines are not counted. A security check tells "
                 "whether the limit holds, and a dispatch or a schedule keeps it."),
        Text::tr("Limit"));
    std::set<int> areas;
    for (const Bus& bus : network_->buses) {
        areas.insert(bus.area);
    }
    auto* area = new QComboBox;
    area->setObjectName("area");
    for (const int number : areas) {
        area->addItem(QString::number(number), number);
    }
    dialog->fields()->addRow(Text::tr("Area"), area);
    auto* mw = new NumberField(dialog->fields(), "mw", Text::tr("At most (MW)"), {},
                               Text::tr("Below 0, the area must import."));
    auto* emergency =
        new NumberField(dialog->fields(), "emergency", Text::tr("After an outage (MW)"), Text::tr("the same"), {});
    dialog->ask([this, network = network_, area, mw, emergency] {
        const int number = area->currentData().toInt();
        Interface added{.name = Text::tr("AC export of area %1").arg(number).toStdString(),
                        .terms = tiesOf(*network, number),
                        .maxMw = mw->requiredNumber()};
        added.emergencyMaxMw = emergency->number().value_or(added.maxMw);
        if (added.terms.empty()) {
            throw InputError(Text::tr("No branch leaves area %1.").arg(number).toStdString());
        }
        Network limited = *network;
        if (!interfaces_->source().empty()) {
            applyInterfaces(fileOf(interfaces_->source()), limited);
        }
        std::erase_if(limited.interfaces, [&](const Interface& each) { return each.name == added.name; });
        QString name = Text::tr("Area %1 up to %2 MW").arg(number).arg(added.maxMw);
        if (added.emergencyMaxMw != added.maxMw) {
            name += Text::tr(" (%1 after an outage)").arg(added.emergencyMaxMw);
        }
        if (!limited.interfaces.empty()) {
            name += Text::tr(", and %1 more").arg(limited.interfaces.size());
        }
        limited.interfaces.push_back(std::move(added));
        interfaces_->setSource(
            sourceHolding(Role::Interfaces, {name.toStdString() + ".csv", writeInterfaces(limited)}));
        fold_->setChecked(true);
        emit exportLimited();
        return true;
    });
}

}  // namespace gridsplit::ui
