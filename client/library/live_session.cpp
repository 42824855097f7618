#include "client/library/live_session.h"

#include <algorithm>
#include <condition_variable>
#include <mutex>
#include <thread>
#include <utility>

#include "client/library/internal/frame_assembler.h"
#include "client/library/internal/input_log.h"
#include "client/library/internal/transport.h"

namespace farframe::client {
namespace {

/// A server that was told to stop says so, and no view is to blame.
bool isFarewell(const Error& error) {
    return std::string_view(error.what()).starts_with("The server is shutting down");
}

Error givingUp(const Error& last) {
    const std::string_view cause = last.what();
    return {grpc::ABORTED, fmt::format("The view has twice ended its stream before a first frame, so it is not tried "
                                       "again; the server's log may say why (last: {}).",
                                       cause.substr(0, std::min(cause.find(';'), cause.size() - 1)))};
}

}  // namespace

/// One thread connects, reads and decodes. Another writes, so that neither direction ever waits for the other.
class LiveSession::Worker {
public:
    Worker(Transport& transport, const v1::Input& first, SessionListener listener)
        : transport_(transport), listener_(std::move(listener)), log_(first) {}

    void start() {
        thread_ = std::jthread([this](const std::stop_token& stop) { run(stop); });
    }

    void stop() { thread_ = {}; }

    uint64_t send(v1::Input input) {
        const std::scoped_lock lock(mutex_);
        changed_.notify_all();
        return log_.add(std::move(input), Clock::now());
    }

    std::string id() const {
        const std::scoped_lock lock(mutex_);
        return id_;
    }

    v1::View view() const {
        const std::scoped_lock lock(mutex_);
        return log_.view();
    }

private:
    using Clock = InputLog::Clock;
    using Stream = grpc::ClientReaderWriter<v1::StreamRequest, v1::StreamResponse>;

    void run(const std::stop_token& stop) {
        while (true) {
            Error ending(grpc::UNAVAILABLE, "The server ended the session.");
            try {
                stream(stop);
            } catch (const std::exception& problem) {
                ending = asError(problem);
            }
            std::unique_lock lock(mutex_);
            const bool wasOpen = !std::exchange(id_, {}).empty();
            lock.unlock();

            if (stop.stop_requested()) return;
            if (!worthRetrying(ending, wasOpen)) return tell(listener_.onEnded, ending);
            if (wasOpen && !isFarewell(ending) && !recover(ending)) return tell(listener_.onEnded, givingUp(ending));
            if (wasOpen) tell(listener_.onInterrupted, ending);
            lock.lock();
            changed_.wait_for(lock, stop, std::chrono::milliseconds(200), [] { return false; });
        }
    }

    bool worthRetrying(const Error& error, bool wasOpen) {
        if (!everOpened_) return false;
        if (error.code() == grpc::UNAVAILABLE) {
            if (!lostAt_) lostAt_ = Clock::now();
            return true;
        }
        // Once a session is open, a limit is one that its view has run into, such as the importer's.
        if (wasOpen && error.code() == grpc::RESOURCE_EXHAUSTED) return false;
        // A server may count our lost session until its heartbeats run out, and a proxy that is still finding out
        // which replicas live may send the upload and the stream to different ones.
        const bool passing = error.code() == grpc::RESOURCE_EXHAUSTED || error.code() == grpc::FAILED_PRECONDITION;
        return passing && lostAt_ && Clock::now() - *lostAt_ < std::chrono::seconds(45);
    }

    /// Keeps a view that crashes servers from going round all the replicas. False if the session cannot do without it.
    bool recover(const Error& ending) {
        if (ending.code() != grpc::UNAVAILABLE) return true;
        InputLog::Verdict verdict;
        change([&] { verdict = log_.noteBrokenStream(); });
        for (const uint64_t sequence : verdict.withdrawn) {
            v1::Rejection rejection;
            rejection.set_input_sequence(sequence);
            rejection.set_code(grpc::ABORTED);
            rejection.set_message(givingUp(ending).what());
            tell(listener_.onRejected, rejection);
        }
        return !verdict.hopeless;
    }

