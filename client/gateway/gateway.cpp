// Beast is slow to compile, so this is the only file that sees it.
#include "client/gateway/gateway.h"

#include <boost/asio/as_tuple.hpp>
#include <boost/asio/co_spawn.hpp>
#include <boost/asio/detached.hpp>
#include <boost/asio/ip/host_name.hpp>
#include <boost/asio/ip/tcp.hpp>
#include <boost/asio/ssl.hpp>
#include <boost/asio/steady_timer.hpp>
#include <boost/asio/thread_pool.hpp>
#include <boost/beast/core.hpp>
#include <boost/beast/http.hpp>
#include <boost/beast/websocket.hpp>
#include <boost/beast/websocket/ssl.hpp>
#include <set>

#include "client/gateway/methods.h"
#include "client/gateway/page_files.h"
#include "client/gateway/upstream.h"
#include "client/library/error.h"
#include "client/library/support/files.h"
#include "client/library/support/text.h"

namespace farframe::gateway {
namespace {

namespace asio = boost::asio;
namespace beast = boost::beast;
namespace http = beast::http;
using asio::use_awaitable;
using asio::ip::tcp;
using Task = asio::awaitable<void>;
using Request = http::request<http::empty_body>;
using Response = http::response<http::span_body<const char>>;

/// For all that precedes a call's first request, for serving a file, and for closing.
constexpr std::chrono::seconds kHandshakeTime{10};
constexpr size_t kLargestGreeting = 8 << 10;
constexpr size_t kLargestRequest = 4 << 20;  // as the server has it
constexpr auto kWithoutThrowing = asio::as_tuple(use_awaitable);
constexpr const char* kContentPolicy =
    "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self'; base-uri 'none'; "
    "form-action 'none'; frame-ancestors 'none'; require-trusted-types-for 'script'";

/// Lets a coroutine wait for another thread: the tag of one gRPC operation at a time.
class Signal {
public:
    explicit Signal(asio::io_context& io) : timer_(io, asio::steady_timer::time_point::max()) {}

    Upstream::Completion* tag() { return &completion_; }

    /// Must follow the operation's start with no other wait between.
    asio::awaitable<bool> wait() {
        co_await timer_.async_wait(kWithoutThrowing);
        co_return ok_;
    }

private:
    asio::steady_timer timer_;
    bool ok_ = false;
    Upstream::Completion completion_ = [this](bool ok) {
        asio::post(timer_.get_executor(), [this, ok] {
            ok_ = ok;
            timer_.cancel();
        });
    };
};

class Visit;

/// What all visits share. All but `home` runs on the one thread that runs `io`.
struct Site {
    Admission admission;
    Upstream& upstream;
    std::chrono::seconds idleTime;
    /// Opens the command line's view again, which uploads what the server has lost. It blocks.
    std::function<std::string()> home;
    std::optional<asio::ssl::context> tls;
    std::set<Visit*> visits;
    asio::io_context io{1};
    asio::thread_pool homeThread{1};
};

bool isMethod(std::string_view path) {
    const auto fits = [](unsigned char letter) { return std::isalnum(letter) != 0 || letter == '.' || letter == '/'; };
    return path == kHomeMethod || (path.starts_with(kMethodPrefix) && std::ranges::all_of(path, fits));
}

Response respond(http::status status, std::string_view body, std::string_view type = "text/plain") {
    Response response(status, 11);
    response.set(http::field::content_type, type);
    response.set(http::field::cache_control, "no-cache");
    response.set("Content-Security-Policy", kContentPolicy);
    response.set("X-Content-Type-Options", "nosniff");
    response.set("Referrer-Policy", "no-referrer");
    response.set("Cross-Origin-Opener-Policy", "same-origin");
    response.keep_alive(false);
    response.body() = {body.data(), body.size()};
    response.prepare_payload();
    return response;
}

/// Nothing if the request may become a call.
std::optional<Response> responseTo(const Request& request, const Admission& admission) {
    const std::string_view host = request[http::field::host];
    const std::string_view target = request.target();
    if (!admission.knowsHost(host))
        return respond(http::status::forbidden, "The gateway is not known by this name; give it with --origin.\n");
    if (beast::websocket::is_upgrade(request)) {
        if (!admission.allowsOrigin(request[http::field::origin], host))
            return respond(http::status::forbidden, "That site may not use the gateway; allow it with --origin.\n");
        if (isMethod(target)) return std::nullopt;
    }
    const auto file = std::ranges::find(pageFiles(), target.substr(0, target.find('?')), &PageFile::path);
    if (file == pageFiles().end()) return respond(http::status::not_found, "There is no such page.\n");
    if (request.method() != http::verb::get && request.method() != http::verb::head)
        return respond(http::status::method_not_allowed, "Pages can only be read.\n");

    const bool gzip = request[http::field::accept_encoding].find("gzip") != std::string_view::npos;
    Response response = respond(http::status::ok, gzip ? file->gzipped : file->plain, file->type);
    if (gzip) response.set(http::field::content_encoding, "gzip");
    if (request.method() == http::verb::head) response.body() = {};
    return response;
}

/// One network connection, which fetches one file or carries one call. It holds one message in each direction, and
/// reads the next only when that has been passed on: so whichever side is slow holds back the other.
class Visit : public std::enable_shared_from_this<Visit> {
public:
    Visit(Site& site, tcp::socket socket) : site_(site), socket_(std::move(socket)) { site_.visits.insert(this); }
    ~Visit() { site_.visits.erase(this); }

