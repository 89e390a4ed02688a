#include "core/formats/names.h"

#include <algorithm>
#include <cmath>

#include "core/formats/text.h"

namespace gridsplit {
namespace {

/// For the letters that take two bytes in UTF-8.
char32_t lowerLetter(char32_t code) {
    const auto within = [code](char32_t first, char32_t last) { return code >= first && code <= last; };
    if ((within(0xC0, 0xDE) && code != 0xD7) || within(0x391, 0x3AB) || within(0x410, 0x42F)) {
        return code + 0x20;
    }
    if (within(0x100, 0x12F) || within(0x132, 0x137) || within(0x14A, 0x177) || within(0x218, 0x21B)) {
        return code | 1;
    }
    if (within(0x139, 0x148) || within(0x179, 0x17E)) {
        return code + (code & 1);
    }
    constexpr char32_t kFinalSigma = 0x3C2;
    return within(0x400, 0x40F) ? code + 0x50 : code == kFinalSigma ? code + 1 : code;
}

/// CGMES writes one id as "_1a2b", "#_1a2b" or "urn:uuid:1a2b".
std::string idKey(std::string_view id) {
    id.remove_prefix(id.starts_with("urn:uuid:") ? 9 : std::min(id.find_first_not_of("#_"), id.size()));
    return foldedName(id);
}

}  // namespace

std::string foldedName(std::string_view name) {
    const std::string lower = lowerCase(trimmed(name));
    std::string folded;
    for (std::size_t at = 0; at < lower.size(); ++at) {
        if ((lower[at] & 0xE0) == 0xC0 && at + 1 < lower.size()) {
            appendUtf8(folded, lowerLetter((lower[at] & 0x1F) << 6 | (lower[at + 1] & 0x3F)));
            ++at;
        } else if (!isBlank(lower[at])) {
            folded += lower[at];
        } else if (!folded.ends_with(' ')) {
            folded += ' ';
        }
    }
    return folded;
}

void NameIndex::Names::add(const std::string& fileId, const std::string& name, int position) {
    for (const auto& [key, map] : {std::pair(idKey(fileId), &byId), {foldedName(name), &byName}}) {
        if (!key.empty()) {
            (*map)[key].push_back(position);
        }
    }
}

std::vector<int> NameIndex::Names::find(std::string_view text) const {
    if (const auto found = byId.find(idKey(text)); found != byId.end()) {
        return found->second;
    }
    const auto found = byName.find(foldedName(text));
    return found == byName.end() ? std::vector<int>() : found->second;
}

NameIndex::NameIndex(const Network& network) : network_(network) {
    for (int bus = 0; bus < count(network.buses); ++bus) {
        buses_.add(network.buses[bus].fileId, network.buses[bus].name, bus);
    }
    for (int unit = 0; unit < count(network.generators); ++unit) {
        generators_.add(network.generators[unit].fileId, network.generators[unit].name, unit);
    }
    // Windings often bear their transformer's name or id, which must not count as three of that name.
    std::vector<const ThreeWindingTransformer*> owners(network.branches.size());
    for (const ThreeWindingTransformer& transformer : network.threeWindingTransformers) {
        branches_.add(transformer.fileId, transformer.name, transformer.windings[0]);
        for (const int winding : transformer.windings) {
            owners[winding] = &transformer;
        }
    }
    for (int index = 0; index < count(network.branches); ++index) {
        const Branch& branch = network.branches[index];
        const ThreeWindingTransformer* owner = owners[index];
        branches_.add(owner != nullptr && owner->fileId == branch.fileId ? "" : branch.fileId,
                      owner != nullptr && owner->name == branch.name ? "" : branch.name, index);
    }
}

std::vector<int> NameIndex::buses(std::string_view text) const {
    std::vector<int> found = buses_.find(text);
    if (!found.empty()) {
        return found;
    }
    const bool byNumber = text.ends_with(')');
    const bool saysKv = text.size() > 2 && equalIgnoringCase(text.substr(text.size() - 2), "kv");
    text = trimmed(text.substr(0, text.size() - (byNumber ? 1 : saysKv ? 2 : 0)));
    const std::size_t gap = text.rfind(byNumber ? '(' : ' ');
    const std::optional<double> figure = parseNumber(text.substr(gap + 1));
    if (gap == std::string_view::npos || !figure) {
        return {};
    }
    found = buses_.find(text.substr(0, gap));
    std::erase_if(found, [&](int position) {
        const Bus& bus = network_.buses[position];
        return std::abs((byNumber ? bus.number : bus.baseKv) - *figure) > 1e-6;
    });
    return found;
}

}  // namespace gridsplit
