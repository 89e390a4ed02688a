#include "app/cli/invocation.h"

#include <CLI/CLI.hpp>

#include "core/formats/text.h"
#include "core/store/store.h"
#include "core/study/study.h"

namespace gridsplit::cli {
namespace {

constexpr const char* kFooter = R"(Try:
  gridsplit-cli dispatch example:demo
  gridsplit-cli estimate example:demo
  gridsplit-cli schedule example:demo
  gridsplit-cli monitor example:demo
  gridsplit-cli report 1 --out report.pdf

Exit codes: 0 solved, 1 ran without an answer, 2 bad input or usage, 3 any other failure.)";

/// Declares every command to CLI11, which then fills in the invocation.
class Grammar {
public:
    Grammar(CLI::App& program, Invocation& invocation) : in_(invocation) {
        addCommonFlags(program);
        for (const Study& study : allStudies()) {
            addStudy(program, study, Command::Study);
        }
        addComparisons(group(program, "compare", "Run a study under several methods, or compare stored runs"));
        addRunCommands(group(program, "runs", "List, show, rerun, annotate and delete stored runs"));
        addReport(program);
        addCaseCommands(program);
        addBranchQuestion(program, "relief", "Say why a branch is loaded, and which units relieve it", Command::Relief);
        addBranchQuestion(program, "factors", "Print a branch's PTDF and LODF rows", Command::Factors);
        add(program, "examples", "List the bundled examples", Command::Examples);
        add(program, "methods", "List the ADMM methods", Command::Methods);
    }

private:
    using Take = std::function<void(const std::string&)>;

    static CLI::Option* value(CLI::App& app, const std::string& name, std::string_view placeholder,
                              std::string_view help, const Take& take) {
        return app.add_option_function<std::string>(name, take, std::string(help))->type_name(std::string(placeholder));
    }

    static void list(CLI::App& app, const std::string& name, const std::string& placeholder, const std::string& help,
                     std::vector<std::string>& values) {
        app.add_option(name, values, help)->option_text(placeholder)->delimiter(',')->allow_extra_args(false);
    }

    /// CLI11 would read 010 as octal.
    static RunId runId(const std::string& text) {
        const int id = wholeNumber(parseNumber(text).value_or(0)).value_or(0);
        if (id < 1) {
            throw InputError(inQuotes(text) + " is not a run's id; 'gridsplit-cli runs list' shows them");
        }
        return id;
    }

    void takeState(const std::string& text) {
        const size_t colon = text.find(':');
        in_.state = runId(text.substr(0, colon));
        if (colon != std::string::npos) {
            int period = 0;
            Option{.name = "state", .field = &period}.parse(text.substr(colon + 1));
            in_.statePeriod = std::max(period, 0) - 1;
        }
    }

    void addCommonFlags(CLI::App& app) {
        const std::string group = "Everywhere";
        app.get_help_ptr()->group(group);
        app.set_version_flag("--version", "Gridsplit " + std::string(programVersion()), "Print the version")
            ->group(group);
        app.add_flag("--json", in_.json, "Print one JSON value and nothing else")->group(group);
        value(app, "--store", "FILE", "The store of runs; by default " + in_.store, [this](const std::string& path) {
            in_.store = path;
        })->group(group);
        app.add_flag("--no-store", in_.noStore, "Save nothing")->group(group);
    }

    CLI::App& group(CLI::App& parent, const std::string& name, const std::string& help) {
        CLI::App& app = *parent.add_subcommand(name, help)->group("Commands")->footer("");
        addCommonFlags(app);
        return app;
    }

    CLI::App& add(CLI::App& parent, const std::string& name, const std::string& help, Command command) {
        return *group(parent, name, help).preparse_callback([this, command](size_t) { in_.command = command; });
    }

    CLI::Option* addFile(CLI::App& app, const Study::File& file, bool positional) {
        const std::string name(roleName(file.role));
        return value(app, positional ? name : "--" + name, "FILE", file.help,
                     [this, role = file.role](const std::string& path) { in_.paths[role] = path; })
            ->required(positional);
    }

    void addOptions(CLI::App& app, const std::vector<Option>& options, const std::string& group = "Options") {
        for (const Option& option : options) {
            const std::string name(option.name);
            std::string help(option.help);
            const std::string usual = option.text();
            if (help.empty()) {
                continue;
            }
            if (option.placeholder.empty()) {
                const std::string flag = (usual == "yes" ? "--no-" : "--") + option.flagName();
                const char* opposite = usual == "yes" ? "no" : "yes";
                app.add_flag_callback(
                       flag, [this, name, opposite] { in_.settings[name] = opposite; }, help)
                    ->group(group);
                continue;
            }
            if (usual != "automatic" && usual != "none" && !usual.empty()) {
                help += " [" + usual + "]";
            }
            value(app, "--" + option.flagName(), option.placeholder, help, [this, name](const std::string& text) {
                in_.settings[name] = text;
            })->group(group);
        }
    }

