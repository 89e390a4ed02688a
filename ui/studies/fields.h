#pragma once

#include <QCheckBox>
#include <QComboBox>
#include <QFormLayout>

#include "ui/models/text.h"
#include "ui/studies/file_field.h"
#include "ui/widgets/number_field.h"

namespace gridsplit::ui {

// Fields that several forms have. Each adds itself to the form.

inline QString tableFilter() {
    return Text::tr("Tables (*.csv *.xlsx *.tsv *.txt)");
}

inline QCheckBox* checkField(QFormLayout* form, const char* name, const QString& text, const QString& help) {
    auto* box = new QCheckBox(text);
    box->setObjectName(name);
    box->setToolTip(plainToolTip(help));
    form->addRow(box);
    return box;
}

/// Each choice has a title and a sentence that explains it.
inline QComboBox* choiceField(QFormLayout* form, const char* name, const QString& label,
                              const std::vector<std::pair<QString, QString>>& choices) {
    auto* box = new QComboBox;
    box->setObjectName(name);
    box->setSizeAdjustPolicy(QComboBox::AdjustToMinimumContentsLengthWithIcon);
    box->setMinimumContentsLength(8);
    QObject::connect(box, &QComboBox::currentIndexChanged, box,
                     [box, choices](int index) { box->setToolTip(plainToolTip(choices[index].second)); });
    for (const auto& [title, help] : choices) {
        box->addItem(title);
        box->setItemData(box->count() - 1, plainToolTip(help), Qt::ToolTipRole);
    }
    form->addRow(label, box);
    return box;
}

inline FileField* costsField(QFormLayout* form) {
    return new FileField(form, Role::Costs, Text::tr("Costs"), Text::tr("from the case"), tableFilter());
}

inline NumberField* penaltyField(QFormLayout* form) {
    return new NumberField(form, "penalty", Text::tr("Penalty"), {},
                           Text::tr("The price of each MW over a flow limit, in $/MWh."));
}

}  // namespace gridsplit::ui
