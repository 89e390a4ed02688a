#include <QTemporaryDir>

#include "tests/formats/cim.h"

using namespace gridsplit;

namespace {

const InputFile kBoundary = cimFile("border_EQ_BD.xml", "EquipmentBoundary", R"(BaseVoltage kV380 nominalVoltage=380
    VoltageLevel Border BaseVoltage=#kV380
    ConnectivityNode X name=X ConnectivityNodeContainer=#Border
    ConnectivityNode Unused ConnectivityNodeContainer=#Border)");
const CimYard kExporter{"ACLineSegment Tie@A@X x=14.44\nEquivalentInjection Abroad@X",
                        "EquivalentInjection #Abroad p=80 q=0"};

const CimYard kSwitchyard{"Breaker S@A@B normalOpen=true\nEnergyConsumer Town@B\nBusbarSection Bar@A",
                          "EnergyConsumer #Town p=5 q=1\n"};

}  // namespace

class CgmesFilesTest : public QObject {
    Q_OBJECT

private slots:
    void findsTheTopologyFromTheSwitches() {
        CimYard yard = kSwitchyard;
        QCOMPARE(yard.read().buses.size(), 2);
        yard.steadyState += "Breaker #S open=false";
        const Network closed = yard.read();
        QVERIFY(closed.buses.size() == 1 && closed.branches.empty() && closed.buses[0].loadMw == 5);
    }

    void namesASwitchBetweenVoltageLevels() {
        VERIFY_CONTAINS(joined(CimYard{"Breaker S@A@C"}.read().warnings), "join different voltage levels");
    }

