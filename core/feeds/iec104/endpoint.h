#pragma once

#include <string>

#include "core/feeds/iec104/session.h"

namespace gridsplit::iec104 {

struct Endpoint {
    std::string host;
    int port = 2404;
    Parameters parameters;
};

/// "iec104://HOST[:PORT][?k=12&w=8&t0=30&t1=15&t2=10&t3=20]", with an IPv6 host in brackets. Throws InputError.
Endpoint endpointOf(const std::string& address);

}  // namespace gridsplit::iec104
