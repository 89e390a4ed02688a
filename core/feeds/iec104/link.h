#pragma once

#include <functional>
#include <set>
#include <stop_token>
#include <string>

#include "core/feeds/iec104/endpoint.h"

namespace gridsplit::iec104 {

/// Connects to the endpoint and to nothing else, and holds a session until a stop or a failure, whose cause it returns.
/// `onInterrogated` is called once, when the stations have given all their values.
std::string holdConnection(const Endpoint& endpoint, const std::set<int>& stations, const Session::Listener& listener,
                           const std::function<void()>& onInterrogated, const std::stop_token& stop);

}  // namespace gridsplit::iec104
