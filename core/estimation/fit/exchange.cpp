#include "core/estimation/fit/exchange.h"

#include <cstdint>

#include "core/base/numbers.h"

namespace gridsplit::estimation {

std::string packTexts(const std::vector<std::string>& texts) {
    std::string bytes;
    for (const std::string& text : texts) {
        const auto size = static_cast<std::uint32_t>(text.size());
        bytes.append(reinterpret_cast<const char*>(&size), sizeof size).append(text);
    }
    return bytes;
}

std::vector<std::string> unpackTexts(std::string_view bytes) {
    std::vector<std::string> texts;
    while (!bytes.empty()) {
        std::uint32_t size = 0;
        std::memcpy(&size, bytes.data(), sizeof size);
        texts.emplace_back(bytes.substr(sizeof size, size));
        bytes.remove_prefix(sizeof size + size);
    }
    return texts;
}

void shareByArea(Cluster& cluster, std::vector<std::string>& texts) {
    if (cluster.size() == 1) {
        return;
    }
    std::vector<std::string> mine;
    for (int area = cluster.rank(); area < count(texts); area += cluster.size()) {
        mine.push_back(texts[area]);
    }
    const std::vector<std::string> ranks = cluster.exchange(packTexts(mine));
    for (int rank = 0; rank < count(ranks); ++rank) {
        int area = rank;
        for (std::string& text : unpackTexts(ranks[rank])) {
            texts[area] = std::move(text);
            area += cluster.size();
        }
    }
}

void shareByArea(Cluster& cluster, ByArea& lists) {
    if (cluster.size() == 1) {
        return;
    }
    std::vector<std::string> bytes(lists.size());
    for (int area = cluster.rank(); area < count(lists); area += cluster.size()) {
        if (!lists[area].empty()) {
            bytes[area].assign(reinterpret_cast<const char*>(lists[area].data()), lists[area].size() * sizeof(double));
        }
    }
    shareByArea(cluster, bytes);
    for (int area = 0; area < count(lists); ++area) {
        lists[area].resize(bytes[area].size() / sizeof(double));
        if (!lists[area].empty()) {
            std::memcpy(lists[area].data(), bytes[area].data(), bytes[area].size());
        }
    }
}

}  // namespace gridsplit::estimation
