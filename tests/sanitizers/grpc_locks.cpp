// gRPC hands work between threads under Abseil's mutex and in batches, which Debian builds without ThreadSanitizer.
// These stand in front of them and say so, or everything that a call inherits from another thread would be reported as
// a race.

#include <absl/synchronization/mutex.h>
#include <dlfcn.h>
#include <grpc/grpc.h>
#include <sanitizer/tsan_interface.h>

namespace {

/// The library's own definition of the function that this is called from.
template <typename Function>
[[gnu::noinline]] Function* original() {
    Dl_info caller{};
    dladdr(__builtin_return_address(0), &caller);
    return reinterpret_cast<Function*>(dlsym(RTLD_NEXT, caller.dli_sname));
}

using Completion = void(grpc_completion_queue_functor*, int);

/// What gRPC's callback API runs when a batch is done. It is private, so it is found by its symbol.
Completion* callbackCompletion() {
    static auto* const run = reinterpret_cast<Completion*>(
        dlsym(RTLD_DEFAULT, "_ZN4grpc8internal22CallbackWithSuccessTag9StaticRunEP29grpc_completion_queue_functori"));
    return run;
}

void acquireAndComplete(grpc_completion_queue_functor* functor, int ok) {
    __tsan_acquire(functor);
    callbackCompletion()(functor, ok);
}

}  // namespace

// NOLINTNEXTLINE(readability-identifier-naming)
grpc_call_error grpc_call_start_batch(grpc_call* call, const grpc_op* ops, size_t nops, void* tag, void* reserved) {
    static auto* const start = original<decltype(grpc_call_start_batch)>();
    auto* const functor = static_cast<grpc_completion_queue_functor*>(tag);
    if (functor != nullptr) {
        if (functor->functor_run == callbackCompletion()) functor->functor_run = acquireAndComplete;
        __tsan_release(functor);
    }
    return start(call, ops, nops, tag, reserved);
}

// NOLINTNEXTLINE(readability-identifier-naming)
grpc_event grpc_completion_queue_next(grpc_completion_queue* cq, gpr_timespec deadline, void* reserved) {
    static auto* const next = original<decltype(grpc_completion_queue_next)>();
    const grpc_event event = next(cq, deadline, reserved);
    if (event.type == GRPC_OP_COMPLETE && event.tag != nullptr) __tsan_acquire(event.tag);
    return event;
}

void absl::Mutex::Lock() {
    static auto* const lock = original<void(Mutex*)>();
    lock(this);
    __tsan_acquire(this);
}

void absl::Mutex::Unlock() {
    static auto* const unlock = original<void(Mutex*)>();
    __tsan_release(this);
    unlock(this);
}

bool absl::Mutex::TryLock() {
    static auto* const tryLock = original<bool(Mutex*)>();
    const bool locked = tryLock(this);
    if (locked) __tsan_acquire(this);
    return locked;
}

void absl::CondVar::Wait(Mutex* mu) {
    static auto* const wait = original<void(CondVar*, Mutex*)>();
    __tsan_release(mu);
    wait(this, mu);
    __tsan_acquire(mu);
}

bool absl::CondVar::WaitWithDeadline(Mutex* mu, Time deadline) {
    static auto* const wait = original<bool(CondVar*, Mutex*, Time)>();
    __tsan_release(mu);
    const bool timedOut = wait(this, mu, deadline);
    __tsan_acquire(mu);
    return timedOut;
}
