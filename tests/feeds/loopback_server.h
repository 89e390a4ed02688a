#pragma once

#include <netinet/in.h>
#include <sys/socket.h>
#include <unistd.h>

#include <stdexcept>
#include <string>

namespace gridsplit::test {

/// Takes one connection at a time on a free port of 127.0.0.1. It throws where it would wait for over half a minute.
class LoopbackServer {
public:
    LoopbackServer() : listener_(socket(AF_INET, SOCK_STREAM, 0)) {
        const timeval patience{30, 0};
        setsockopt(listener_, SOL_SOCKET, SO_RCVTIMEO, &patience, sizeof patience);
        sockaddr_in address{};
        address.sin_family = AF_INET;
        address.sin_addr.s_addr = htonl(INADDR_LOOPBACK);
        socklen_t size = sizeof address;
        auto* any = reinterpret_cast<sockaddr*>(&address);
        require(bind(listener_, any, size) == 0 && listen(listener_, 1) == 0 &&
                getsockname(listener_, any, &size) == 0);
        port_ = ntohs(address.sin_port);
    }
    LoopbackServer(const LoopbackServer&) = delete;
    LoopbackServer& operator=(const LoopbackServer&) = delete;
    ~LoopbackServer() {
        hangUp();
        close(listener_);
    }

    int port() const { return port_; }

    void pickUp() {
        client_ = accept(listener_, nullptr, nullptr);
        require(client_ >= 0);
    }

    void hangUp() {
        if (client_ >= 0) {
            close(client_);
        }
        client_ = -1;
    }

    void expect(const std::string& bytes) const {
        std::string received(bytes.size(), 0);
        require(recv(client_, received.data(), received.size(), MSG_WAITALL) > 0 && received == bytes);
    }

    void say(const std::string& bytes) const { require(send(client_, bytes.data(), bytes.size(), 0) > 0); }

private:
    static void require(bool holds) {
        if (!holds) {
            throw std::runtime_error("the connection did not go as expected");
        }
    }

    int listener_;
    int client_ = -1;
    int port_ = 0;
};

}  // namespace gridsplit::test
