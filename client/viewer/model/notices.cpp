#include "client/viewer/model/notices.h"

#include <fmt/core.h>

#include <cstdio>

#include "client/library/support/text.h"

namespace farframe::viewer {
namespace {

constexpr size_t kMostNotices = 4;

}  // namespace

void Notices::add(Notice::Kind kind, const std::string& text) {
    using namespace std::chrono_literals;
    const bool news = kind == Notice::Kind::news;
    if (std::erase_if(notices_, [&](const Notice& notice) { return notice.text == text; }) == 0 && !news) {
        fmt::print(stderr, "{}\n", client::printable(text));
    }
    if (news) announce(text);
    notices_.push_back({kind, text, Clock::now() + (news ? 4s : 10s)});
    if (notices_.size() > kMostNotices) notices_.pop_front();
}

const std::deque<Notice>& Notices::current() {
    std::erase_if(notices_, [now = Clock::now()](const Notice& notice) { return notice.expiry <= now; });
    return notices_;
}

void announce(const std::string& line) {
    // Unlike fmt::print, this does not throw when nobody reads any more.
    std::puts(client::printable(line).c_str());
    std::fflush(stdout);
}

}  // namespace farframe::viewer
