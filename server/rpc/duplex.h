#pragma once

#include <grpcpp/server_context.h>
#include <grpcpp/support/server_callback.h>

#include <condition_variable>
#include <functional>
#include <mutex>
#include <optional>
#include <thread>

#include "server/config.h"
#include "server/rpc/message_rate.h"
#include "server/session/downlink.h"

namespace farframe::server {

/// A two-way stream with blocking calls, heartbeats and a limit on the message rate.
///
/// gRPC's own blocking API will not do: there, a call that is waiting for a message can only be cancelled, and we
/// have a status to tell. So this runs the call's body on a thread of its own, on top of the callback API.
template <typename Request, typename Response>
class Duplex final : public grpc::ServerBidiReactor<Request, Response>, public Downlink {
public:
    /// Deletes itself when the call is over.
    Duplex(grpc::CallbackServerContext& context, const Limits& limits, std::function<grpc::Status(Duplex&)> body)
        : context_(&context),
          patience_(limits.silenceSeconds),
          rate_(limits.maxMessageRate),
          thread_([this, body = std::move(body)] { finish(body(*this)); }) {}

    /// The client's next message, or nothing if woken. For the body's thread.
    std::optional<Request> receive() {
        std::unique_lock lock(mutex_);
        if (reading_ == Reading::none && !ending_) {
            reading_ = Reading::started;
            aliveAt_ = currentTime();
            lock.unlock();
            this->StartRead(&request_);
            lock.lock();
        }
        while (!ending_ && reading_ == Reading::started && !woken_) awaitClient(lock);
        checkOpen();
        if (std::exchange(woken_, false) && reading_ == Reading::started) return std::nullopt;
        reading_ = Reading::none;
        rate_.count(currentTime());
        return std::move(request_);
    }

    void send(v1::StreamResponse message) override {
        std::unique_lock lock(mutex_);
        if (writing_) {
            if (!changed_.wait_for(lock, patience_, [&] { return ending_ || !writing_; })) giveUp();
            aliveAt_ = currentTime();  // the client is taking data, and a heartbeat would be stuck behind it
        }
        checkOpen();
        startWrite(lock, std::move(message));
    }

    void wake() override {
        update([&] { woken_ = true; });
    }

    void end(const Failure& failure) override {
        update([&] { ending_ = ending_.value_or(failure); });
    }

private:
    enum class Reading { none, started, done };

    void OnReadDone(bool ok) override {
        if (!ok) return end({Code::OK, "The client has finished."});
        update([&] { reading_ = Reading::done; });
    }

    void OnWriteDone(bool ok) override {
        if (!ok) OnCancel();
        update([&] { writing_ = false; });
    }

    void OnCancel() override { end({Code::CANCELLED, "The client has gone."}); }
    void OnDone() override { delete this; }

    template <typename Change>
    void update(const Change& change) {
        const std::scoped_lock lock(mutex_);
        change();
        changed_.notify_all();
    }

    void checkOpen() const {
        if (ending_) throw Failure(*ending_);
    }

    void giveUp() {
        const std::string text =
            fmt::format("The client was silent for {:g} seconds; connect again.", patience_.count());
        ending_.emplace(Code::UNAVAILABLE, text, "silence-seconds");
        changed_.notify_all();
    }

    void awaitClient(std::unique_lock<std::mutex>& lock) {
        const Time now = currentTime();
        if (now - aliveAt_ >= patience_) return giveUp();
        const Time heartbeatDue = std::max(aliveAt_, heartbeatAt_) + patience_ / 6;
        if (now < heartbeatDue) {
            changed_.wait_until(lock, heartbeatDue);
            return;
        }
        heartbeatAt_ = now;
        if (writing_ || !hasWritten_) return;
        v1::StreamResponse heartbeat;
        heartbeat.mutable_heartbeat();
        startWrite(lock, std::move(heartbeat));
    }

    /// gRPC may call back before it returns, so the lock is not held meanwhile.
    void startWrite(std::unique_lock<std::mutex>& lock, v1::StreamResponse message) {
        // A description comes with each change of size, which is when the link can least afford its 35 KB of text.
        grpc::WriteOptions options;
        if (!message.has_description()) options.set_no_compression();
        if (!hasWritten_) context_->set_compression_level(GRPC_COMPRESS_LEVEL_LOW);
        if constexpr (std::is_same_v<Response, v1::StreamResponse>) {
            response_ = std::move(message);
        } else {
            *response_.mutable_event() = std::move(message);
        }
        writing_ = hasWritten_ = true;
        lock.unlock();
        this->StartWrite(&response_, options);
        lock.lock();
    }

    /// The status must not overtake a write, and cannot reach a client that takes no data.
    void finish(const grpc::Status& status) {
        std::unique_lock lock(mutex_);
        if (!changed_.wait_for(lock, Seconds(2), [&] { return !writing_; })) {
            lock.unlock();
            context_->TryCancel();
            lock.lock();
            changed_.wait(lock, [&] { return !writing_; });
        }
        lock.unlock();
        this->Finish(status);
    }

    grpc::CallbackServerContext* context_;
    const Seconds patience_;
    MessageRate rate_;

    std::mutex mutex_;
    std::condition_variable changed_;
    std::optional<Failure> ending_;
    Request request_;
    Response response_;
    Reading reading_ = Reading::none;
    bool writing_ = false;
    bool hasWritten_ = false;
    bool woken_ = false;
    Time aliveAt_;
    Time heartbeatAt_ = kLongAgo;

    std::jthread thread_;
};

}  // namespace farframe::server
