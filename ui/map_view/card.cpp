#include "ui/map_view/card.h"

namespace gridsplit {

QString cardOf(const Description& description, const Theme& theme) {
    QString card = QStringLiteral("<table cellspacing='0' cellpadding='1'><tr><td colspan='2'><b>%1</b></td></tr>")
                       .arg(description.title.toHtmlEscaped());
    for (const Description::Fact& fact : description.facts) {
        const bool isPlain = fact.severity == Severity::Normal;
        card += QStringLiteral(
                    "<tr><td style='color:%1; white-space:nowrap; padding-right:10px'>%2</td>"
                    "<td style='color:%3; font-weight:%4'>%5</td></tr>")
                    .arg(theme.mutedText.name(), fact.name.toHtmlEscaped(),
                         (isPlain ? theme.text : theme.severity(fact.severity)).name(),
                         isPlain ? QStringLiteral("normal") : QStringLiteral("bold"), fact.value.toHtmlEscaped());
    }
    return card + QStringLiteral("</table>");
}

}  // namespace gridsplit
