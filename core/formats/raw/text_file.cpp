// Splits a RAW file into its sections. Their order tells them apart, and where the comments that end them say that one
// is missing, the comments are believed.

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <set>

#include "core/formats/limits.h"
#include "core/formats/raw/layouts.h"
#include "core/formats/raw/lines.h"
#include "core/formats/raw/sections.h"
#include "core/formats/text.h"

namespace gridsplit::raw {
namespace {

using Fields = std::vector<std::string_view>;

double figureAt(const Fields& fields, int field) {
    return field < count(fields) ? parseNumber(fields[field]).value_or(0) : 0;
}

/// Whether a record is too long or too numerical for a section that is passed over.
bool isMisplaced(std::string_view section, const Fields& fields) {
    const auto figures =
        std::ranges::count_if(fields, [](std::string_view field) { return parseNumber(field).has_value(); });
    if (section == "msline") {
        return figures > 4 && !fields[2].starts_with('&') && figureAt(fields, 1) <= 6 && figureAt(fields, 2) <= 2 &&
               std::ranges::any_of(fields,
                                   [](std::string_view field) { return field.find('.') != std::string_view::npos; });
    }
    return (section == "area" || section == "zone" || section == "owner" || section == "iatrans") && figures > 5;
}

class Splitter {
public:
    Splitter(std::string_view text, NetworkBuilder& builder) : lines_(text, builder), builder_(builder) {}

    Sections split() {
        readHeader();
        const std::vector<const SectionKind*> order = sectionsOf(version_);
        bool atRecord = skipSystemWideData();
        for (std::size_t next = 0, counted = 0; next < order.size(); ++counted, atRecord = lines_.advance()) {
            if (!atRecord || lines_.isQ()) {
                noteEnd(*order[next]);
                break;
            }
            const SectionKind& kind = identify(*order[next]);
            if (!lines_.endsSection() && (counted >= order.size() || order[counted]->name != kind.name)) {
                builder_.warn(
                    fmt::format("Sections are missing or out of order: the records from line {} are read as {} "
                                "data, as the comments say.",
                                lines_.number(), kind.title));
            }
            if (!readSection(kind)) {
                break;
            }
            const auto place = std::ranges::find(order, kind.name, &SectionKind::name);
            next = place == order.end() ? next : place - order.begin() + 1;
        }
        checkRest();
        return std::move(sections_);
    }

private:
    Section& section(std::string_view name) {
        const auto [found, isNew] = sections_.byName.try_emplace(name);
        if (isNew) {
            found->second.nameAll(sections_.texts.emplace_back(layoutOf(name, version_)));
        }
        return found->second;
    }

    void addRecord(std::string_view name, std::span<const std::string_view> fields) {
        Section& records = section(name);
        if (records.size() >= kMaxElements) {
            builder_.fail(fmt::format("the section has more than the limit of {} records", kMaxElements));
        }
        records.startRecord();
        records.addLine(lines_.number(), fields);
    }

    void readHeader() {
        lines_.advanceWithin("header");
        const std::string_view header = lines_.content();
        const int headerLine = lines_.number();
        addRecord("caseid", lines_.fields());
        const Record record(section("caseid"), 0, builder_);
        if (!parseNumber(record.text("ic")) && record.has("ic")) {
            builder_.fail("this is not a PSS/E RAW file, which starts with 0 or 1 and the base MVA");
        }
        lines_.skipTitle();
        lines_.skipTitle();
        version_ = record.integer("rev", 0);
        namesVersion_ = version_ != 0;
        if (!namesVersion_) {
            version_ = guessVersion(header, lines_, builder_);
            builder_.warn(fmt::format("The header has no version field; the file is read as version {}.", version_));
        }
        if (version_ < kOldestVersion || version_ > kNewestVersion) {
            builder_.moveTo(headerLine);
            builder_.fail(fmt::format("this is PSS/E RAW version {}; Gridsplit reads versions {} to {}", version_,
                                      kOldestVersion, kNewestVersion));
        }
    }

    /// From version 34, solver settings may stand before the buses. Each starts with a word.
    bool skipSystemWideData() {
        bool more = lines_.advance();
        while (version_ >= 34 && more && !lines_.isQ() && isLetter(lines_.content()[0])) {
            more = lines_.advance();
        }
        return version_ >= 34 && lines_.endsSection() ? lines_.advance() : more;
    }

    /// The section that starts at the present line.
    const SectionKind& identify(const SectionKind& expected) {
        Lines ahead = lines_;
        while (!ahead.endsSection() && ahead.advance()) {
        }
        builder_.moveTo(lines_.number());
        const SectionKind* named = sectionEndedBy(ahead.content());
        const SectionKind& kind = named != nullptr && !seen_.contains(named->name) ? *named : expected;
        seen_.insert(kind.name);
        return kind;
    }

    /// False where a Q ended it.
    bool readSection(const SectionKind& kind) {
        if (kind.name == "sub") {
            readSubstations();
            return false;
        }
        for (; !lines_.endsSection(); lines_.advanceWithin(kind.title)) {
            if (lines_.isQ()) {
                return false;
            }
            readRecord(kind);
        }
        return true;
    }