    void start() {
        allow(kHandshakeTime);
        spawn(run());
    }

    /// Fails all that is under way, whereupon the coroutines end and let go of the visit.
    void end() {
        beast::error_code ignored;
        std::ignore = socket_.close(ignored);
        context_.TryCancel();
        deadline_.cancel();
    }

private:
    void spawn(Task task) {
        asio::co_spawn(site_.io, std::move(task), [self = shared_from_this()](const std::exception_ptr& failure) {
            if (failure) self->end();
        });
    }

    void allow(std::chrono::seconds time) {
        deadline_.expires_after(time);
        deadline_.async_wait([visit = weak_from_this()](beast::error_code cancelled) {
            if (const auto self = visit.lock(); self && !cancelled) self->end();
        });
    }

    Task run() {
        socket_.set_option(tcp::no_delay(true));
        if (!site_.tls) co_return co_await answer<tcp::socket&>(socket_);
        asio::ssl::stream<tcp::socket&> tls(socket_, *site_.tls);
        co_await tls.async_handshake(asio::ssl::stream_base::server, use_awaitable);
        co_await answer<asio::ssl::stream<tcp::socket&>&>(tls);
    }

    template <typename Stream>
    Task answer(Stream stream) {
        beast::flat_buffer buffer;
        Request request;
        co_await http::async_read(stream, buffer, request, use_awaitable);
        if (std::optional<Response> response = responseTo(request, site_.admission)) {
            co_await http::async_write(stream, *response, use_awaitable);
            co_return;
        }
        beast::websocket::stream<Stream, false> browser(stream);
        browser.auto_fragment(false);
        browser.read_message_max(kLargestGreeting);
        co_await browser.async_accept(request, use_awaitable);
        buffer.clear();
        co_await browser.async_read(buffer, use_awaitable);
        browser.read_message_max(kLargestRequest);

        const std::string method = request.target();
        Credentials credentials;
        try {
            credentials = site_.admission.admit(method, beast::buffers_to_string(buffer.data()));
        } catch (const client::Error& error) {
            status_ = {error.code(), error.what()};
        }
        if (status_.ok()) co_await relay(browser, method, credentials);

        allow(kHandshakeTime);
        const std::string line = statusLine(status_);
        browser.text(true);
        co_await browser.async_write(asio::buffer(line), kWithoutThrowing);
        co_await browser.async_close(beast::websocket::close_code::normal, kWithoutThrowing);
        end();
        co_await forwarding_.async_wait(kWithoutThrowing);
    }

