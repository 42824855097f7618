#include "server/session/session.h"

#include <algorithm>

#include "server/messages/to_proto.h"

namespace farframe::server {
namespace {

constexpr size_t kMostUntakenInputs = 32;
/// One on the device, one behind it, and one in the encoder.
constexpr size_t kMostUnsentFrames = 3;
/// Compiling and frames take turns. This much, or a frame's time if that is more, goes to compiling.
constexpr Seconds kShortestCompileTurn{0.15};

std::string settingOf(const render::FrameDescription& description, const std::string& name) {
    const auto setting = description.settings.find(name);
    return setting == description.settings.end() ? "" : setting->second;
}

}  // namespace

Session::Session(Engine& engine, const std::string& owner, const std::string& routingKey, Downlink& link)
    : engine_(&engine),
      link_(&link),
      owner_(owner),
      id_(routingKey + "." + randomName()),
      invitation_(routingKey + "." + randomName()),
      mostOnDevice_(render::gpu::describe(*engine.device).takes(render::gpu::OptionalPath::frameOverlap) ? 2 : 1),
      director_(engine, owner),
      packer_(engine, *broadcast_) {}

Session::~Session() {
    stop();
}

v1::ListSessionsResponse::Session Session::summary() const {
    const size_t spectators = broadcast_->spectatorCount();
    const std::scoped_lock lock(mutex_);
    v1::ListSessionsResponse::Session summary = summary_;
    summary.set_id(id_);
    summary.set_frame_count(schedule_.finishedCount());
    summary.set_age_seconds((currentTime() - openedAt_).count());
    summary.set_idle(hasFrame_ && schedule_.idle());
    summary.set_spectator_count(spectators);
    summary.set_device_bytes(director_.deviceBytes());
    return summary;
}

void Session::start() {
    v1::StreamResponse opened;
    opened.mutable_opened()->set_session_id(id_);
    link_->send(std::move(opened));
    renderThread_ = std::jthread(&Session::runGuarded, this, &Session::renderStep);
    deliveryThread_ = std::jthread(&Session::runGuarded, this, &Session::deliveryStep);
}

void Session::receive(v1::Input input) {
    std::unique_lock lock(mutex_);
    changed_.wait(lock, [&] { return ending_ || inputs_.size() < kMostUntakenInputs; });
    inputs_.push_back(std::move(input));
    changed_.notify_all();
}

void Session::acknowledge(uint64_t frameNumber) {
    const Time now = currentTime();
    const std::scoped_lock lock(mutex_);
    if (const auto sample = flow_.acknowledge(frameNumber, frameTime_, now)) governor_.frameAcknowledged(*sample, now);
    changed_.notify_all();
}

void Session::finish() {
    const std::scoped_lock lock(mutex_);
    finishing_ = true;
    changed_.notify_all();
}

void Session::refresh() {
    const std::scoped_lock lock(mutex_);
    schedule_.refresh();
    changed_.notify_all();
}

Capture Session::capture(const ChooseTaps& chooseTaps, const std::function<void()>& whileWaiting) {
    std::unique_lock lock(mutex_);
    while (!changed_.wait_for(lock, Seconds(0.1), [&] { return hasFrame_ || ending_; })) {
        lock.unlock();
        whileWaiting();
        lock.lock();
    }
    if (!hasFrame_) refuse(Code::NOT_FOUND, "The session ended before its first frame; open it again.");
    lock.unlock();
    return director_.capture(chooseTaps);
}

void Session::end(const Failure& failure) {
    const std::scoped_lock lock(mutex_);
    if (ending_) return;
    ending_ = failure;
    link_->end(failure);
    changed_.notify_all();
}

std::optional<Failure> Session::ending() const {
    const std::scoped_lock lock(mutex_);
    return ending_;
}

void Session::stop() {
    end({Code::CANCELLED, "The session has ended."});
    renderThread_ = {};
    deliveryThread_ = {};
    broadcast_->close();
}

void Session::runGuarded(void (Session::*step)()) {
    try {
        const render::gpu::MemoryMeter meter = engine_->memory.meter(owner_);
        while (true) (this->*step)();
    } catch (const std::exception&) {
        end(currentFailure());
    }
}

void Session::checkAlive() const {
    if (ending_) throw Failure(*ending_);
}

// The render thread.

void Session::renderStep() {
    std::unique_lock lock(mutex_);
    while (!ending_ && inputs_.empty() && currentTime() < nextFrameAt()) {
        if (finishing_ && !owesFrame_ && undelivered_ == 0) refuse(Code::OK, "The client has finished.");
        changed_.wait_until(lock, nextFrameAt());
    }
    checkAlive();

    // Only those that are here now, or a fast client would keep us from ever rendering.
    const std::deque<v1::Input> inputs = std::exchange(inputs_, {});
    changed_.notify_all();
    lock.unlock();
    for (const v1::Input& input : inputs) takeInput(input);
    lock.lock();

    const Time now = currentTime();
    if (now < nextFrameAt()) return;
    const FramePlan plan = schedule_.begin(now);
    const Adaptation adaptation =
        adaptive_ && plan.moving && director_.allowsAdapting() ? governor_.adaptation() : Adaptation{};
    lock.unlock();
    submitFrame(plan, adaptation);
}

Time Session::nextFrameAt() const {
    // A client that has finished acknowledges nothing more.
    const bool wanted = finishing_ ? owesFrame_ : flow_.allowsFrame(unsent_);
    const bool hasRoom = onDevice_ < mostOnDevice_ && unsent_ < kMostUnsentFrames && wanted;
    return hasRoom ? schedule_.due() : kNever;
}

void Session::takeInput(const v1::Input& input) {
    const auto sendProgress = [this](v1::Progress progress) {
        v1::StreamResponse message;
        *message.mutable_progress() = std::move(progress);
        link_->send(std::move(message));
    };
    const auto checkCancelled = [this] {
        const std::scoped_lock lock(mutex_);
        checkAlive();
    };
    try {
        const Demand demand = director_.take(input, forwardProgress(sendProgress, checkCancelled));
        tookInput_ = true;
        const std::scoped_lock lock(mutex_);
        schedule_.request(demand);
        owesFrame_ = true;
        summary_.set_frozen(demand.frozen);
    } catch (const std::exception&) {
        if (!tookInput_) throw;
        reject(input.sequence(), currentFailure());
    }
}

/// False if a frame is needed before its shaders are ready. While nothing moves, none is.
bool Session::compileFor(const FramePlan& plan, const Adaptation& adaptation) {
    std::unique_lock lock(mutex_);
    const bool standsIn = adaptive_ && !finishing_ && director_.canStandIn();
    // With no picture to keep moving, here or in another session, the frame is quickest to compile for itself.
    if (!standsIn && !engine_->deviceShare.hasLiveFrames(currentTime())) return true;
    const Seconds turn = std::max(frameTime_, kShortestCompileTurn);
    do {
        lock.unlock();
        if (director_.compileFor(plan, adaptation, turn)) return true;
        lock.lock();
        checkAlive();
    } while (!standsIn || (!plan.moving && inputs_.empty()));
    return false;
}

void Session::submitFrame(const FramePlan& plan, const Adaptation& adaptation) {
    try {
        const bool compiled = compileFor(plan, adaptation);
        engine_->deviceShare.noteLiveFrame(currentTime());
        SubmittedFrame frame =
            compiled ? director_.submit(plan, adaptation) : director_.submitStandIn(plan, adaptation.bitrateScale);
        const std::scoped_lock lock(mutex_);
        submitted_.push_back(std::move(frame));
        ++onDevice_;
        ++unsent_;
        ++undelivered_;
        hasFrame_ = true;
        owesFrame_ = owesFrame_ && !compiled;
        changed_.notify_all();
    } catch (const std::exception&) {
        // Some inputs fail only when they are rendered, like a size that the device has no memory for.
        const uint64_t sequence = director_.sequence();
        const std::optional<Demand> demand = director_.undo();
        if (!demand) throw;
        reject(sequence, currentFailure());
        const std::scoped_lock lock(mutex_);
        schedule_.abandon(plan);
        schedule_.request(*demand);
        summary_.set_frozen(demand->frozen);
    }
}

void Session::reject(uint64_t sequence, const Failure& failure) {
    if (ended() || failure.code() == Code::UNAVAILABLE || failure.code() == Code::CANCELLED) throw Failure(failure);
    engine_->report(failure);
    v1::StreamResponse message;
    v1::Rejection& rejection = *message.mutable_rejection();
    rejection.set_input_sequence(sequence);
    rejection.set_code(failure.code());
    rejection.set_message(failure.what());
    link_->send(std::move(message));
}

// The delivery thread.

void Session::deliveryStep() {
    std::unique_lock lock(mutex_);
    changed_.wait(lock, [&] { return ending_ || !submitted_.empty(); });
    checkAlive();
    const SubmittedFrame frame = std::move(submitted_.front());
    submitted_.pop_front();
    lock.unlock();

    const render::FrameResult result = frame.pending();
    const Seconds frameTime = noteRendered(frame, result);
    Parcel parcel = packer_.pack(frame, result, frameTime);
    encodeTime_ = parcel.encodeTime();

    const Time sentAt = currentTime();
    lock.lock();
    --unsent_;
    flow_.sent(frame.plan.number, parcel.budgetShare(), sentAt);
    const bool settled = result.converged && frame.adaptation == Adaptation{} && !frame.message.stand_in();
    schedule_.finish(frame.plan, settled, sentAt + flow_.baseDelay());
    changed_.notify_all();
    lock.unlock();
    parcel.sendTo(*link_);
    deviceFreeAt_ += currentTime() - sentAt;  // waiting for the link is not the next frame's cost
    lock.lock();
    --undelivered_;
    changed_.notify_all();
}

Seconds Session::noteRendered(const SubmittedFrame& frame, const render::FrameResult& result) {
    const Time now = currentTime();
    engine_->deviceShare.noteLiveFrame(now);
    // Rendering and encoding overlap, so the slower of them sets the pace.
    const Seconds cost = std::max(now - std::max(frame.submittedAt, std::exchange(deviceFreeAt_, now)), encodeTime_);

    const std::scoped_lock lock(mutex_);
    --onDevice_;
    changed_.notify_all();
    if (std::exchange(description_, result.description) != result.description) adoptDescription(*result.description);
    *summary_.mutable_size() = toProto(result.size);
    if (frame.plan.moving && adaptive_) governor_.frameRendered(cost, frame.adaptation, now);
    // Quick to fall, since too long an estimate overspends the bitrate.
    frameTime_ = frameTime_ == Seconds(0) ? cost : frameTime_ + (cost - frameTime_) * (cost < frameTime_ ? 0.5 : 0.1);
    return frameTime_;
}

void Session::adoptDescription(const render::FrameDescription& description) {
    summary_.set_scene(description.scene.name);
    summary_.set_pipeline(description.pipeline);
    adaptive_ = settingOf(description, "adaptive") == "true";
    if (!adaptive_) return;
    // On a CPU, enlarging a picture and encoding it cost more than rendering a small one.
    const std::vector<render::QualityStep> steps = render::qualitySteps(description.pipeline);
    const size_t drastic = std::ranges::count_if(steps, &render::QualityStep::drastic);
    governor_.setGoal({Seconds(1 / std::stod(settingOf(description, "adaptive.target_fps"))), steps.size(),
                       render::gpu::describe(*engine_->device).isCpu ? drastic : 0});
}

}  // namespace farframe::server
