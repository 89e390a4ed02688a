#include "ui/window/start_page.h"

#include <QDir>
#include <QFileInfo>
#include <QScrollArea>

#include "cases/bundled.h"
#include "ui/models/text.h"
#include "ui/widgets/controls.h"
#include "ui/widgets/look.h"

namespace gridsplit::ui {
namespace {

/// A button with a title and a line of explanation, as tall as they need.
class Card : public QPushButton {
public:
    Card(const QString& name, const char* kind, const QString& title, const QString& detail,
         const QIcon& picture = {}) {
        setObjectName(name);
        setProperty("kind", kind);
        setCursor(Qt::PointingHandCursor);
        setAccessibleName(title);
        setAccessibleDescription(detail);
        setAutoDefault(true);
        setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Preferred);
        const bool large = !picture.isNull();
        QVBoxLayout* words = column(nullptr, 0, large ? 4 : 1);
        words->addWidget(paragraph(title, large ? "title" : "normal"));
        words->addWidget(paragraph(detail, "muted"));
        words->addStretch();
        QHBoxLayout* line = row(this, large ? 14 : 5, 12);
        if (large) {
            line->addWidget(new IconLabel(34, picture), 0, Qt::AlignTop);
        }
        line->addLayout(words, 1);
    }

    QSize sizeHint() const override { return {300, layout()->totalHeightForWidth(300)}; }
    QSize minimumSizeHint() const override { return layout()->minimumSize(); }
};

QVBoxLayout* headed(const QString& heading) {
    QVBoxLayout* layout = column(nullptr, 0, 2);
    QLabel* label = plainLabel(heading, "heading");
    label->setContentsMargins(5, 0, 0, 4);
    layout->addWidget(label);
    return layout;
}

}  // namespace

StartPage::StartPage() {
    setObjectName("startPage");
    auto* content = new QWidget;
    content->setMaximumWidth(1200);
    QVBoxLayout* layout = column(content, 0, 22);
    layout->addLayout(makeHead());
    layout->addLayout(makeStudies());
    layout->addLayout(makeLists());
    layout->addStretch();

    auto* centred = new QWidget;
    QHBoxLayout* margins = row(centred, 24);
    margins->addStretch(1);
    margins->addWidget(content, 100);
    margins->addStretch(1);
    column(this)->addWidget(scrolling(centred));
}

void StartPage::setRecent(const QStringList& paths) {
    clearLayout(recent_);
    for (const QString& path : paths) {
        const QFileInfo file(path);
        const QString folder = fontMetrics().elidedText(QDir::toNativeSeparators(file.path()), Qt::ElideMiddle, 330);
        auto* card = new Card(QStringLiteral("recent"), "row", file.fileName(), folder);
        connect(card, &QPushButton::clicked, this, [this, path] { emit openRequested(path.toStdString()); });
        recent_->addWidget(card);
    }
    if (paths.isEmpty()) {
        QLabel* hint =
            paragraph(Text::tr("Cases that you open are listed here. Gridsplit reads MATPOWER, PSS/E, UCTE and CGMES "
                               "cases; drop one anywhere on this window."),
                      "muted");
        hint->setMargin(5);
        recent_->addWidget(hint);
    }
}

QLayout* StartPage::makeHead() {
    QPushButton* browse = pushButton("browseCase", Text::tr("Open a case…"), icon("open", &Theme::onAccent), "primary");
    connect(browse, &QPushButton::clicked, this, &StartPage::browseRequested);
    QVBoxLayout* words = column(nullptr);
    words->addWidget(plainLabel(QStringLiteral("Gridsplit"), "display"));
    words->addWidget(
        paragraph(Text::tr("Is the grid secure, can the data be trusted, and what should change?"), "muted"));
    QHBoxLayout* head = row(nullptr, 0, 14);
    head->addWidget(new IconLabel(56, applicationIcon()));
    head->addLayout(words, 1);
    head->addWidget(browse);
    return head;
}

QLayout* StartPage::makeStudies() {
    QHBoxLayout* cards = row(nullptr, 0, 12);
    const auto add = [&](StudyKind study, const char* picture, const QString& title, const QString& detail) {
        auto* card = new Card(QStringLiteral("try:") + fromUtf8(studyName(study)), "card", title, detail,
                              icon(picture, &Theme::accent));
        connect(card, &QPushButton::clicked, this,
                [this, study] { emit openRequested(examples().front().file, study); });
        cards->addWidget(card, 1);
    };
    add(StudyKind::Monitor, "monitor", Text::tr("Live monitor"),
        Text::tr("A day of scans in half a minute, with a line trip and an attack."));
    add(StudyKind::Security, "security", Text::tr("Security check"),
        Text::tr("Whether the grid, as it runs now, survives the loss of any branch."));
    add(StudyKind::Dispatch, "dispatch", Text::tr("Secure dispatch"),
        Text::tr("The cheapest output of each unit that survives the loss of any branch."));
    add(StudyKind::Estimate, "estimate", Text::tr("State estimate"),
        Text::tr("The grid's state from a scan of its meters, and which of them are false."));
    add(StudyKind::Schedule, "schedule", Text::tr("Day ahead"),
        Text::tr("A secure schedule of units and storage, with prices by bus."));
    QVBoxLayout* layout = headed(Text::tr("Try a study on the demonstration grid"));
    layout->addLayout(cards);
    return layout;
}

QLayout* StartPage::makeLists() {
    QVBoxLayout* bundled = headed(Text::tr("Examples"));
    for (const Example& example : examples()) {
        auto* card = new Card(fromUtf8(kExamplePrefix) + fromUtf8(example.name), "row", fromUtf8(example.title),
                              fromUtf8(example.description));
        connect(card, &QPushButton::clicked, this, [this, &example] {
            if (example.kind == Example::Kind::Problem) {
                emit openRequested(example.file, StudyKind::Solve);
            } else {
                emit openRequested(example.file);
            }
        });
        bundled->addWidget(card);
    }
    bundled->addStretch();
    QVBoxLayout* recent = headed(Text::tr("Recent files"));
    recent_ = column(nullptr, 0, 2);
    recent->addLayout(recent_);
    recent->addStretch();

    QHBoxLayout* lists = row(nullptr, 0, 12);
    lists->addLayout(bundled, 2);
    lists->addLayout(recent, 1);
    return lists;
}

}  // namespace gridsplit::ui