    void theSteadyStatesSwitchesOverruleAStaleTopology() {
        CimYard yard = kSwitchyard;
        yard.others = {cimFile("TP.xml", "Topology", R"(TopologicalNode N name=Busbar BaseVoltage=#kV400
                           ConnectivityNode #A TopologicalNode=#N
                           ConnectivityNode #B TopologicalNode=#N)"),
                       cimFile("SV.xml", "StateVariables", "SvVoltage V TopologicalNode=#N v=410 angle=-2")};
        const Network grid = yard.read();
        QCOMPARE(grid.buses.size(), 2);
        QVERIFY(grid.buses[0].fileId == "_N" && grid.buses[0].name == "Busbar" && grid.buses[1].fileId == "_B");
        QVERIFY(grid.buses[0].vm == 1.025 && grid.buses[0].vaDeg == -2);
    }

    void readsABusBranchModel() {
        CimYard yard{"EnergyConsumer Town\nTerminal T ConductingEquipment=#Town", "EnergyConsumer #Town p=5"};
        VERIFY_REFUSED(yard.read(), "the TP profile");
        yard.others = {cimFile("TP.xml", "Topology",
                               "TopologicalNode N name=N BaseVoltage=#kV100\nTerminal #T TopologicalNode=#N")};
        const Bus bus = busNamed(yard.read(), "N");
        QVERIFY(bus.baseKv == 100 && bus.loadMw == 5);
    }

    void namesAMissingProfileOrBoundarySet() {
        const std::vector<InputFile> files = CimYard().files();
        VERIFY_REFUSED(readCase(files[0]), "the SSH profile");
        VERIFY_REFUSED(readCase(pack("a.zip", {files[1]})), "the EQ profile");
        VERIFY_REFUSED(kExporter.read(), "yard.zip/yard_EQ.xml, line 17: Terminal \"_Tie.2\" refers to");
        VERIFY_REFUSED(kExporter.read(), "--boundary");
        VERIFY_REFUSED(readCase(pack("a.zip", files), files[0]), "no CGMES boundary set");
        VERIFY_REFUSED(readCase(fixture("valley.raw"), kBoundary), "only a CGMES case");
    }

    void takesABoundarySetFromApart() {
        const Network grid = readCase(pack("yard.zip", kExporter.files()), pack("border.zip", {kBoundary}));
        QCOMPARE(grid.buses.size(), 2);
        QCOMPARE(busNamed(grid, "X").loadMw, 80.0);
        // 400 kV at A is 400/380 p.u. at X.
        QCOMPARE(grid.branches[0].tap, 0.95);
        QCOMPARE(grid.branches[0].x, 0.01);
    }

    void equivalentsGoWhereBothSidesArePresent() {
        CimYard merged = kExporter;
        merged.others = {
            pack("border.zip", {kBoundary}),
            pack(
                "abroad.zip",
                {cimFile("z_EQ.xml", "CoreEquipment",
                         "ConnectivityNode Z name=Z ConnectivityNodeContainer=#Border\nACLineSegment Other@X@Z x=5")})};
        const Network grid = merged.read();
        QCOMPARE(busNamed(grid, "X").loadMw, 0.0);
        QVERIFY(busNamed(grid, "A").area == 1 && busNamed(grid, "Z").area == 2);
    }

    void placesBusesByTheGeography() {
        CimYard yard = kExporter;
        yard.others = {kBoundary, cimFile("GL.xml", "GeographicalLocation", R"(Location Site PowerSystemResources=#Yard
            PositionPoint P Location=#Site xPosition=4.5 yPosition=50.5
            Location Path PowerSystemResources=#Tie
            PositionPoint P1 Location=#Path sequenceNumber=1 xPosition=6 yPosition=51
            PositionPoint P2 Location=#Path sequenceNumber=2 xPosition=4.51 yPosition=50.5)")};
        const Network grid = yard.read();
        QVERIFY(busNamed(grid, "A").longitude == 4.5 && busNamed(grid, "A").latitude == 50.5 &&
                busNamed(grid, "X").longitude == 6);
    }

    void refusesToMixTwoHours() {
        CimYard yard;
        yard.others = {cimFile("z_SSH.xml", "SteadyStateHypothesis", "SynchronousMachine #G p=-1")};
        VERIFY_REFUSED(yard.read(), "one grid at one time");
        yard.others = {cimFile("z_SSH.xml", "SteadyStateHypothesis", "SynchronousMachine #G p=-1",
                               "<md:Model.Supersedes rdf:resource='urn:uuid:yard_SSH'/>")};
        QCOMPARE(yard.read().generators[0].pMw, 1.0);
    }

    void gathersAFolderOrLooseFilesIntoOneInput() {
        const QTemporaryDir folder;
        const std::string path = folder.path().toStdString();
        VERIFY_REFUSED(readCaseFiles(path), "holds no CGMES files");
        for (const InputFile& file : kSwitchyard.files()) {
            writeFile(path + "/" + file.name, file.bytes);
        }
        const InputFile whole = readCaseFiles(path + "/");
        QCOMPARE(whole.name, path);
        QCOMPARE(fileStem(readCaseFiles(path + "/.").name), fileStem(path));
        QCOMPARE(whole.bytes, readCaseFiles(path).bytes);
        writeFile(path + "/other_SSH.xml",
                  cimFile("other_SSH.xml", "SteadyStateHypothesis", "SynchronousMachine #G p=-1").bytes);
        const InputFile loose = readCaseFiles(path + "/yard_EQ.xml");
        QVERIFY(QDir(folder.path()).removeRecursively());
        QCOMPARE(readCase(whole).buses[1].loadMw, 5.0);
        QCOMPARE(readCase(loose).generators[0].pMw, 100.0);
    }

    void looseFilesFollowTheirDependencies() {
        const QTemporaryDir folder;
        const std::string path = folder.path().toStdString() + "/";
        writeFile(path + "grid.xml", CimYard().files()[0].bytes);
        for (const char* hour : {"1", "2"}) {
            const std::string name = std::string("hour") + hour + ".xml";
            writeFile(
                path + name,
                cimFile(name, "SteadyStateHypothesis", QString("SynchronousMachine #G p=-") + hour,
                        QString("<md:Model.DependentOn "
                                "rdf:resource='urn:uuid:yard_EQ'/><md:Model.scenarioTime>%1</md:Model.scenarioTime>")
                            .arg(hour))
                    .bytes);
        }
        QCOMPARE(readCase(readCaseFiles(path + "hour2.xml")).generators[0].pMw, 2.0);
    }

    void refusesByFileAndLine() {
        VERIFY_REFUSED((CimYard{"", "ConformLoad #G q=much"}.read()),
                       "yard_SSH.xml, line 5: SynchronousMachine \"Weir\" has \"much\" for q");
        std::vector<InputFile> files = CimYard().files();
        files[0].bytes.resize(900);
        VERIFY_REFUSED(readCase(pack("a.zip", files)), "a.zip/yard_EQ.xml, line");
    }

    void readsAnotherFormatFromAnArchive() {
        QCOMPARE(readCase(pack("a.zip", {fixture("valley.raw"), {"readme.txt", "?"}})).buses.size(), 5);
        VERIFY_REFUSED(readCase(pack("a.zip", {{"readme.txt", "?"}})), "holds no CGMES model");
    }

    void refusesKnownFormatsByName() {
        const std::tuple<const char*, const char*, const char*> files[] = {
            {"ieee14.txt", " 08/19/93 UW\r\nBUS DATA FOLLOWS   14 ITEMS\r\n", "cdf2mpc"},
            {"a.xml", "<iidm:network xmlns:iidm='http://www.powsybl.org/schema/iidm/1_12'/>", "XIIDM"},
            {"a.json", R"({"_class": "pandapowerNet"})", "pandapower"},
            {"a.PWB", "\x01\x02", "PowerWorld"},
            {"a.epc", "title", "PSLF"}};
        for (const auto& [name, text, answer] : files) {
            const InputFile file{name, text};
            VERIFY_CONTAINS(refusalOf([&] { readCase(file); }), answer);
        }
    }
};

QTEST_APPLESS_MAIN(CgmesFilesTest)
#include "cgmes_files_test.moc"
