#include "ui/monitor_page/feed_form.h"

#include <QToolButton>

#include "cases/bundled.h"
#include "ui/studies/fields.h"
#include "ui/studies/scope_form.h"
#include "ui/widgets/controls.h"
#include "ui/widgets/dialogs.h"
#include "ui/widgets/look.h"

namespace gridsplit::ui {
namespace {

/// Plays a bundled day of 288 scans in about half a minute.
constexpr double kExampleInterval = 0.1;

}  // namespace

FeedForm::FeedForm() : feed_(new QLineEdit), scope_(new ScopeForm) {
    QFormLayout* fields = form(nullptr);
    fields->addRow(Text::tr("Feed"), makeFeedField());
    points_ = new FileField(fields, Role::Points, Text::tr("Points"), Text::tr("needed for IEC 104"), tableFilter());
    events_ =
        new FileField(fields, Role::Events, Text::tr("Or simulate"), Text::tr("a table of events"), tableFilter());
    interval_ = new NumberField(
        fields, "interval", Text::tr("Every (s)"), Text::tr("as they come"),
        Text::tr("Seconds between scans. Without it a table plays at full speed, and a link is read each second."));
    keep_ = new NumberField(fields, "keepScans", Text::tr("Keep scans"), Text::tr("the last %1").arg(kDefaultKeptScans),
                            Text::tr("The store keeps this many of the run's newest scans."));
    security_ = checkField(fields, "checkEachScan", Text::tr("Check each scan's security"),
                           Text::tr("Solve every contingency in AC, from the state that the scan shows."));
    contingencies_ = contingenciesField(fields);
    unitOutages_ = unitOutagesField(fields);
    QVBoxLayout* layout = column(this, 12, 6);
    layout->addLayout(fields);
    layout->addWidget(scope_);
    layout->addStretch();

    connect(feed_, &QLineEdit::textChanged, this, [this](const QString& text) {
        if (!text.isEmpty() && !events_->source().empty()) {
            events_->setAddress({});
            interval_->clear();
        }
    });
    connect(events_, &FileField::changed, this, [this] {
        if (!events_->source().empty()) {
            feed_->clear();
        }
    });
    present({StudyKind::Monitor});
}

QWidget* FeedForm::makeFeedField() {
    feed_->setObjectName("feed");
    feed_->setAccessibleName(Text::tr("Feed"));
    feed_->setPlaceholderText(Text::tr("file or iec104://…"));
    feed_->setToolTip(Text::tr("A table of scans, a folder that scans arrive in, or iec104://HOST:PORT."));
    QToolButton* file = iconButton("browseFeed", Text::tr("Feed: choose a table of scans"), icon("open"));
    QToolButton* folder = iconButton("browseFeedFolder", Text::tr("Feed: choose a folder to watch"), icon("folder"));
    const auto take = [this](const QString& path) { feed_->setText(path); };
    connect(file, &QToolButton::clicked, this,
            [this, file, take] { askForFile(this, file->toolTip(), tableFilter(), take); });
    connect(folder, &QToolButton::clicked, this, [this, folder, take] { askForFolder(this, folder->toolTip(), take); });
    auto* field = new QWidget;
    QHBoxLayout* layout = row(field);
    layout->addWidget(feed_, 1);
    for (QToolButton* button : {file, folder}) {
        button->setProperty("kind", "tight");
        layout->addWidget(button);
    }
    return field;
}

Order FeedForm::order() {
    Order order{options_, {points_->source(), events_->source(), contingencies_->source()}};
    MonitorOptions& options = order.request.monitor;
    options.feed = feed_->text().trimmed().toStdString();
    if (options.feed.empty() && events_->source().empty()) {
        throw InputError(
            Text::tr("A monitor needs a feed: a table of scans, a folder, or iec104://HOST:PORT.").toStdString());
    }
    options.interval = interval_->number();
    options.keepScans = keep_->wholeNumber();
    if (options.keepScans.value_or(1) < 1) {
        keep_->fail(Text::tr("it must be 1 or more."));
    }
    options.skipSecurity = !security_->isChecked();
    order.request.security.generatorOutages = unitOutages_->isChecked();
    scope_->fill(order);
    return order;
}

void FeedForm::present(const Request& request) {
    options_ = request.withoutInputs();
    // It has no field, so it would end the next monitor unexplained.
    options_.monitor.scans.reset();
    feed_->setText(fromUtf8(request.monitor.feed));
    for (FileField* field : {points_, events_, contingencies_}) {
        field->setFrom(request);
    }
    interval_->setNumber(request.monitor.interval);
    keep_->setNumber(request.monitor.keepScans);
    security_->setChecked(!request.monitor.skipSecurity);
    unitOutages_->setChecked(request.security.generatorOutages);
    scope_->present(request);
}

void FeedForm::offer(const Example& example) {
    if (!example.events.empty()) {
        events_->setAddress(example.events);
        interval_->setNumber(kExampleInterval);
    }
}

}  // namespace gridsplit::ui