    void addAnnotation(CLI::App& app) {
        value(app, "--title", "TEXT", "The stored run's title", [this](const std::string& text) { in_.title = text; });
        value(app, "--note", "TEXT", "A note on it", [this](const std::string& text) { in_.note = text; });
    }

    void addRunFlags(CLI::App& app) {
        addAnnotation(app);
        app.add_flag("--progress", in_.progress, "Report progress on standard error even if that is no terminal");
    }

    void addStudy(CLI::App& parent, const Study& study, Command command) {
        CLI::App& app = group(parent, std::string(study.name), std::string(study.help));
        // Only the study that is asked for needs its flags.
        app.preparse_callback([this, &app, &study, command](size_t) {
            in_.command = command;
            in_.study = study.kind;
            addStudyFlags(app, study, command);
        });
    }

    void addFiles(CLI::App& app, const Study& study) {
        for (const Study::File& file : study.files) {
            if (file.role == Role::State) {
                value(app, "--state", "RUN_ID[:N]", file.help, [this](const std::string& text) { takeState(text); });
            } else {
                addFile(app, file, &file == &study.files.front());
            }
        }
    }

    void addBranchQuestion(CLI::App& program, const std::string& name, const std::string& help, Command command) {
        CLI::App& app = group(program, name, help);
        app.preparse_callback([this, &app, command](size_t) {
            in_.command = command;
            in_.study = StudyKind::Security;
            addFiles(app, studyOf(in_.study));
            value(app, "--branch", "FROM,TO[,CKT]", "The branch, by its buses, its name or its row",
                  [this](const std::string& text) { in_.branch = text; })
                ->required();
            value(app, "--after", "NAME", "After this contingency, or the loss of this branch",
                  [this](const std::string& text) { in_.after = text; });
            if (command == Command::Relief) {
                addFile(app, kCostsFile, false);
                Request usual{in_.study};
                std::vector<Option> options = ownOptionsOf(usual);
                std::erase_if(options, [](const Option& option) { return option.name == "time_limit"; });
                addOptions(app, options);
            }
        });
    }

    void addStudyFlags(CLI::App& app, const Study& study, Command command) {
        addFiles(app, study);
        if (study.kind == StudyKind::Monitor) {
            app.add_flag("--json-lines", in_.jsonLines, "Print each scan's JSON on a line, as it is done");
        }
        Request usual{study.kind};
        addOptions(app, ownOptionsOf(usual));
        if (study.takes(Role::Measurements)) {
            list(app, "--switch-off", "ID,...", "Readings to leave out", in_.switchOff);
        }
        if (study.startsWarm) {
            value(app, "--start", "RUN_ID", "Start from a stored run of the same grid",
                  [this](const std::string& text) { in_.start = runId(text); });
        }
        addRunFlags(app);
        std::vector<Option> solver = study.usesAdmm ? solverOptionsOf(usual.solver) : std::vector<Option>();
        if (command == Command::CompareMethods) {
            std::erase_if(solver, [](const Option& option) { return option.name == "method" || option.name == "rho"; });
            list(app, "--methods,--method", "NAME,...", "The methods to run; by default all", in_.methods);
            list(app, "--rho", "RHO,...", "Run each method with each of these", in_.rhos);
        }
        addOptions(app, solver, "Solver");
    }

    void addIds(CLI::App& app, int least, int most) {
        const auto take = [this](const std::vector<std::string>& texts) {
            std::transform(texts.begin(), texts.end(), std::back_inserter(in_.runs), runId);
        };
        app.add_option_function<std::vector<std::string>>("id", take, "As 'runs list' shows it")
            ->type_name("ID")
            ->expected(least, most)
            ->required();
    }

    void addOut(CLI::App& app, const std::string& placeholder, const std::string& help) {
        value(app, "--out", placeholder, help, [this](const std::string& path) { in_.out = path; })->required();
    }

    void addComparisons(CLI::App& compare) {
        for (const Study& study : allStudies()) {
            if (study.usesAdmm) {
                addStudy(compare, study, Command::CompareMethods);
            }
        }
        addIds(add(compare, "runs", "Compare stored runs, and show what changed", Command::CompareRuns), 2, -1);
    }

