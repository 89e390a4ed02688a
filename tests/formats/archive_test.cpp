#include "core/formats/archive.h"

#include "core/formats/xml.h"
#include "tests/formats/fixtures.h"

using namespace gridsplit;

namespace {

bool isXml(std::string_view path) {
    return path.ends_with(".xml");
}

/// The archive with another unpacked size for each member in its directory.
InputFile claiming(InputFile archive, std::uint32_t bytes) {
    for (std::size_t at = 0; (at = archive.bytes.find("PK\x01\x02", at)) != std::string::npos; ++at) {
        for (int i = 0; i < 4; ++i) {
            archive.bytes[at + 24 + i] = static_cast<char>(bytes >> (8 * i));
        }
    }
    return archive;
}

}  // namespace

class ArchiveTest : public QObject {
    Q_OBJECT

private slots:
    void readsWhatWasPacked() {
        const InputFile file = pack("a.zip", {{"xl/Book.xml", "<a/>"}, {"empty", ""}});
        const Archive archive(file);
        QCOMPARE(archive.members().size(), 2);
        QCOMPARE(archive.read("XL/book.xml").value().name, "a.zip/xl/Book.xml");
        QCOMPARE(archive.read(archive.members()[0]).bytes, "<a/>");
        QCOMPARE(archive.read("empty").value().bytes, "");
        QVERIFY(!archive.read("other"));
    }

    void unpacksArchivesWithinArchives() {
        const std::vector<InputFile> files =
            unpack(pack("a.zip", {pack("in.ZIP", {{"b.xml", "b"}}), {"c.txt", "c"}, {"__MACOSX/._b.xml", "?"}}), isXml);
        QCOMPARE(files.size(), 1);
        QCOMPARE(files[0].name + files[0].bytes, "a.zip/in.ZIP/b.xmlb");
    }

    void refusesPastItsLimits() {
        InputFile nested{"a.xml", "a"};
        for (int depth = 1; depth <= 4; ++depth) {
            nested = pack("a.zip", {nested});
        }
        QCOMPARE(unpack(nested, isXml).size(), 1);
        VERIFY_REFUSED(unpack(pack("a.zip", {nested}), isXml), "nested deeper than the limit of 4");
        VERIFY_REFUSED(unpack(claiming(pack("a.zip", {{"a.xml", "a"}}), 300 << 20), isXml), "256 MB in one file");
        // Each of the two is within the limit.
        const InputFile large = claiming(pack("1.zip", {{"a.xml", "a"}, {"b.xml", "b"}, {"c.xml", "c"}}), 200 << 20);
        VERIFY_REFUSED(unpack(pack("a.zip", {large, {"2.zip", large.bytes}}), isXml), "limit of 1024 MB");
    }

    void refusesDamage() {
        const InputFile file = pack("a.zip", {{"a.xml", "some text"}});
        VERIFY_REFUSED(unpack({"a.zip", file.bytes.substr(0, 50)}, isXml), "cut short");
        VERIFY_REFUSED(unpack(edited(file, "some", "same"), isXml), "damaged");
        VERIFY_REFUSED(unpack(claiming(file, 4), isXml), "damaged");
        VERIFY_REFUSED(unpack({"a.zip", "text"}, isXml), "not a zip");
    }

    void readsXmlUnderAnyPrefix() {
        const XmlDocument document(
            {"a.xml", "\xEF\xBB\xBF<x:a>\r\n<x:b\r\nr:id='1'>R &amp; &#68;</x:b>\r\n<c/></x:a>"});
        QCOMPARE(std::string(childNamed(document.root(), "b").child_value()), "R & D");
        QCOMPARE(attributeNamed(childNamed(document.root(), "b"), "id"), "1");
        QCOMPARE(document.lineOf(childNamed(document.root(), "c")), 4);
    }

    void neverExpandsEntities() {
        VERIFY_REFUSED(XmlDocument({"a.xml", "<!DOCTYPE a [<!ENTITY e 'text'>]><a>&e;</a>"}), "declares XML entities");
        QCOMPARE(std::string(XmlDocument({"a.xml", "<!DOCTYPE a SYSTEM 'a.dtd'><a>&e;</a>"}).root().child_value()),
                 "&e;");
        VERIFY_REFUSED(XmlDocument({"a.xml", "<a>\n<b></c></a>"}), "line 2: the XML is not well formed");
    }
};

QTEST_APPLESS_MAIN(ArchiveTest)
#include "archive_test.moc"
