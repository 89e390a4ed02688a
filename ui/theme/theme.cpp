#include "ui/theme/theme.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <span>

namespace gridsplit {
namespace {

// The hues of Okabe and Ito's palette for colour-blind readers, set to stand out on each ground.
using SeriesColours = std::array<QRgb, Theme::kSeriesColours>;
constexpr SeriesColours kLightSeries{0x0072b2, 0xd98f00, 0x009e73, 0xc2669d, 0x4aa8de, 0xd55e00, 0x5b4a9e, 0x7d7a2b};
constexpr SeriesColours kDarkSeries{0x4a9fe0, 0xf0b030, 0x2fc49a, 0xdd8fbb, 0xa4dcfa, 0xf07f3c, 0xa596e8, 0xe6dc60};

constexpr std::array<QRgb, 5> kLightRamp{0x8fcf9f, 0x3aa6a6, 0x2f74b5, 0x51409a, 0x4d0f55};
constexpr std::array<QRgb, 5> kDarkRamp{0x6a5cb8, 0x3f8ac9, 0x2fb5ab, 0x8fd868, 0xf7ea48};

QColor along(std::span<const QRgb> ramp, double share) {
    const int last = static_cast<int>(ramp.size()) - 1;
    const double place = std::isnan(share) ? 0 : std::clamp(share, 0.0, 1.0) * last;
    const int step = std::min(static_cast<int>(place), last - 1);
    return blend(QColor(ramp[step]), QColor(ramp[step + 1]), place - step);
}

}  // namespace

QColor blend(const QColor& from, const QColor& to, double share) {
    const auto mix = [share](int a, int b) { return static_cast<int>(std::lround(a + (b - a) * share)); };
    return {mix(from.red(), to.red()), mix(from.green(), to.green()), mix(from.blue(), to.blue())};
}

Theme Theme::light() {
    return {.isDark = false,
            .window = QColor(0xf1f3f5),
            .surface = QColor(0xffffff),
            .alternate = QColor(0xf7f8fa),
            .border = QColor(0xd0d5db),
            .grid = QColor(0xe6e9ed),
            .text = QColor(0x1c232b),
            .mutedText = QColor(0x5a6571),
            .quiet = QColor(0x99a3ae),
            .accent = QColor(0x0b66c3),
            .onAccent = QColor(0xffffff),
            .good = QColor(0x0a7a5c),
            .notice = QColor(0xa36200),
            .alarm = QColor(0xc4161c)};
}

Theme Theme::dark() {
    return {.isDark = true,
            .window = QColor(0x22272e),
            .surface = QColor(0x171b21),
            .alternate = QColor(0x1d2229),
            .border = QColor(0x3b434d),
            .grid = QColor(0x2b323a),
            .text = QColor(0xe4e8ed),
            .mutedText = QColor(0x9ea9b5),
            .quiet = QColor(0x66727f),
            .accent = QColor(0x58a6f5),
            .onAccent = QColor(0x0d1620),
            .good = QColor(0x45c9a2),
            .notice = QColor(0xf2b63c),
            .alarm = QColor(0xff6b66)};
}

QColor Theme::series(int index) const {
    return (isDark ? kDarkSeries : kLightSeries)[static_cast<unsigned>(index) % kSeriesColours];
}

QColor Theme::severity(Severity severity) const {
    return severity == Severity::Alarm ? alarm : severity == Severity::Notice ? notice : good;
}

QColor Theme::tint(Severity severity) const {
    const QColor colour = severity == Severity::Notice ? series(1) : this->severity(severity);
    return blend(surface, colour, isDark ? 0.18 : 0.11);
}

QColor Theme::sequential(double share) const {
    return along(isDark ? kDarkRamp : kLightRamp, share);
}

QColor Theme::diverging(double share) const {
    const std::array<QRgb, 3> ramp{series(5).rgb(), quiet.rgb(), series(0).rgb()};
    return along(ramp, (share + 1) / 2);
}

QPalette Theme::palette() const {
    const QColor button = isDark ? blend(window, text, 0.06) : surface;
    QPalette palette(button, window);
    for (const auto role : {QPalette::WindowText, QPalette::Text, QPalette::ButtonText}) {
        palette.setColor(role, text);
        palette.setColor(QPalette::Disabled, role, quiet);
    }
    palette.setColor(QPalette::Base, surface);
    palette.setColor(QPalette::Disabled, QPalette::Base, window);
    palette.setColor(QPalette::AlternateBase, alternate);
    palette.setColor(QPalette::ToolTipBase, surface);
    palette.setColor(QPalette::ToolTipText, text);
    palette.setColor(QPalette::PlaceholderText, mutedText);
    palette.setColor(QPalette::Mid, border);
    palette.setColor(QPalette::Highlight, accent);
    palette.setColor(QPalette::HighlightedText, onAccent);
    palette.setColor(QPalette::Link, accent);
    return palette;
}

}  // namespace gridsplit
