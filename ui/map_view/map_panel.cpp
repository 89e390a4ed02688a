#include "ui/map_view/map_panel.h"

#include <QBoxLayout>
#include <QComboBox>
#include <QCompleter>
#include <QLabel>
#include <QLineEdit>
#include <QStringListModel>
#include <QToolButton>

#include "core/grid/labels.h"
#include "ui/map/text.h"
#include "ui/map_view/card.h"

namespace gridsplit {
namespace {

enum Glyph { ZoomIn, ZoomOut, Fit };

QIcon iconOf(int glyph, const QColor& colour) {
    constexpr int kSharpness = 4;
    QPixmap pixmap(16 * kSharpness, 16 * kSharpness);
    pixmap.fill(Qt::transparent);
    QPainter painter(&pixmap);
    painter.setRenderHint(QPainter::Antialiasing);
    painter.scale(kSharpness, kSharpness);
    painter.translate(8, 8);
    painter.setPen(QPen(colour, 1.5, Qt::SolidLine, Qt::RoundCap, Qt::RoundJoin));
    for (int turn = 0; turn < (glyph == Fit ? 4 : glyph == ZoomIn ? 2 : 1); ++turn) {
        painter.drawPolyline(glyph == Fit ? QPolygonF({{-6, -2.5}, {-6, -6}, {-2.5, -6}})
                                          : QPolygonF(QList<QPointF>{{-5, 0}, {5, 0}}));
        painter.rotate(90);
    }
    painter.end();
    return pixmap;
}

Description describeSelection(const MapView& view) {
    const std::vector<Subject>& selection = view.selection();
    Description description = describe(view.scene(), selection.back());
    if (selection.size() > 1) {
        description.facts.push_back({MapPanel::tr("Also selected"), numberText(count(selection) - 1, 0)});
    }
    return description;
}

}  // namespace

MapPanel::MapPanel(QWidget* parent)
    : QWidget(parent),
      view_(new MapView(this)),
      controls_(new QWidget(this)),
      search_(new QLineEdit(controls_)),
      suggestions_(new QStringListModel(this)),
      searchNote_(new QLabel(controls_)),
      layers_(new QComboBox(controls_)),
      inspector_(new QLabel(view_)) {
    setUpSearch();
    layers_->setObjectName(QStringLiteral("mapLayer"));
    layers_->setSizeAdjustPolicy(QComboBox::AdjustToContents);
    auto* layerLabel = new QLabel(tr("Colour by"), controls_);
    layerLabel->setBuddy(layers_);
    inspector_->setObjectName(QStringLiteral("mapInspector"));
    inspector_->setTextFormat(Qt::RichText);
    inspector_->setWordWrap(true);
    inspector_->setFont(drawingFont(11));
    inspector_->setAttribute(Qt::WA_TransparentForMouseEvents);

    auto* row = new QHBoxLayout(controls_);
    row->setContentsMargins(6, 3, 6, 3);
    row->setSpacing(6);
    row->addWidget(search_, 2);
    row->addWidget(searchNote_);
    row->addStretch(1);
    row->addWidget(layerLabel);
    row->addWidget(layers_);
    const auto addButton = [&](const char* name, const QString& text, void (MapView::*action)()) {
        auto* button = zoomButtons_.emplace_back(new QToolButton(controls_));
        button->setObjectName(QLatin1String(name));
        button->setText(text);
        button->setToolTip(text);
        button->setAutoRaise(true);
        connect(button, &QToolButton::clicked, view_, action);
        row->addWidget(button);
    };
    addButton("mapZoomIn", tr("Zoom in (+)"), &MapView::zoomIn);
    addButton("mapZoomOut", tr("Zoom out (−)"), &MapView::zoomOut);
    addButton("mapFit", tr("Fit the network (Home)"), &MapView::fit);

    auto* column = new QVBoxLayout(this);
    column->setContentsMargins(0, 0, 0, 0);
    column->setSpacing(0);
    column->addWidget(controls_);
    column->addWidget(view_, 1);

    connect(layers_, &QComboBox::currentIndexChanged, this,
            [this] { view_->setLayer(static_cast<MapLayer>(layers_->currentData().toInt())); });
    connect(view_, &MapView::layerChanged, this, &MapPanel::showLayers);
    connect(view_, &MapView::sceneChanged, this, &MapPanel::showLayers);
    connect(view_, &MapView::sceneChanged, this, &MapPanel::showInspector);
    connect(view_, &MapView::selectionChanged, this, &MapPanel::showInspector);
    showLayers();
    setTheme(Theme::light());
}

void MapPanel::setUpSearch() {
    search_->setObjectName(QStringLiteral("mapSearch"));
    search_->setPlaceholderText(tr("Find a bus by name or number"));
    search_->setAccessibleName(tr("Find a bus"));
    search_->setClearButtonEnabled(true);
    search_->setMaximumWidth(280);
    searchNote_->setObjectName(QStringLiteral("mapSearchNote"));
    searchNote_->setText(tr("No such bus"));
    searchNote_->hide();
    auto* completer = new QCompleter(suggestions_, this);
    completer->setCompletionMode(QCompleter::UnfilteredPopupCompletion);
    search_->setCompleter(completer);
    connect(search_, &QLineEdit::textEdited, this, &MapPanel::suggestBuses);
    connect(search_, &QLineEdit::returnPressed, this, [this] { goToBus(search_->text()); });
    connect(completer, qOverload<const QString&>(&QCompleter::activated), this, &MapPanel::goToBus);
}

void MapPanel::suggestBuses(const QString& text) {
    QStringList labels;
    if (const auto& network = view_->scene().network) {
        for (const int bus : findBuses(*network, text, 12)) {
            labels << plainText(busLabel(*network, bus));
        }
    }
    suggestions_->setStringList(labels);
    searchNote_->setVisible(labels.isEmpty() && !text.trimmed().isEmpty());
}

void MapPanel::goToBus(const QString& text) {
    if (const auto& network = view_->scene().network) {
        for (const int bus : findBuses(*network, text, 1)) {
            view_->goToBus(bus);
        }
    }
}

void MapPanel::setTheme(const Theme& theme) {
    view_->setTheme(theme);
    for (int glyph = 0; glyph < count(zoomButtons_); ++glyph) {
        zoomButtons_[glyph]->setIcon(iconOf(glyph, theme.text));
    }
    searchNote_->setStyleSheet(QStringLiteral("color: %1").arg(theme.notice.name()));
    inspector_->setStyleSheet(
        QStringLiteral("color: %1; background: %2; border: 1px solid %3; border-radius: 5px; padding: 6px")
            .arg(theme.text.name(), theme.alternate.name(), theme.border.name()));
    showInspector();
}

void MapPanel::focusSearch() {
    search_->setFocus(Qt::ShortcutFocusReason);
    search_->selectAll();
}

void MapPanel::showLayers() {
    controls_->setEnabled(view_->scene().isDrawable());
    const QSignalBlocker silence(layers_);
    layers_->clear();
    for (const MapLayer layer : layersOf(view_->scene())) {
        layers_->addItem(layerTitle(layer), static_cast<int>(layer));
    }
    layers_->setCurrentIndex(layers_->findData(static_cast<int>(view_->layer())));
}

void MapPanel::showInspector() {
    inspector_->setVisible(!view_->selection().empty());
    if (view_->selection().empty()) {
        return;
    }
    constexpr int kWidth = 250;
    constexpr int kMargin = 8;
    inspector_->setText(cardOf(describeSelection(*view_), view_->theme()));
    constexpr int kBelowCaption = 28;
    QRect box(view_->width() - kWidth - kMargin, kBelowCaption, kWidth, inspector_->heightForWidth(kWidth));
    if (box.adjusted(-30, -30, 30, 30).contains(view_->pointOf(view_->selection().back()).toPoint())) {
        box.moveTopLeft({kMargin, kBelowCaption});
    }
    inspector_->setGeometry(box);
}

void MapPanel::resizeEvent(QResizeEvent*) {
    showInspector();
}

}  // namespace gridsplit
