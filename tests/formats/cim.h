#pragma once

#include <QStringList>

#include "core/formats/archive.h"
#include "tests/formats/fixtures.h"

namespace gridsplit {

/// A CGMES file from lines of "Type id property=value reference=#id choice=@value". An id that starts with # adds to
/// an object of another file. A line "Type id@node@node" brings the terminals id.1, id.2, ... on those connectivity
/// nodes.
inline InputFile cimFile(const std::string& name, const QString& profile, const QString& lines,
                         const QString& header = {}) {
    QString xml =
        "<?xml version='1.0'?>\n<rdf:RDF xmlns:cim='http://iec.ch/TC57/CIM100#'><md:FullModel rdf:about='urn:uuid:" +
        QString::fromStdString(fileStem(name)) + "'><md:Model.profile>http://iec.ch/TC57/ns/CIM/" + profile +
        "-EU/3.0</md:Model.profile>" + header + "</md:FullModel>\n";
    for (const QString& line : lines.split('\n')) {
        const QStringList words = line.split(' ', Qt::SkipEmptyParts);
        if (words.size() < 2) {
            continue;
        }
        const QStringList idAndNodes = words[1].split('@');
        const QString& id = idAndNodes[0];
        xml += "<cim:" + words[0] + (id.startsWith('#') ? " rdf:about='" : " rdf:ID='_") + id + "'>";
        for (const QString& word : words.mid(2)) {
            const QString tag = "cim:" + words[0] + "." + word.section('=', 0, 0);
            const QString value = word.section('=', 1);
            xml += value.startsWith('#') ? "<" + tag + " rdf:resource='" + value + "'/>"
                   : value.startsWith('@')
                       ? "<" + tag + " rdf:resource='http://iec.ch/TC57/CIM100#Kind." + value.mid(1) + "'/>"
                       : "<" + tag + ">" + value + "</" + tag + ">";
        }
        xml += "</cim:" + words[0] + ">";
        for (int i = 1; i < idAndNodes.size(); ++i) {
            xml += QString(
                       "<cim:Terminal "
                       "rdf:ID='_%1.%2'><cim:ACDCTerminal.sequenceNumber>%2</cim:ACDCTerminal.sequenceNumber>"
                       "<cim:Terminal.ConductingEquipment rdf:resource='#_%1'/>"
                       "<cim:Terminal.ConnectivityNode rdf:resource='#_%3'/></cim:Terminal>")
                       .arg(id)
                       .arg(i)
                       .arg(idAndNodes[i]);
        }
        xml += "\n";
    }
    return {name, (xml + "</rdf:RDF>\n").toStdString()};
}

/// Nodes A and B at 400 kV (1,600 ohms are 1 p.u.), C at 100 kV (100 ohms) and D at 20 kV, with a unit at A.
struct CimYard {
    QString equipment;
    QString steadyState;
    std::vector<InputFile> others;

    std::vector<InputFile> files() const {
        std::vector<InputFile> all = others;
        all.push_back(cimFile("yard_EQ.xml", "CoreEquipment", R"(BaseVoltage kV400 nominalVoltage=400
            BaseVoltage kV100 nominalVoltage=100
            BaseVoltage kV20 nominalVoltage=20
            Substation Yard
            VoltageLevel High BaseVoltage=#kV400 Substation=#Yard highVoltageLimit=420 lowVoltageLimit=380
            VoltageLevel Middle BaseVoltage=#kV100
            VoltageLevel Low BaseVoltage=#kV20
            ConnectivityNode A name=A ConnectivityNodeContainer=#High
            ConnectivityNode B name=B ConnectivityNodeContainer=#High
            ConnectivityNode C name=C ConnectivityNodeContainer=#Middle
            ConnectivityNode D name=D ConnectivityNodeContainer=#Low
            HydroGeneratingUnit Plant minOperatingP=10 maxOperatingP=200
            SynchronousMachine G@A name=Weir GeneratingUnit=#Plant RegulatingControl=#GC minQ=-50 maxQ=60
            RegulatingControl GC mode=@voltage Terminal=#G.1
            )" + equipment));
        all.push_back(
            cimFile("yard_SSH.xml", "SteadyStateHypothesis", R"(SynchronousMachine #G p=-100 q=-20 controlEnabled=true
            RegulatingControl #GC enabled=true targetValue=408
            )" + steadyState));
        return all;
    }
    Network read() const { return readCase(pack("yard.zip", files())); }
};

inline const Bus& busNamed(const Network& network, const std::string& name) {
    return network.buses.at(std::ranges::find(network.buses, name, &Bus::name) - network.buses.begin());
}

}  // namespace gridsplit
