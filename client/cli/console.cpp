#include "client/cli/console.h"

#include <fmt/core.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <cstdio>

#include "client/library/support/files.h"
#include "client/library/support/text.h"

namespace farframe::cli {
namespace {

size_t letterCount(const std::string& text) {
    return std::ranges::count_if(text, [](char byte) { return (byte & 0xC0) != 0x80; });
}

}  // namespace

Console::Console(std::stop_token stop)
    : monitor_{.onProgress = [this](const v1::Progress& progress) { showProgress(progress); },
               .onWarning = [this](const std::string& sentence) { warn(sentence); },
               .stop = std::move(stop)},
      interactive_(isatty(STDERR_FILENO) != 0) {}

void Console::print(const std::string& text) {
    const std::scoped_lock lock(mutex_);
    clearProgress();
    if (std::fputs(text.c_str(), stdout) < 0 || std::fflush(stdout) != 0) client::failToWrite("standard output", errno);
}

void Console::say(const std::string& sentence) {
    const std::scoped_lock lock(mutex_);
    clearProgress();
    std::fputs((client::printable(sentence) + '\n').c_str(), stderr);
}

void Console::warn(const std::string& sentence) {
    const std::scoped_lock lock(mutex_);
    if (warnings_.insert(sentence).second) say("warning: " + sentence);
}

void Console::warnOf(const v1::Description& description, const v1::FrameInfo& info) {
    for (const std::string& sentence : description.scene().warnings()) warn(sentence);
    for (const std::string& sentence : info.warnings()) warn(sentence);
}

void Console::clearProgress() {
    const std::scoped_lock lock(mutex_);
    if (progressShown_) std::fputs("\r\033[K", stderr);
    progressShown_ = false;
}

void Console::showProgress(const v1::Progress& progress) {
    using namespace std::chrono_literals;
    const std::scoped_lock lock(mutex_);
    // Quick work stays silent, and a log gets a line now and then in place of a bar.
    if (Clock::now() - lastProgress_ < (interactive_ ? 80ms : 5000ms)) return;
    lastProgress_ = Clock::now();
    const std::string stage = client::printable(progress.stage().substr(0, 44));
    const uint64_t percent =
        progress.total() == 0 ? 0 : std::min<uint64_t>(100, 100 * progress.done() / progress.total());
    if (!interactive_) return say(progress.total() == 0 ? stage + "..." : fmt::format("{}: {}%", stage, percent));
    const std::string bar =
        progress.total() == 0 ? "..." : fmt::format(" [{:<25}] {}%", std::string(percent / 4, '#'), percent);
    std::fputs(("\r" + stage + bar + "\033[K").c_str(), stderr);
    progressShown_ = true;
}

std::string formatTable(const Table& rows, std::string_view alignment) {
    std::vector<size_t> widths;
    for (const auto& row : rows) {
        widths.resize(std::max(widths.size(), row.size()));
        for (size_t i = 0; i < row.size(); ++i) widths[i] = std::max(widths[i], letterCount(client::printable(row[i])));
    }
    std::string text;
    for (const auto& row : rows) {
        std::string line;
        for (size_t i = 0; i < row.size(); ++i) {
            const std::string cell = client::printable(row[i]);
            const std::string padding(widths[i] - letterCount(cell), ' ');
            const bool flushRight = i < alignment.size() && alignment[i] == 'r';
            line.append(flushRight ? padding : cell).append(flushRight ? cell : padding).append("  ");
        }
        text.append(line, 0, line.find_last_not_of(' ') + 1).append("\n");
    }
    return text;
}

std::string counted(size_t count, const char* noun) {
    return fmt::format("{} {}{}", count, noun, count == 1 ? "" : "s");
}

std::string formatSize(const v1::Size& size) {
    return fmt::format("{}x{}", size.width(), size.height());
}

}  // namespace farframe::cli
