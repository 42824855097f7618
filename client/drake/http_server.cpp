#include "client/drake/http_server.h"

#include <httplib.h>

#include <atomic>
#include <csignal>
#include <thread>

#include "client/drake/cameras.h"
#include "client/library/error.h"
#include "client/library/support/text.h"

namespace farframe::drake {
namespace {

constexpr size_t kWorkers = 4;
constexpr size_t kMostFields = 64;
// Drake shows a failure's text only if it is under 8 KiB.
constexpr size_t kLongestFailure = 8000;

Form readForm(const httplib::Request& request, const httplib::ContentReader& reader, uint32_t mostMebibytes) {
    if (!request.is_multipart_form_data())
        client::fail(grpc::INVALID_ARGUMENT, "The request is not a form; send multipart/form-data.");
    // A chunked or compressed body has no length to go by, so what comes out of it is counted.
    const uint64_t most = uint64_t{mostMebibytes} << 20;
    uint64_t bytes = 0;
    Form form;
    std::string* field = nullptr;
    const bool whole = reader(
        [&](const httplib::MultipartFormData& part) {
            field = &form[part.name];
            field->clear();
            return form.size() <= kMostFields && (bytes += part.name.size() + 1) <= most;
        },
        [&](const char* data, size_t size) {
            bytes += size;
            if (field != nullptr && bytes <= most) field->append(data, size);
            // Some more is read and dropped, since a sender that is cut off never sees the reason.
            return field != nullptr && bytes <= 2 * most;
        });
    if (std::max<uint64_t>(bytes, std::strtoull(request.get_header_value("Content-Length").c_str(), nullptr, 10)) >
        most)
        client::fail(grpc::INVALID_ARGUMENT, "The request is over {} MiB; raise --max-request-mib.", mostMebibytes);
    if (!whole) client::fail(grpc::INVALID_ARGUMENT, "The form is damaged, cut short or has too many fields.");
    return form;
}

void answerWithText(httplib::Response& response, int status, const std::string& sentence) {
    response.status = status;
    response.set_header("X-Content-Type-Options", "nosniff");
    response.set_content(client::printable(sentence.substr(0, kLongestFailure)) + "\n", "text/plain; charset=utf-8");
}

void answer(Cameras& cameras, const Options& options, const httplib::Request& request,
            const httplib::ContentReader& reader, httplib::Response& response, const client::Monitor& monitor) {
    try {
        Form form = readForm(request, reader, options.maxRequestMebibytes);
        // Any page that the user visits may post a form to loopback. Only browsers send this header.
        if (request.has_header("Origin"))
            client::fail(grpc::INVALID_ARGUMENT, "Requests from web pages are refused; send it from a program.");
        Image image = cameras.render(readRequest(std::move(form)), monitor);
        response.status = 200;
        response.set_header("Content-Type", image.mediaType);
        response.body = std::move(image.bytes);
    } catch (const std::exception& problem) {
        const grpc::StatusCode code = client::asError(problem).code();
        const bool ofRequest = code == grpc::INVALID_ARGUMENT || code == grpc::NOT_FOUND || code == grpc::OUT_OF_RANGE;
        answerWithText(response, ofRequest ? 400 : 500, problem.what());
        monitor.warn(problem.what());
    }
}

void configure(httplib::Server& server, const Options& options) {
    server.new_task_queue = [] { return new httplib::ThreadPool(kWorkers); };
    // Beyond our own limit, so that readForm can name that as the cause.
    server.set_payload_max_length(2 * (size_t{options.maxRequestMebibytes} << 20));
    server.set_tcp_nodelay(true);
    // An idle connection would hold a worker, and Drake opens one for each request anyway.
    server.set_keep_alive_max_count(1);
    // The default is SO_REUSEPORT, with which two gateways would share a port unnoticed.
    server.set_socket_options([](socket_t socket) {
        const int yes = 1;
        setsockopt(socket, SOL_SOCKET, SO_REUSEADDR, &yes, sizeof yes);
    });
    // Before routing, so that no other request's body is read.
    server.set_pre_routing_handler([](const httplib::Request& request, httplib::Response& response) {
        if (request.method == "POST" && request.path == "/render") return httplib::Server::HandlerResponse::Unhandled;
        const bool greeting = request.method == "GET" && request.path == "/";
        answerWithText(response, greeting ? 200 : 404, "Farframe serves Drake's render protocol here: POST /render.");
        return httplib::Server::HandlerResponse::Handled;
    });
}

/// Returns the URL.
std::string bindTo(httplib::Server& server, const std::string& address) {
    const size_t colon = address.rfind(':');
    const auto ports = client::parseNumbers<uint32_t>(colon == std::string::npos ? "" : address.substr(colon + 1), ',');
    if (colon == 0 || ports.size() != 1 || ports[0] > 65535)
        client::fail(grpc::INVALID_ARGUMENT, "--listen takes HOST:PORT, such as 127.0.0.1:8000, not {}.",
                     client::quote(address));
    const std::string host = address.substr(0, colon);
    const std::string bare = host.starts_with('[') && host.ends_with(']') ? host.substr(1, host.size() - 2) : host;
    int port = static_cast<int>(ports[0]);
    if (port == 0) {
        port = server.bind_to_any_port(bare);
    } else if (!server.bind_to_port(bare, port)) {
        port = -1;
    }
    if (port < 0)
        client::fail(grpc::UNAVAILABLE, "Cannot listen on {}; check the host, or choose a port that is free.",
                     client::quote(address));
    return fmt::format("http://{}:{}", host, port);
}

}  // namespace

void serve(client::Connection& connection, const Options& options,
           const std::function<void(const std::string&)>& onListening, const client::Monitor& monitor) {
    std::signal(SIGPIPE, SIG_IGN);
    Cameras cameras(connection, options.look, options.frames);
    const client::Monitor quiet{.onWarning = monitor.onWarning, .stop = monitor.stop};
    httplib::Server server;
    configure(server, options);
    server.Post("/render", [&](const httplib::Request& request, httplib::Response& response,
                               const httplib::ContentReader& reader) {
        answer(cameras, options, request, reader, response, quiet);
    });
    onListening(bindTo(server, options.listen));

    std::atomic<bool> ended = false;
    const std::jthread listener([&] {
        server.listen_after_bind();
        ended = true;
        ended.notify_all();
    });
    // Stopping does nothing to a server that has not begun to run.
    while (!server.is_running() && !ended) std::this_thread::yield();
    const std::stop_callback onStop(monitor.stop, [&] { server.stop(); });
    ended.wait(false);
    if (!monitor.stop.stop_requested()) client::fail(grpc::UNAVAILABLE, "The socket has failed; start again.");
}

}  // namespace farframe::drake