    template <typename WebSocket>
    Task relay(WebSocket& browser, const std::string& asked, const Credentials& credentials) {
        // Whoever the server will talk to may know the home view.
        const std::string_view method = asked == kHomeMethod ? kInfoMethod : asked;
        site_.upstream.awaitRecovery(method, read_.tag());
        co_await read_.wait();
        call_ = site_.upstream.prepare(context_, method, credentials);
        call_->StartCall(read_.tag());
        co_await read_.wait();
        forwarding_.expires_at(asio::steady_timer::time_point::max());
        spawn(forwardRequests(browser));

        browser.binary(true);
        for (grpc::ByteBuffer message;;) {
            call_->Read(&message, read_.tag());
            const bool received = co_await read_.wait();  // GCC 12 miscompiles co_await within a condition
            grpc::Slice bytes;
            if (!received || !message.DumpToSingleSlice(&bytes).ok()) break;
            if (asked == kHomeMethod) bytes = co_await openHome();
            if (homeFailure_) break;
            const auto [error, size] =
                co_await browser.async_write(asio::const_buffer(bytes.begin(), bytes.size()), kWithoutThrowing);
            if (error) end();
            if (!error) allow(site_.idleTime);
        }
        finished_ = true;
        call_->Finish(&status_, read_.tag());
        co_await read_.wait();
        if (homeFailure_) status_ = *homeFailure_;
    }

    /// A binary message is a request, and a text message says that no more follow. It reads on after that, to learn
    /// when the browser has gone.
    template <typename WebSocket>
    Task forwardRequests(WebSocket& browser) {
        for (bool open = true;;) {
            beast::flat_buffer buffer;
            const auto [error, size] = co_await browser.async_read(buffer, kWithoutThrowing);
            if (error) break;
            if (!open || finished_) continue;
            open = browser.got_binary();
            if (open) {
                allow(site_.idleTime);
                const grpc::Slice bytes(buffer.data().data(), size);
                call_->Write(grpc::ByteBuffer(&bytes, 1), written_.tag());
            } else {
                call_->WritesDone(written_.tag());
            }
            const bool written = co_await written_.wait();
            open = open && written;
        }
        context_.TryCancel();
        forwarding_.expires_at({});
    }

    asio::awaitable<grpc::Slice> openHome() {
        std::string view;
        asio::post(site_.homeThread, [this, &view, done = *read_.tag()] {
            try {
                view = site_.home();
            } catch (const std::exception& problem) {
                homeFailure_.emplace(client::asError(problem).code(), problem.what());
            }
            done(true);
        });
        co_await read_.wait();
        co_return grpc::Slice(view);
    }

