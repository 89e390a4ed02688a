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

inline FileField* contingenciesField(QFormLayout* form) {
    return new FileField(form, Role::Contingencies, Text::tr("Outages"), Text::tr("every branch (N-1)"),
                         Text::tr("Contingency lists (*.con *.csv *.xlsx *.m *.txt)"));
}

inline QCheckBox* unitOutagesField(QFormLayout* form) {
    return checkField(form, "unitOutages", Text::tr("Add the loss of each unit"),
                      Text::tr("The loss of any one unit is a contingency too."));
}

/// The operating point of an earlier run, which a button on its result puts here.
inline FileField* stateField(QFormLayout* form) {
    return new FileField(form, Role::State, Text::tr("State of"), {}, {});
}

/// Its first choice is AC.
inline QComboBox* modelField(QFormLayout* form) {
    return choiceField(form, "model", Text::tr("Model"),
                       {{Text::tr("AC"), Text::tr("The full network equations, with voltages, Mvar and losses.")},
                        {Text::tr("DC (quick)"), Text::tr("MW flows alone. It sees no voltage, Mvar or losses.")}});
}

inline GridModel modelIn(const QComboBox& field) {
    return field.currentIndex() == 0 ? GridModel::Ac : GridModel::Dc;
}

inline void setModel(QComboBox& field, GridModel model) {
    field.setCurrentIndex(model == GridModel::Ac ? 0 : 1);
}

inline QCheckBox* spreadSlackField(QFormLayout* form) {
    return checkField(form, "spreadSlack", Text::tr("Spread losses over the units"),
                      Text::tr("Every unit shares the losses and any imbalance, in proportion to its size."));
}

inline QCheckBox* deadBusesField(QFormLayout* form) {
    return checkField(form, "skipDeadBuses", Text::tr("Go on without dead buses"),
                      Text::tr("Leave out the load that no unit can reach. The verdict is then an alarm."));
}

inline NumberField* penaltyField(QFormLayout* form) {
    return new NumberField(form, "penalty", Text::tr("Penalty"), {},
                           Text::tr("The price of each MW over a flow limit, in $/MWh."));
}

}  // namespace gridsplit::ui