    void readRecord(const SectionKind& kind) {
        const Fields fields = lines_.fields();
        if (kind.name == "impcor") {
            return readCorrectionTable(fields);
        }
        if (isMisplaced(kind.name, fields)) {
            builder_.omit(
                "records that do not fit their section", Risk::CouldHideAlarm,
                fmt::format("Records that do not fit the {} data are passed over; a section before them may be missing",
                            kind.title));
        }
        if (kind.name == "swshunt" && !namesVersion_ && version_ <= 30 && section(kind.name).size() == 0) {
            // These two versions differ only here: 30 has a figure, RMPCT, where 29 has a name.
            section(kind.name).nameAll(sections_.texts.emplace_back(layoutOf(
                kind.name, figureAt(fields, 5) != 0 || (count(fields) > 6 && !parseNumber(fields[6])) ? 30 : 29)));
        }
        addRecord(kind.name, fields);
        for (int more = furtherLines(kind.name, fields); more > 0; --more) {
            lines_.advanceWithin(kind.title);
            section(kind.name).addLine(lines_.number(), lines_.fields());
        }
    }

    static int furtherLines(std::string_view section, const Fields& first) {
        const auto countAt = [&](int field) {
            return static_cast<int>(std::clamp(figureAt(first, field), 0.0, 999.0));
        };
        if (section == "gne") {
            // A line of status, then its reals, integers and texts, ten to a line.
            const int counts = 3 + countAt(2);
            return 1 + (countAt(counts) + 9) / 10 + (countAt(counts + 1) + 9) / 10 + (countAt(counts + 2) + 9) / 10;
        }
        return section == "transformer"                       ? (figureAt(first, 2) != 0 ? 4 : 3)
               : section == "twotermdc" || section == "vscdc" ? 2
               : section == "ntermdc"                         ? countAt(1) + countAt(2) + countAt(3)
                                                              : 0;
    }

    /// Makes a record of each point, as RAWX has it. From version 34 the factors are complex, and six fill a line.
    void readCorrectionTable(Fields fields) {
        const std::string_view table = fields[0];
        const int width = version_ >= 34 ? 3 : 2;
        for (int first = 1;; first = 0) {
            bool ended = width == 2 || count(fields) < first + 6 * width;
            for (int at = first; at + 1 < count(fields); at += width) {
                const std::string_view imaginary = width == 3 && at + 2 < count(fields) ? fields[at + 2] : "";
                addRecord("impcor", std::array{table, fields[at], fields[at + 1], imaginary});
                ended = ended || (figureAt(fields, at) == 0 && figureAt(fields, at + 1) == 0);
            }
            Lines ahead = lines_;
            // A line that goes on with the table holds whole points, and no table number.
            if (!ahead.advance() || ahead.endsSection() || ahead.isQ() || width == 2 ||
                ahead.fields().size() % 3 != 0 || (ended && figureAt(ahead.fields(), 0) != 0)) {
                return;
            }
            lines_ = ahead;
            fields = lines_.fields();
        }
    }

    /// Each is followed by its nodes, its switches and its terminals.
    void readSubstations() {
        const auto atRecord = [&] { return !lines_.content().empty() && !lines_.endsSection() && !lines_.isQ(); };
        for (; atRecord(); lines_.isQ() || lines_.advance()) {
            const Fields station = lines_.fields();
            addRecord("sub", station);
            for (const std::string_view part : {"subnode", "subswd", "subterm"}) {
                while (!lines_.isQ() && lines_.advance() && atRecord()) {
                    Fields fields = lines_.fields();
                    fields.insert(fields.begin(), station[0]);
                    addRecord(part, fields);
                }
            }
        }
    }

    /// The data has ended before that section.
    void noteEnd(const SectionKind& kind) {
        if (lines_.isQ() || kind.name == "gne" || kind.name == "indmach" || kind.name == "sub") {
            return;
        }
        if (kind.isEssential) {
            builder_.fail(fmt::format("the file ends before the {} data; it may be cut short", kind.title));
        }
        builder_.omit(
            "endings that the file may have lost", Risk::CouldHideAlarm,
            fmt::format("The file ends before the {} data, with no final Q; it may be cut short", kind.title));
    }

    /// Version 36 has further sections, of interfaces and the like. Before it, records here have lost their place.
    void checkRest() {
        for (; !lines_.content().empty() && !lines_.isQ(); lines_.advance()) {
            if (!lines_.endsSection() && isDigit(lines_.content()[0]) && version_ < 36) {
                builder_.omit("records after the last section", Risk::CouldHideAlarm);
            }
        }
        if (lines_.advance() && isDigit(lines_.content()[0]) && !lines_.endsSection()) {
            builder_.warn(fmt::format("The data from line {} follows the final Q, and is not read.", lines_.number()));
        }
    }

    Lines lines_;
    NetworkBuilder& builder_;
    Sections sections_;
    std::set<std::string_view> seen_;
    int version_ = 0;
    bool namesVersion_ = true;
};

}  // namespace

Sections splitText(std::string_view text, NetworkBuilder& builder) {
    return Splitter(text, builder).split();
}

}  // namespace gridsplit::raw
