#include <algorithm>
#include <future>
#include <utility>

#include "core/feeds/open_feed.h"
#include "core/feeds/sources.h"

namespace gridsplit {
namespace {

class PacedFeed : public Feed {
public:
    PacedFeed(std::unique_ptr<Feed> source, double interval)
        : source_(std::move(source)), interval_(feeds::durationOf(interval)) {}
    ~PacedFeed() override { stop_.request_stop(); }

    bool isLive() const override { return false; }

    std::optional<FeedScan> next(std::stop_token stop) override {
        const std::stop_callback passOn(stop, [this] { stop_.request_stop(); });
        if (!feeds::sleepUntil(due_, stop)) {
            return std::nullopt;
        }
        std::optional<FeedScan> scan = ahead_.valid() ? ahead_.get() : source_->next(stop_.get_token());
        due_ = std::max(due_ + interval_, feeds::Clock::now() + interval_ / 2);
        if (scan) {
            ahead_ = std::async(std::launch::async, [this] { return source_->next(stop_.get_token()); });
        }
        return scan;
    }

private:
    std::unique_ptr<Feed> source_;
    feeds::Clock::duration interval_;
    feeds::Clock::time_point due_ = feeds::Clock::now();
    std::stop_source stop_;
    std::future<std::optional<FeedScan>> ahead_;  ///< Last, so that it is awaited first.
};

}  // namespace

std::unique_ptr<Feed> paced(std::unique_ptr<Feed> feed, std::optional<double> interval) {
    return std::make_unique<PacedFeed>(std::move(feed), interval.value_or(0));
}

}  // namespace gridsplit
