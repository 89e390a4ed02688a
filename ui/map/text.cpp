#include "ui/map/text.h"

#include "core/base/wording.h"
#include "ui/map/scene.h"

namespace gridsplit {

QString plainText(std::string_view text) {
    QString plain = QString::fromUtf8(text.data(), static_cast<qsizetype>(text.size()));
    for (QChar& letter : plain) {
        if (letter.category() == QChar::Other_Control || letter.unicode() >= 0xfffe) {
            letter = u' ';
        }
    }
    return plain;
}

QString numberText(double value, int decimals, const QString& unit) {
    const QString number = QString::fromStdString(formatNumber(value, decimals));
    return unit.isEmpty() ? number : number + u' ' + unit;
}

QString percentText(double share) {
    const int decimals = share <= kFullLoading || share >= 1.01 ? 0 : 2;
    return numberText(100 * share, decimals) + u'%';
}

QFont drawingFont(int pixels, bool bold) {
    QFont font;
    font.setPixelSize(pixels);
    font.setBold(bold);
    font.setHintingPreference(QFont::PreferVerticalHinting);
    return font;
}

}  // namespace gridsplit
