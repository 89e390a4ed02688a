#pragma once

#include <string>
#include <vector>

#include "core/base/cluster.h"

namespace gridsplit::estimation {

/// A list of numbers for each area.
using ByArea = std::vector<std::vector<double>>;

/// Fills in the lists of the areas that other ranks own.
void shareByArea(Cluster& cluster, ByArea& lists);
/// Likewise, for one text or block of bytes for each area.
void shareByArea(Cluster& cluster, std::vector<std::string>& texts);

/// Several texts as one, and back.
std::string packTexts(const std::vector<std::string>& texts);
std::vector<std::string> unpackTexts(std::string_view bytes);

}  // namespace gridsplit::estimation
