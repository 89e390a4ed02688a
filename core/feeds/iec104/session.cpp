#include "core/feeds/iec104/session.h"

#include <fmt/core.h>

#include <utility>

#include "core/base/numbers.h"

namespace gridsplit::iec104 {
namespace {

/// A value that a station failed to send on its own is then not wrong for long.
constexpr double kInterrogationSeconds = 300;
constexpr int kEveryStation = 65535;

}  // namespace

Session::Session(const Parameters& parameters, std::set<int> stations, Listener listener, double now)
    : parameters_(parameters),
      stations_(std::move(stations)),
      listener_(std::move(listener)),
      output_(controlFrame(Control::StartAct)),
      startSentAt_(now),
      heardAt_(now),
      answeredAt_(now),
      interrogatedAt_(now),
      toAsk_(stations_) {}

std::string Session::takeOutput() {
    return std::exchange(output_, {});
}

void Session::acknowledge() {
    output_ += acknowledgement(received_.value_or(0));
    unacknowledged_ = 0;
}

/// A number that is stale, or ahead of what was sent, acknowledges nothing.
void Session::noteAcknowledged(int received) {
    const int stillOpen = (sent_ - received + kSequenceSize) % kSequenceSize;
    while (stillOpen < count(sentAt_)) {
        sentAt_.pop_front();
    }
}

void Session::handle(const DataUnit& unit) {
    if (unit.isTest) {
        return;
    }
    for (const PointValue& value : unit.values) {
        listener_.onValue(unit.station, value);
    }
    if (unit.type == DataUnit::kEndOfInitialisation && stations_.contains(unit.station)) {
        toAsk_.insert(unit.station);
    } else if (unit.type == DataUnit::kInterrogation && (unit.isNegative || unit.cause == DataUnit::kTermination)) {
        std::erase_if(answering_,
                      [&](int station) { return station == unit.station || unit.station == kEveryStation; });
        if (unit.isNegative) {
            listener_.onFault(
                fmt::format("station {} refuses the interrogation, with cause {}", unit.station, unit.cause));
        }
    }
}

void Session::handle(const Frame& frame, double now) {
    if (frame.format == Frame::Format::Unnumbered) {
        if (frame.control == Control::TestAct) {
            output_ += controlFrame(Control::TestCon);
        } else if (frame.control == Control::TestCon) {
            testSentAt_.reset();
        } else if (frame.control == Control::StartCon) {
            startSentAt_.reset();
        } else if (frame.control == Control::StopAct || frame.control == Control::StopCon) {
            throw LinkFailure("the server has stopped the transfer of data");
        }
        return;
    }
    noteAcknowledged(frame.received);
    if (frame.format == Frame::Format::Supervisory) {
        return;
    }
    if (received_ && frame.sent != *received_) {
        throw LinkFailure(fmt::format("frame {} came where {} was due, so data is lost", frame.sent, *received_));
    }
    received_ = (frame.sent + 1) % kSequenceSize;
    if (unacknowledged_++ == 0) {
        firstUnacknowledgedAt_ = now;
    }
    if (unacknowledged_ >= parameters_.w) {
        acknowledge();
    }
    try {
        const DataUnit unit = readDataUnit(frame.dataUnit);
        constexpr int kSpontaneous = 3;
        answeredAt_ = unit.cause > kSpontaneous ? now : answeredAt_;
        handle(unit);
    } catch (const MalformedFrame& error) {
        listener_.onFault(fmt::format("a malformed frame was passed over: {}", error.what()));
    }
}

void Session::receive(std::string_view bytes, double now) {
    input_ += bytes;
    std::string_view rest = input_;
    try {
        while (const std::optional<Frame> frame = takeFrame(rest)) {
            heardAt_ = now;
            handle(*frame, now);
        }
    } catch (const MalformedFrame& error) {
        throw LinkFailure(fmt::format("a malformed frame came: {}", error.what()));
    }
    input_.erase(0, input_.size() - rest.size());
    tick(now);
}

void Session::tick(double now) {
    constexpr double kLongestPause = 2;
    const auto isOverdue = [&](std::optional<double> since) { return since && now - *since > parameters_.t1; };
    if (isOverdue(startSentAt_) || isOverdue(testSentAt_) || (!sentAt_.empty() && isOverdue(sentAt_.front()))) {
        throw LinkFailure(fmt::format("the server has not answered for {:g} s", parameters_.t1));
    }
    if (now - interrogatedAt_ > kInterrogationSeconds) {
        toAsk_ = stations_;
        interrogatedAt_ = now;
    }
    // A station whose k is below our w waits for this, so an interrogation's pause is acknowledged at once.
    constexpr double kStalled = 0.05;
    if (unacknowledged_ > 0 &&
        (now - firstUnacknowledgedAt_ >= parameters_.t2 || (!answering_.empty() && now - heardAt_ > kStalled))) {
        acknowledge();
    }
    if (now - heardAt_ >= parameters_.t3 && !testSentAt_) {
        output_ += controlFrame(Control::TestAct);
        testSentAt_ = now;
    }
    while (!startSentAt_ && !toAsk_.empty() && count(sentAt_) < parameters_.k) {
        const int station = toAsk_.extract(toAsk_.begin()).value();
        output_ += interrogation(station, sent_, received_.value_or(0));
        sent_ = (sent_ + 1) % kSequenceSize;
        unacknowledged_ = 0;
        sentAt_.push_back(now);
        answering_.insert(station);
        answeredAt_ = now;
    }
    // Some stations never say that they have finished.
    if (sentAt_.empty() && now - answeredAt_ > kLongestPause) {
        answering_.clear();
    }
    hasInterrogated_ = hasInterrogated_ || (!startSentAt_ && toAsk_.empty() && answering_.empty());
}

}  // namespace gridsplit::iec104
