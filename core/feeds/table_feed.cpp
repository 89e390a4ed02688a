#include <algorithm>
#include <exception>
#include <filesystem>
#include <utility>

#include "core/feeds/sources.h"
#include "core/formats/files.h"

namespace gridsplit::feeds {
namespace {

/// A table up to this size is read whole, and so in any order and spelling.
constexpr std::uintmax_t kMostWholeBytes = 1 << 20;
constexpr int kScansTried = 3;

class TableFeed : public Feed {
public:
    TableFeed(const InputFile& file, Metering metering)
        : metering_(std::move(metering)), name_(fileStem(file.name)), table_(metering_.open(file)) {
        // A table whose first scans all fail is of another case, or no table of scans.
        std::exception_ptr firstFault;
        for (int index = 0; index < std::min(kScansTried, table_->size()); ++index) {
            try {
                table_->scanAt(index);
                return;
            } catch (const InputError&) {
                firstFault = firstFault ? firstFault : std::current_exception();
            }
        }
        std::rethrow_exception(firstFault);
    }

    bool isLive() const override { return false; }

    std::optional<FeedScan> next(std::stop_token stop) override {
        if (stop.stop_requested() || next_ == table_->size()) {
            return std::nullopt;
        }
        try {
            return feedScanOf(table_->scanAt(next_++), name_);
        } catch (const InputError& error) {
            return unreadableScan(table_->timeAt(next_ - 1).value_or(Timestamp{0, name_}).label, error);
        }
    }

private:
    Metering metering_;
    std::string name_;
    std::unique_ptr<ScanTable> table_;
    int next_ = 0;
};

}  // namespace

std::unique_ptr<Feed> tableFeed(const std::string& path, const Metering& metering) {
    std::error_code error;
    if (const std::uintmax_t bytes = std::filesystem::file_size(pathFromUtf8(path), error);
        !error && bytes > kMostWholeBytes) {
        if (std::unique_ptr<Feed> streamed = streamedTableFeed(path, metering)) {
            return streamed;
        }
    }
    return std::make_unique<TableFeed>(readFile(path), metering);
}

}  // namespace gridsplit::feeds
