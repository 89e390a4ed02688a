#include "ui/studies/simulate_dialog.h"

#include "core/estimation/simulate.h"
#include "ui/session/job_runner.h"
#include "ui/studies/fields.h"
#include "ui/widgets/dialogs.h"

namespace gridsplit::ui {
namespace {

double shareIn(NumberField* percent) {
    const double value = percent->number().value_or(0);
    if (value < 0 || value > 100) {
        percent->fail(Text::tr("give a figure from 0 to 100."));
    }
    return value / 100;
}

Source simulatedScan(const Network& network, const SimulateOptions& options) {
    const Simulation simulation = simulate(network, options);
    if (simulation.summary.status != Status::Solved) {
        throw InputError(Text::tr("A scan is made from a power flow, and this one has no solution: ").toStdString() +
                         simulation.summary.message);
    }
    const std::string name = "simulated-" + std::to_string(options.seed) + ".csv";
    Request files;
    files.set(Role::Measurements, {name, writeScan(simulation.scan, network)});
    files.set(Role::Truth, {truthPathFor(name), writeTruth(simulation.truth, network)});
    return sourceIn(files, Role::Measurements);
}

}  // namespace

void askToSimulate(QWidget* parent, const std::shared_ptr<const Network>& network, const std::vector<int>& attacked,
                   const std::function<void(const Source&)>& simulated) {
    auto* dialog =
        new FormDialog(parent, Text::tr("Simulate a scan"),
                       Text::tr("Meters a power flow of this network, falsifies some readings and runs the estimate, "
                                "which is then scored against the truth. Buses selected on the map are attacked."),
                       Text::tr("Simulate and estimate"));
    QFormLayout* fields = dialog->fields();
    auto* attack = new NumberField(fields, "attack", Text::tr("Attacked buses"), Text::tr("none"),
                                   Text::tr("Bus numbers. Every meter at them is given a gross error."));
    auto* bad = new NumberField(fields, "bad", Text::tr("Other false readings (%)"), QStringLiteral("0"),
                                Text::tr("Chosen at random, and wrong by 10 to 100 sigma."));
    auto* pmu = new NumberField(fields, "pmu", Text::tr("Buses with a PMU (%)"), QStringLiteral("0"),
                                Text::tr("A PMU adds the voltage angle and each branch's current."));
    auto* seed = new NumberField(fields, "seed", Text::tr("Seed"), QStringLiteral("1"),
                                 Text::tr("The same seed gives the same scan."));
    QStringList numbers;
    for (const int bus : attacked) {
        numbers << QString::number(network->buses[bus].number);
    }
    attack->setText(numbers.join(QStringLiteral(", ")));
    bad->setNumber(attacked.empty() ? 2 : 0);

    auto* runner = new JobRunner;
    runner->setParent(dialog);
    QObject::connect(runner, &JobRunner::failed, dialog, &FormDialog::showError);
    QObject::connect(dialog, &QDialog::rejected, runner, [runner] { runner->abandon(); });
    dialog->ask([=] {
        const SimulateOptions options{.seed = static_cast<std::uint64_t>(seed->wholeNumber().value_or(1)),
                                      .badShare = shareIn(bad),
                                      .attack = attack->wholeNumbers(),
                                      .pmuShare = shareIn(pmu)};
        runner->start([=](Job&) {
            return [=, scan = simulatedScan(*network, options)] {
                dialog->accept();
                simulated(scan);
            };
        });
        return false;
    });
}

}  // namespace gridsplit::ui
