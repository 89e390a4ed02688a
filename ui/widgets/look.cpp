#include "ui/widgets/look.h"

#include <QApplication>
#include <QFile>
#include <QIconEngine>
#include <QPainter>
#include <QPixmapCache>
#include <QSvgRenderer>
#include <utility>

namespace gridsplit::ui {
namespace {

QByteArray resource(const QString& path) {
    QFile file(path);
    return file.open(QIODevice::ReadOnly) ? file.readAll() : QByteArray();
}

class ThemedIcon : public QIconEngine {
public:
    ThemedIcon(QString name, QColor Theme::*colour) : name_(std::move(name)), colour_(colour) {}

    QIconEngine* clone() const override { return new ThemedIcon(name_, colour_); }

    void paint(QPainter* painter, const QRect& rect, QIcon::Mode mode, QIcon::State state) override {
        painter->drawPixmap(rect, pixmap(rect.size() * painter->device()->devicePixelRatio(), mode, state));
    }

    QPixmap pixmap(const QSize& size, QIcon::Mode mode, QIcon::State /*state*/) override {
        const Theme theme = currentTheme();
        const QString colour = (mode == QIcon::Disabled ? theme.quiet : theme.*colour_).name();
        const QString key = QStringLiteral("icon %1 %2 %3x%4").arg(name_, colour).arg(size.width()).arg(size.height());
        QPixmap picture;
        if (!size.isEmpty() && !QPixmapCache::find(key, &picture)) {
            picture = QPixmap(size);
            picture.fill(Qt::transparent);
            QByteArray drawing = resource(QStringLiteral(":/icons/%1.svg").arg(name_));
            QPainter painter(&picture);
            QSvgRenderer(drawing.replace("currentColor", colour.toLatin1())).render(&painter);
            painter.end();
            QPixmapCache::insert(key, picture);
        }
        return picture;
    }

private:
    QString name_;
    QColor Theme::*colour_;
};

QString styleSheetOf(const Theme& theme) {
    const std::pair<const char*, QColor> colours[] = {
        {"@window@", theme.window},
        {"@surface@", theme.surface},
        {"@border@", theme.border},
        {"@grid@", theme.grid},
        {"@text@", theme.text},
        {"@muted@", theme.mutedText},
        {"@quiet@", theme.quiet},
        {"@accent@", theme.accent},
        {"@onAccent@", theme.onAccent},
        {"@notice@", theme.notice},
        {"@alarm@", theme.alarm},
        {"@button@", theme.palette().color(QPalette::Button)},
        {"@selection@", blend(theme.surface, theme.accent, theme.isDark ? 0.3 : 0.2)},
        {"@goodTint@", theme.tint(Severity::Normal)},
        {"@noticeTint@", theme.tint(Severity::Notice)},
        {"@alarmTint@", theme.tint(Severity::Alarm)}};
    QByteArray sheet = resource(QStringLiteral(":/style.qss"));
    for (const auto& [word, colour] : colours) {
        sheet.replace(word, colour.name().toLatin1());
    }
    return QString::fromUtf8(sheet.replace("@mode@", theme.isDark ? "dark" : "light"));
}

}  // namespace

void applyTheme(const Theme& theme) {
    if (qApp->styleSheet().isEmpty()) {
        // Fusion alone follows a palette on every system.
        QApplication::setStyle(QStringLiteral("Fusion"));
    }
    QApplication::setPalette(theme.palette());
    qApp->setStyleSheet(styleSheetOf(theme));
}

Theme currentTheme() {
    return QApplication::palette().color(QPalette::Window).lightness() < 128 ? Theme::dark() : Theme::light();
}

QIcon icon(const char* name, QColor Theme::*colour) {
    return QIcon(new ThemedIcon(QString::fromLatin1(name), colour));
}

QIcon applicationIcon() {
    return QIcon(QStringLiteral(":/gridsplit.svg"));
}

const char* severityName(Severity severity) {
    return severity == Severity::Alarm ? "alarm" : severity == Severity::Notice ? "notice" : "normal";
}

QIcon severityIcon(Severity severity) {
    const auto colour = severity == Severity::Alarm    ? &Theme::alarm
                        : severity == Severity::Notice ? &Theme::notice
                                                       : &Theme::good;
    return icon(severityName(severity), colour);
}

}  // namespace gridsplit::ui
