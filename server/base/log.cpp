#include "server/base/log.h"

#include <grpc/support/log.h>
#include <spdlog/pattern_formatter.h>
#include <spdlog/sinks/stdout_sinks.h>
#include <spdlog/spdlog.h>

#include <array>
#include <atomic>
#include <nlohmann/json.hpp>

extern "C" {
#include <libavutil/log.h>
}

namespace farframe::server {
namespace {

std::atomic<bool> logsAsJson = false;

/// In quotes and all ASCII, so that it is as harmless in a terminal as in JSON.
std::string jsonString(std::string_view text) {
    return nlohmann::json(text).dump(-1, ' ', true, nlohmann::json::error_handler_t::replace);
}

/// Prints what other code logs through spdlog as a JSON string.
class JsonMessageFlag : public spdlog::custom_flag_formatter {
public:
    void format(const spdlog::details::log_msg& event, const std::tm& /*time*/, spdlog::memory_buf_t& line) override {
        line.append(jsonString({event.payload.data(), event.payload.size()}));
    }
    std::unique_ptr<custom_flag_formatter> clone() const override { return std::make_unique<JsonMessageFlag>(); }
};

std::shared_ptr<spdlog::logger> makeLogger() {
    return std::make_shared<spdlog::logger>("", std::make_shared<spdlog::sinks::stderr_sink_mt>());
}

spdlog::logger& eventLogger() {
    static const std::shared_ptr<spdlog::logger> logger = makeLogger();
    return *logger;
}

void configureLogger(spdlog::logger& logger, std::string_view level, std::string_view jsonBody) {
    auto formatter = std::make_unique<spdlog::pattern_formatter>(spdlog::pattern_time_type::utc);
    formatter->add_flag<JsonMessageFlag>('*').set_pattern(
        logsAsJson ? fmt::format(R"({{"time":"%Y-%m-%dT%T.%eZ","level":"%l",{}}})", jsonBody)
                   : "%Y-%m-%dT%T.%eZ %l %v");
    logger.set_formatter(std::move(formatter));
    logger.set_level(spdlog::level::from_str(std::string(level)));
}

// What these two libraries call errors we either report in our own words or expect, like a failed trial encode.
void logFromGrpc(gpr_log_func_args* event) {
    logEvent(LogLevel::debug, "gRPC", {{"text", event->message}});
}

void logFromFfmpeg(void* /*object*/, int level, const char* format, va_list arguments) {
    if (level > AV_LOG_WARNING) return;
    std::array<char, 512> text{};
    std::vsnprintf(text.data(), text.size(), format, arguments);
    logEvent(LogLevel::debug, "FFmpeg", {{"text", text.data()}});
}

}  // namespace

void startLogging(std::string_view level, std::string_view format) {
    logsAsJson = format == "json";
    configureLogger(eventLogger(), level, "%v");
    spdlog::set_default_logger(makeLogger());
    configureLogger(*spdlog::default_logger(), level, R"("message":%*)");
    gpr_set_log_function(logFromGrpc);
    av_log_set_callback(logFromFfmpeg);
}

void logEvent(LogLevel level, std::string_view message, std::initializer_list<LogField> fields) {
    constexpr std::array levels{spdlog::level::debug, spdlog::level::info, spdlog::level::warn, spdlog::level::err};
    const spdlog::level::level_enum severity = levels.at(static_cast<size_t>(level));
    if (!eventLogger().should_log(severity)) return;

    std::string line = logsAsJson ? R"("message":)" + jsonString(message) : std::string(message);
    for (const auto& [name, value] : fields) {
        const auto* text = std::get_if<std::string_view>(&value);
        line += logsAsJson ? fmt::format(R"(,"{}":)", name) : fmt::format(" {}=", name);
        line += text != nullptr ? jsonString(*text) : std::to_string(std::get<uint64_t>(value));
    }
    eventLogger().log(severity, line);
}

}  // namespace farframe::server
