#include "ui/monitor_page/trend_panel.h"

#include <algorithm>
#include <cmath>

#include "core/grid/change.h"
#include "core/monitor/alarm_log.h"
#include "ui/plots/chart_view.h"
#include "ui/studies/fields.h"
#include "ui/widgets/controls.h"

namespace gridsplit::ui {
namespace {

constexpr int kMostPoints = 1000;

/// Of each stretch, the point that lies farthest from the one before, so that a short swing stays in view.
std::vector<TrendPoint> thinned(const std::vector<TrendPoint>& points) {
    const int stride = (count(points) + kMostPoints - 1) / kMostPoints;
    std::vector<TrendPoint> kept;
    for (int first = 0; first < count(points); first += stride) {
        const double before = kept.empty() ? 0 : kept.back().value;
        kept.push_back(*std::ranges::max_element(
            points.begin() + first, points.begin() + std::min(first + stride, count(points)), {},
            [before](const TrendPoint& point) { return std::fmax(std::abs(point.value - before), 0.0); }));
    }
    return kept;
}

}  // namespace

TrendPanel::TrendPanel(MonitorSession& monitor) : monitor_(monitor), choice_(new QComboBox), chart_(new ChartView) {
    choice_->setObjectName("trended");
    choice_->setAccessibleName(Text::tr("Trend"));
    choice_->setToolTip(Text::tr("Select a bus or a branch on the map for its own values and meters."));
    choice_->setSizeAdjustPolicy(QComboBox::AdjustToMinimumContentsLengthWithIcon);
    chart_->setObjectName("trend");
    QHBoxLayout* head = row(nullptr, 0, 8);
    head->setContentsMargins(12, 5, 8, 5);
    head->addWidget(plainLabel(Text::tr("Trend"), "heading"));
    head->addWidget(choice_, 1);
    QVBoxLayout* layout = column(this);
    layout->addLayout(head);
    layout->addWidget(chart_, 1);

    connect(choice_, &QComboBox::currentIndexChanged, this,
            [this](int index) { monitor_.setTrend(choices_[index].value); });
    connect(&monitor, &MonitorSession::trendChanged, this, [this] { showTrend(); });
    connect(&monitor, &MonitorSession::historyChanged, this, [this] { showTrend(); });
    connect(&monitor, &MonitorSession::shownChanged, this, [this] { markShownScan(); });
    connect(chart_, &ChartView::pointChosen, this, [this](int point) { monitor_.showScan(scans_[point]); });
    offerValuesOf({});
}

void TrendPanel::setTheme(const Theme& theme) {
    chart_->setTheme(theme);
}

void TrendPanel::offerValuesOf(const Subject& subject) {
    choices_.clear();
    if (monitor_.run()) {
        addValuesOf(subject, *monitor_.run()->network);
    }
    choices_.push_back({Text::tr("Worst loading"), Text::tr("% of the rating"), {}, &ScanResult::worstLoading, 100});
    choices_.push_back({Text::tr("Total load"), Text::tr("MW"), {}, &ScanResult::loadMw});
    const QSignalBlocker blocker(choice_);
    choice_->clear();
    for (const Choice& each : choices_) {
        choice_->addItem(each.title);
    }
    monitor_.setTrend(choices_.front().value);
}

void TrendPanel::addValuesOf(Subject subject, const Network& network) {
    using Kind = TrendedValue::Kind;
    if (subject.kind == Subject::Kind::Generator) {
        subject = {Subject::Kind::Bus, network.generators[subject.index].bus};
    }
    const bool isBus = subject.kind == Subject::Kind::Bus;
    if (!isBus && subject.kind != Subject::Kind::Branch) {
        return;
    }
    const auto add = [&](Kind kind, const QString& title, const QString& unit, double factor = 1) {
        choices_.push_back({title.arg(fromUtf8(subjectLabel(subject, network))), unit,
                            TrendedValue{kind, subject.index}, nullptr, factor});
    };
    if (isBus) {
        add(Kind::VoltagePu, Text::tr("Voltage at %1"), Text::tr("p.u."));
        add(Kind::InjectionMw, Text::tr("Injection at %1"), Text::tr("MW"));
        add(Kind::AngleDeg, Text::tr("Angle at %1"), Text::tr("degrees"));
    } else {
        add(Kind::FlowMw, Text::tr("Flow on %1"), Text::tr("MW"));
        add(Kind::Loading, Text::tr("Loading of %1"), Text::tr("% of the rating"), 100);
    }
    if (!monitor_.shown() || !monitor_.shown()->snapshot.estimate) {
        return;
    }
    for (const ReadingEstimate& entry : monitor_.shown()->snapshot.estimate->readings) {
        if (const Reading& meter = entry.reading;
            isBus ? meter.branch < 0 && meter.bus == subject.index : meter.branch == subject.index) {
            choices_.push_back(
                {Text::tr("Meter %1: %2").arg(fromUtf8(meter.id), fromUtf8(readingLabel(meter, network))),
                 Text::tr("as metered"), TrendedValue{Kind::Reading, 0, meter.id}});
        }
    }
}

void TrendPanel::showTrend() {
    const Choice& chosen = choices_[choice_->currentIndex()];
    const std::vector<ScanResult>& scans = monitor_.history().scans;
    std::vector<TrendPoint> points = chosen.value ? monitor_.trend() : std::vector<TrendPoint>();
    for (int place = 0; !chosen.value && place < count(scans); ++place) {
        points.push_back({scans[place].number, scans[place].*chosen.figure});
    }
    const auto chart =
        std::make_shared<Chart>(Chart{"trend", chosen.title.toStdString(), {}, chosen.unit.toStdString()});
    Series& series = chart->series.emplace_back();
    scans_.clear();
    for (const auto& [number, value] : thinned(points)) {
        if (const auto scan = std::ranges::lower_bound(scans, number, {}, &ScanResult::number); scan != scans.end()) {
            scans_.push_back(number);
            chart->labels.push_back(monitoring::momentOf(*scan));
            series.values.push_back(chosen.factor * value);
        }
    }
    // Within one day the clock is enough.
    constexpr size_t kDateLength = 11;
    if (std::ranges::all_of(chart->labels, [&](const std::string& time) {
            return time.size() > kDateLength && time.starts_with(chart->labels.front().substr(0, kDateLength));
        })) {
        std::ranges::for_each(chart->labels, [](std::string& time) { time.erase(0, kDateLength); });
    }
    chart_->setChart(chart);
    markShownScan();
}

void TrendPanel::markShownScan() {
    const bool isPast = monitor_.shown() && !monitor_.followsNewest();
    chart_->mark(
        isPast ? static_cast<int>(std::ranges::lower_bound(scans_, monitor_.shown()->result.number) - scans_.begin())
               : -1);
}

}  // namespace gridsplit::ui
