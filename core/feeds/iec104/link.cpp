#include "core/feeds/iec104/link.h"

#include <array>
#include <asio/connect.hpp>
#include <asio/io_context.hpp>
#include <asio/ip/tcp.hpp>
#include <chrono>
#include <optional>
#include <utility>

#include "core/base/clock.h"

namespace gridsplit::iec104 {
namespace {

using asio::ip::tcp;

constexpr std::chrono::milliseconds kTick(25);
constexpr size_t kMostUnsent = 1 << 16;

class Connection {
public:
    explicit Connection(std::stop_token stop) : stop_(std::move(stop)) {}

    double now() const { return secondsSince(start_); }

    void connect(const Endpoint& endpoint) {
        resolver_.async_resolve(endpoint.host, std::to_string(endpoint.port),
                                [this](const asio::error_code& error, const tcp::resolver::results_type& places) {
                                    if (error) {
                                        outcome_ = error;
                                        return;
                                    }
                                    asio::async_connect(socket_, places,
                                                        [this](const asio::error_code& result, const tcp::endpoint&) {
                                                            outcome_ = result;
                                                        });
                                });
        while (!await()) {
            if (now() > endpoint.parameters.t0) {
                throw LinkFailure("the server does not take the connection in time");
            }
        }
        socket_.set_option(tcp::no_delay(true));
        socket_.non_blocking(true);
    }

    /// What has come within a tick.
    std::string_view receive() {
        if (!std::exchange(isReading_, true)) {
            socket_.async_read_some(asio::buffer(buffer_), [this](const asio::error_code& error, size_t size) {
                outcome_ = error;
                size_ = size;
            });
        }
        isReading_ = !await();
        return {buffer_.data(), isReading_ ? 0 : size_};
    }

    void send(const std::string& bytes) {
        unsent_ += bytes;
        asio::error_code error;
        unsent_.erase(0, unsent_.empty() ? 0 : socket_.write_some(asio::buffer(unsent_), error));
        if ((error && error != asio::error::would_block) || unsent_.size() > kMostUnsent) {
            throw LinkFailure("nothing more can be sent: " + error.message());
        }
    }

private:
    /// Whether the operation under way has finished within a tick.
    bool await() {
        context_.restart();
        context_.run_one_for(kTick);
        if (stop_.stop_requested()) {
            throw LinkFailure("stopped");
        }
        const std::optional<asio::error_code> outcome = std::exchange(outcome_, std::nullopt);
        if (outcome && *outcome) {
            throw LinkFailure(*outcome == asio::error::eof ? "the server has closed the connection"
                                                           : outcome->message());
        }
        return outcome.has_value();
    }

    std::stop_token stop_;
    std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
    std::array<char, 1 << 14> buffer_{};
    size_t size_ = 0;
    std::string unsent_;
    std::optional<asio::error_code> outcome_;
    bool isReading_ = false;
    asio::io_context context_;
    tcp::resolver resolver_{context_};
    tcp::socket socket_{context_};
};

}  // namespace

std::string holdConnection(const Endpoint& endpoint, const std::set<int>& stations, const Session::Listener& listener,
                           const std::function<void()>& onInterrogated, const std::stop_token& stop) {
    try {
        Connection connection(stop);
        connection.connect(endpoint);
        Session session(endpoint.parameters, stations, listener, connection.now());
        for (bool hasTold = false; true;) {
            connection.send(session.takeOutput());
            const std::string_view bytes = connection.receive();
            session.receive(bytes, connection.now());
            if (session.hasInterrogated() && !std::exchange(hasTold, true)) {
                onInterrogated();
            }
        }
    } catch (const std::runtime_error& failure) {
        return failure.what();
    }
}

}  // namespace gridsplit::iec104