    void addRunCommands(CLI::App& runs) {
        add(runs, "list", "List the runs, newest first", Command::ListRuns)
            .add_option("--limit", in_.limit, "Only this many")
            ->option_text("N")
            ->check(CLI::Range(1, 1'000'000'000));
        addIds(add(runs, "show", "Print a run's result again", Command::ShowRun), 1, 1);
        CLI::App& rerun = add(runs, "rerun", "Run again from the stored inputs, as a new run", Command::Rerun);
        addIds(rerun, 1, 1);
        addRunFlags(rerun);
        SolverOptions usual;
        addOptions(rerun, solverOptionsOf(usual), "Solver (the stored run's settings unless given)");
        CLI::App& annotate = add(runs, "annotate", "Set a run's title or note", Command::AnnotateRun);
        addIds(annotate, 1, 1);
        addAnnotation(annotate);
        CLI::App& acknowledge = add(runs, "acknowledge", "Mark a monitor's alarms as seen", Command::AcknowledgeAlarms);
        addIds(acknowledge, 1, 1);
        list(acknowledge, "--alarms", "EPISODE,...", "Which; by default all", in_.alarms);
        value(acknowledge, "--note", "TEXT", "A note on them", [this](const std::string& text) { in_.note = text; });

        addIds(add(runs, "delete", "Delete runs for good", Command::DeleteRuns), 1, -1);
    }

    void addReport(CLI::App& program) {
        CLI::App& app =
            add(program, "report", "Write the report of a run, or the comparison of several", Command::Report);
        addIds(app, 1, -1);
        addOut(app, "FILE", "A .pdf, .html or .xlsx file, or .csv for the main table");
        for (const auto& [flag, end] : {std::pair{"--from", &ShiftSpan::from}, {"--to", &ShiftSpan::to}}) {
            value(app, flag, "TIME", "One end of a monitor's shift report: 2026-03-02 06:00, a date, or a clock time",
                  [this, end = end](const std::string& text) {
                      (in_.shift ? *in_.shift : in_.shift.emplace()).*end = text;
                  });
        }
        app.add_option("--paper", in_.paper, "Of a PDF [a4]")
            ->option_text("a4|letter")
            ->transform(CLI::IsMember({"a4", "letter"}, CLI::ignore_case));
    }

    void addCaseCommands(CLI::App& program) {
        CLI::App& info = add(program, "info", "Describe a case: sizes, islands, areas, load, warnings", Command::Info);
        addFile(info, kCaseFile, true);
        addFile(info, kChangesFile, false);
        addFile(info, kBoundaryFile, false);

        CLI::App& convert = add(program, "convert", "Write a case as plain MATPOWER", Command::Convert);
        addFile(convert, kCaseFile, true);
        addFile(convert, kBoundaryFile, false);
        addOut(convert, "FILE.m", "The case to write");
        addFile(convert, kCostsFile, false);
        addFile(convert, kChangesFile, false);

        CLI::App& simulate =
            add(program, "simulate", "Make a scan from a power flow, with noise and false data", Command::Simulate);
        addFile(simulate, kCaseFile, true);
        addFile(simulate, kBoundaryFile, false);
        addOut(simulate, "FILE.csv", "The scan to write; its truth goes beside it");
        addFile(simulate, kChangesFile, false);
        addFile(simulate, {Role::Events, "A table of trips, load steps and attacks for a stream"}, false);
        StreamOptions usual;
        addOptions(simulate, simulateOptionsOf(usual));
    }

    Invocation& in_;
};

}  // namespace

void Invocation::applyTo(const std::vector<Option>& options) const {
    for (const Option& option : options) {
        if (const auto given = settings.find(std::string(option.name)); given != settings.end()) {
            option.parse(given->second);
        }
    }
}

Invocation parseArguments(int count, const char* const* arguments) {
    Invocation invocation;
    invocation.store = Store::defaultPath();
    CLI::App program("Gridsplit: power-grid studies by multi-block ADMM", "gridsplit-cli");
    program.require_subcommand(0, 1)->footer(kFooter);
    program.get_formatter()->column_width(32);
    program.get_formatter()->label("SUBCOMMAND", "COMMAND");
    const Grammar grammar(program, invocation);
    const auto withHint = [&](const std::string& cause) {
        std::string words = program.get_name();
        for (const CLI::App* app = &program; !app->get_subcommands().empty();) {
            app = app->get_subcommands().front();
            words += " " + app->get_name();
        }
        return InputError(cause + "; see '" + words + " --help'");
    };
    try {
        program.parse(count, arguments);
    } catch (const CLI::Success& request) {
        std::ostringstream text;
        program.exit(request, text);
        return {.text = text.str()};
    } catch (const CLI::ParseError& error) {
        throw withHint(error.what());
    }
    if (invocation.command == Command::Print) {
        throw withHint("a command is needed");
    }
    return invocation;
}

std::vector<Option> simulateOptionsOf(StreamOptions& stream) {
    SimulateOptions& options = stream.meters;
    return {
        {"seed", "S", "The seed of the noise and the errors", &options.seed},
        {"bad", "SHARE", "The share of the readings that get a gross error", &options.badShare},
        {"attack", "BUS,...", "Falsify every meter at these buses", &options.attack},
        {"pmu", "SHARE", "The share of the buses that have a PMU", &options.pmuShare},
        {"noise", "", "Leave the good readings exact", &options.noise},
        {"scans", "N", "Write a stream of this many scans, in which the loads wander; 0 is as many as the events need",
         &stream.scans},
        {"step", "SECONDS", "Between the scans of a stream", &stream.stepSeconds},
    };
}

}  // namespace gridsplit::cli