    /// One stream, from the upload that it needs to its end.
    void stream(const std::stop_token& stop) {
        v1::StreamRequest first;
        {
            const std::scoped_lock lock(mutex_);
            *first.mutable_input() = log_.restart();
            acknowledgement_.reset();
        }
        const Monitor monitor{.onProgress = listener_.onProgress, .stop = stop};
        transport_.upload({first.input().view(), view()}, monitor);

        Call call(transport_, Lane::live, stop);
        const std::unique_ptr<Stream> stream = call.render().Stream(call.context());
        stream->Write(first);
        {
            const std::jthread writer([&](const std::stop_token& done) { write(*stream, done); });
            FrameAssembler assembler;
            try {
                for (v1::StreamResponse event; stream->Read(&event);) take(event, assembler);
            } catch (...) {
                call.context()->TryCancel();
                throw;
            }
        }
        call.check(stream->Finish());
    }

    void write(Stream& stream, const std::stop_token& done) {
        v1::StreamRequest request;
        do {
            std::unique_lock lock(mutex_);
            if (!changed_.wait(lock, done, [&] { return log_.hasUnsent() || acknowledgement_ || heartbeatDue_; }))
                return;
            // Inputs go first, so that the frame which an acknowledgement releases shows them.
            if (log_.hasUnsent()) {
                *request.mutable_input() = log_.takeUnsent();
            } else if (acknowledgement_) {
                request.mutable_acknowledgement()->set_frame_number(*std::exchange(acknowledgement_, std::nullopt));
            } else {
                request.mutable_heartbeat();
            }
            heartbeatDue_ = false;
        } while (stream.Write(request));
    }

    void take(v1::StreamResponse& event, FrameAssembler& assembler) {
        if (event.has_opened()) {
            everOpened_ = true;
            change([&] { id_ = event.opened().session_id(); });
            tell(listener_.onOpened, event.opened());
        } else if (event.has_progress()) {
            tell(listener_.onProgress, event.progress());
        } else if (event.has_rejection()) {
            change([&] { log_.reject(event.rejection().input_sequence()); });
            tell(listener_.onRejected, event.rejection());
        } else if (event.has_heartbeat()) {
            change([&] { heartbeatDue_ = true; });
        } else if (std::optional<LiveFrame> frame = assembler.take(event)) {
            deliver(std::move(*frame));
        }
    }

    void deliver(LiveFrame frame) {
        lostAt_.reset();
        std::optional<Clock::time_point> sent;
        change([&] { sent = log_.confirm(frame.frame); });
        if (sent) frame.latencyMs = std::chrono::duration<double, std::milli>(Clock::now() - *sent).count();
        const uint64_t number = frame.frame.info().number();
        tell(listener_.onFrame, std::move(frame));
        change([&] { acknowledgement_ = number; });
    }

    /// Changes what the threads share.
    template <typename Change>
    void change(const Change& apply) {
        const std::scoped_lock lock(mutex_);
        apply();
        changed_.notify_all();
    }

    template <typename Callback, typename Event>
    static void tell(const Callback& callback, Event&& event) {
        if (callback) callback(std::forward<Event>(event));
    }

    Transport& transport_;
    const SessionListener listener_;
    bool everOpened_ = false;
    std::optional<Clock::time_point> lostAt_;

    mutable std::mutex mutex_;
    std::condition_variable_any changed_;
    InputLog log_;
    std::string id_;
    std::optional<uint64_t> acknowledgement_;
    bool heartbeatDue_ = false;

    std::jthread thread_;
};

// The thread runs only while `worker_` is set, since a listener may call back into the session.
LiveSession::LiveSession(Connection& connection, const v1::Input& first, SessionListener listener)
    : worker_(std::make_unique<Worker>(*connection.transport_, first, std::move(listener))) {
    worker_->start();
}

LiveSession::~LiveSession() {
    worker_->stop();
}

uint64_t LiveSession::send(v1::Input input) {
    return worker_->send(std::move(input));
}

std::string LiveSession::id() const {
    return worker_->id();
}

v1::View LiveSession::view() const {
    return worker_->view();
}

}  // namespace farframe::client
