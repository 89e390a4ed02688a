#pragma once

#include <QCoreApplication>
#include <QString>
#include <string_view>

namespace gridsplit::ui {

/// The one translation context of the window's own words.
struct Text {
    Q_DECLARE_TR_FUNCTIONS(Gridsplit)
};

inline QString fromUtf8(std::string_view text) {
    return QString::fromUtf8(text.data(), static_cast<qsizetype>(text.size()));
}

/// Qt guesses whether a tooltip is markup. This one shows `text` as it is, wrapped.
inline QString plainToolTip(const QString& text) {
    return text.isEmpty() ? text : QStringLiteral("<p style='white-space:pre-wrap'>%1</p>").arg(text.toHtmlEscaped());
}

/// For menus, tabs and buttons, which would take an ampersand for a shortcut.
inline QString withoutMnemonic(QString text) {
    return text.replace(u'&', QStringLiteral("&&"));
}

}  // namespace gridsplit::ui
