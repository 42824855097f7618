#include "tests/deploy/name_server.h"

#include <arpa/inet.h>
#include <poll.h>

#include "tests/server/support/link_proxy.h"

namespace farframe::server::test {

NameServer::NameServer(std::vector<std::string> addresses)
    : addresses_(std::move(addresses)),
      socket_(socket(AF_INET, SOCK_DGRAM | SOCK_CLOEXEC, 0)),
      port_(bindToLoopback(socket_)),
      thread_([this](const std::stop_token& stop) {
          for (pollfd source{socket_.get(), POLLIN}; !stop.stop_requested();) {
              if (poll(&source, 1, 100) > 0) answerQuery();
          }
      }) {}

/// RFC 1035, section 4.1. The answer is the query's ID and question, under a new header, and then the records.
void NameServer::answerQuery() const {
    using namespace std::string_literals;
    constexpr size_t kHeaderBytes = 12;
    std::string query(512, '\0');
    sockaddr asker{};
    socklen_t askerSize = sizeof asker;
    recvfrom(socket_.get(), query.data(), query.size(), 0, &asker, &askerSize);
    const std::string question = query.substr(kHeaderBytes, query.find('\0', kHeaderBytes) + 5 - kHeaderBytes);

    std::string answer = query.substr(0, 2) + "\x84\0\0\1\0"s + static_cast<char>(addresses_.size()) + "\0\0\0\0"s;
    answer += question;
    for (const std::string& text : addresses_) {
        const in_addr_t address = inet_addr(text.c_str());
        answer += "\xc0\x0c\0\1\0\1\0\0\0\5\0\4"s;  // the question's name, type A, class IN, 5 seconds, 4 bytes
        answer.append(reinterpret_cast<const char*>(&address), sizeof address);
    }
    sendto(socket_.get(), answer.data(), answer.size(), 0, &asker, askerSize);
}

}  // namespace farframe::server::test
