#pragma once

#include <deque>
#include <functional>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "core/feeds/iec104/frames.h"

namespace gridsplit::iec104 {

/// The standard's parameters and defaults. Times are in seconds.
struct Parameters {
    int k = 12;      ///< The most frames sent and not yet acknowledged.
    int w = 8;       ///< The most frames received before an acknowledgement.
    double t0 = 30;  ///< To connect.
    double t1 = 15;  ///< For an answer.
    double t2 = 10;  ///< Until an acknowledgement.
    double t3 = 20;  ///< Of silence, until a test frame.
};

/// The connection cannot go on.
class LinkFailure : public std::runtime_error {
public:
    using std::runtime_error::runtime_error;
};

/// One connection's protocol, without a socket. `now` is in seconds of a clock that never steps.
class Session {
public:
    struct Listener {
        std::function<void(int station, const PointValue&)> onValue;
        std::function<void(const std::string&)> onFault;  ///< Of those that the connection outlives.
    };

    /// Starts the transfer of data, and then interrogates each station.
    Session(const Parameters& parameters, std::set<int> stations, Listener listener, double now);

    // Both throw LinkFailure.
    void receive(std::string_view bytes, double now);
    void tick(double now);

    /// The bytes to send.
    std::string takeOutput();
    /// Whether every station has answered its first interrogation, or has had its time.
    bool hasInterrogated() const { return hasInterrogated_; }

private:
    void handle(const Frame& frame, double now);
    void handle(const DataUnit& unit);
    void noteAcknowledged(int received);
    void acknowledge();

    Parameters parameters_;
    std::set<int> stations_;
    Listener listener_;
    std::string input_;
    std::string output_;
    int sent_ = 0;                 ///< V(S)
    std::optional<int> received_;  ///< V(R); unset until the first frame, as some stations do not start at 0.
    std::deque<double> sentAt_;    ///< Of the frames that are not acknowledged.
    int unacknowledged_ = 0;
    double firstUnacknowledgedAt_ = 0;
    std::optional<double> startSentAt_;
    std::optional<double> testSentAt_;
    double heardAt_;
    double answeredAt_;  ///< When an interrogation last moved on.
    double interrogatedAt_;
    std::set<int> toAsk_;
    std::set<int> answering_;
    bool hasInterrogated_ = false;
};

}  // namespace gridsplit::iec104