    Site& site_;
    tcp::socket socket_;
    asio::steady_timer deadline_{site_.io};
    grpc::ClientContext context_;
    std::unique_ptr<grpc::GenericClientAsyncReaderWriter> call_;
    grpc::Status status_;
    std::optional<grpc::Status> homeFailure_;
    Signal read_{site_.io};
    Signal written_{site_.io};
    asio::steady_timer forwarding_{site_.io};  // has expired unless forwardRequests is running
    bool finished_ = false;
};

Task acceptVisits(Site& site, tcp::acceptor& acceptor, size_t most) {
    asio::steady_timer pause(site.io);
    while (acceptor.is_open()) {
        auto [error, socket] = co_await acceptor.async_accept(kWithoutThrowing);
        if (error) {  // out of descriptors, perhaps
            pause.expires_after(std::chrono::milliseconds(50));
            co_await pause.async_wait(use_awaitable);
        } else if (site.visits.size() < most) {
            std::make_shared<Visit>(site, std::move(socket))->start();
        }
    }
    for (Visit* visit : site.visits) visit->end();
}

tcp::endpoint endpointOf(const std::string& address) {
    const size_t colon = address.rfind(':');
    const auto port = client::parseNumbers<uint32_t>(address.substr(colon + 1), ',');
    if (colon != std::string::npos && colon > 0 && port.size() == 1 && port[0] <= 0xFFFF) {
        const size_t bracket = address.starts_with('[') ? 1 : 0;
        asio::io_context io;
        beast::error_code error;
        const auto found = tcp::resolver(io).resolve(address.substr(bracket, colon - 2 * bracket), "0", error);
        if (!error) return {found.begin()->endpoint().address(), static_cast<uint16_t>(port[0])};
    }
    client::fail(grpc::INVALID_ARGUMENT, "--listen takes HOST:PORT, such as 127.0.0.1:8080, not {}.",
                 client::quote(address));
}

tcp::acceptor listenAt(asio::io_context& io, const tcp::endpoint& endpoint, const std::string& asGiven) {
    try {
        return {io, endpoint};
    } catch (const boost::system::system_error& error) {
        client::fail(grpc::UNAVAILABLE, "Cannot listen at {} ({}); give --listen another port, or 0 for a free one.",
                     client::printable(asGiven), error.code().message());
    }
}

std::optional<asio::ssl::context> tlsFor(const Options& options) {
    if (options.certificateFile.empty() && options.keyFile.empty()) return std::nullopt;
    if (options.certificateFile.empty() || options.keyFile.empty())
        client::fail(grpc::INVALID_ARGUMENT, "HTTPS needs both --https-cert and --https-key.");
    const std::string chain = client::readText(options.certificateFile, 1 << 24);
    const std::string key = client::readText(options.keyFile, 1 << 24);
    asio::ssl::context tls(asio::ssl::context::tls_server);
    SSL_CTX_set_min_proto_version(tls.native_handle(), TLS1_2_VERSION);
    try {
        tls.use_certificate_chain(asio::buffer(chain));
        tls.use_private_key(asio::buffer(key), asio::ssl::context::pem);
        if (SSL_CTX_check_private_key(tls.native_handle()) == 1) return tls;
    } catch (const boost::system::system_error&) {  // NOLINT(bugprone-empty-catch): OpenSSL's words help nobody
    }
    client::fail(grpc::INVALID_ARGUMENT, "{} and {} are not a certificate and its key, in PEM.",
                 client::quote(options.certificateFile), client::quote(options.keyFile));
}

/// Without the fragment. An address that stands for all of the machine's is given by the machine's name.
std::string originAt(const tcp::endpoint& endpoint, const std::string& asGiven, bool https) {
    const std::string host =
        endpoint.address().is_unspecified() ? asio::ip::host_name() : asGiven.substr(0, asGiven.rfind(':'));
    return parseOrigin(fmt::format("{}://{}:{}", https ? "https" : "http", host, endpoint.port()));
}

}  // namespace

void serve(const client::ConnectionOptions& server, const client::ViewOptions& view, const Options& options,
           const client::Monitor& monitor, const std::function<void(const std::string&)>& announce) {
    const tcp::endpoint endpoint = endpointOf(options.listen);
    const bool local = endpoint.address().is_loopback();
    std::optional<asio::ssl::context> tls = tlsFor(options);
    if (!local && !tls && !options.insecure) {
        client::fail(grpc::INVALID_ARGUMENT,
                     "Listening beyond loopback needs --https-cert and --https-key, or --insecure on a network that "
                     "you trust.");
    }
    Admission admission{.https = tls.has_value(), .needsToken = !options.insecure};
    std::ranges::transform(options.origins, std::back_inserter(admission.origins), parseOrigin);

    client::Connection connection(server);
    Upstream upstream(connection);
    // A private server has one token, which only the gateway knows.
    if ((local && !options.ownTokens) || server.server.empty()) {
        connection.serverInfo();
        admission.secret = client::randomText(16);
        admission.lentToken = upstream.own().token;
    } else if (!options.insecure && upstream.isOpenToAll()) {
        client::fail(grpc::INVALID_ARGUMENT,
                     "{} asks for no token, so anybody could use it; give it --token-file, or add --insecure here.",
                     client::printable(server.server));
    }
    const v1::View home = client::openView(connection, view, monitor);

    Site site{.admission = admission,
              .upstream = upstream,
              .idleTime = std::chrono::seconds(options.idleSeconds),
              .home = [&] { return client::openView(connection, view, {.stop = monitor.stop}).SerializeAsString(); },
              .tls = std::move(tls)};
    tcp::acceptor acceptor = listenAt(site.io, endpoint, options.listen);
    const std::string origin = originAt(acceptor.local_endpoint(), options.listen, admission.https);
    site.admission.origins.push_back(origin);

    std::string fragment = admission.secret.empty() ? "" : "&key=" + admission.secret;
    // Behind a proxy, only one replica has the files.
    if (!server.server.empty() && (home.scene().has_files() || home.has_environment()))
        fragment += "&route=" + upstream.own().routingKey;
    announce(origin + (fragment.empty() ? "/" : "/#" + fragment.substr(1)));

    asio::co_spawn(site.io, acceptVisits(site, acceptor, options.maxConnections), asio::detached);
    const std::stop_callback onStop(monitor.stop, [&] { asio::post(site.io, [&] { acceptor.close(); }); });
    site.io.run();
}

}  // namespace farframe::gateway
