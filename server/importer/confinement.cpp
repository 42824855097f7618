#include "server/importer/confinement.h"

#include <linux/landlock.h>
#include <malloc.h>
#include <sched.h>
#include <seccomp.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/syscall.h>

#include <cerrno>
#include <csignal>
#include <fstream>
#include <memory>

#include "server/base/file.h"

namespace farframe::server::importer {
namespace {

void limitMemory(uint64_t moreBytes) {
    mallopt(M_ARENA_MAX, 1);  // each further arena would reserve 64 MiB of the limit
    uint64_t pages = 0;
    std::ifstream("/proc/self/statm") >> pages;
    const auto lower = [](auto resource, rlim_t most) {
        rlimit limit{};
        getrlimit(resource, &limit);
        limit.rlim_cur = limit.rlim_max = std::min(limit.rlim_max, most);
        setrlimit(resource, &limit);
    };
    lower(RLIMIT_AS, pages * getpagesize() + std::min<uint64_t>(moreBytes, RLIM_INFINITY / 2));
    lower(RLIMIT_CORE, 0);
    // If the machine runs out first, the kernel is to end us and not the server.
    std::ofstream("/proc/self/oom_score_adj") << 1000;
}

/// A second fence, which holds even where a filter is refused: a rule set that grants nothing.
bool denyFileSystem() {
    const landlock_ruleset_attr everything{.handled_access_fs = 2 * LANDLOCK_ACCESS_FS_MAKE_SYM - 1};
    const File rules(static_cast<int>(syscall(SYS_landlock_create_ruleset, &everything, sizeof everything, 0)));
    return rules && syscall(SYS_landlock_restrict_self, rules.get(), 0) == 0;
}

bool filterSystemCalls() {
    // Libraries fall back from a call that the kernel seems to lack, as glibc does from clone3.
    const std::unique_ptr<void, void (*)(void*)> filter(seccomp_init(SCMP_ACT_ERRNO(ENOSYS)), seccomp_release);
    bool whole = filter != nullptr;
    const auto add = [&](uint32_t action, std::initializer_list<const char*> calls,
                         std::initializer_list<scmp_arg_cmp> conditions = {}) {
        for (const char* call : calls) {
            whole = whole && seccomp_rule_add_array(filter.get(), action, seccomp_syscall_resolve_name(call),
                                                    conditions.size(), conditions.begin()) == 0;
        }
    };
    const auto bits = [](unsigned argument, uint64_t mask, uint64_t value) {
        return scmp_arg_cmp{argument, SCMP_CMP_MASKED_EQ, mask, value};
    };

    add(SCMP_ACT_ALLOW, {"recvmsg", "sendmsg", "write", "writev", "lseek", "close", "exit", "exit_group"});
    add(SCMP_ACT_ALLOW, {"brk", "munmap", "mremap", "madvise"});
    add(SCMP_ACT_ALLOW, {"mprotect"}, {bits(2, PROT_EXEC, 0)});
    add(SCMP_ACT_ALLOW, {"mmap"}, {bits(2, PROT_EXEC, 0), bits(3, MAP_SHARED, 0)});
    add(SCMP_ACT_ALLOW, {"clone"}, {bits(0, CLONE_THREAD, CLONE_THREAD)});
    add(SCMP_ACT_ALLOW, {"futex", "rseq", "set_robust_list", "sched_getaffinity", "sched_yield", "getpid", "gettid"});
    add(SCMP_ACT_ALLOW, {"rt_sigaction", "rt_sigprocmask", "rt_sigreturn", "restart_syscall"});
    add(SCMP_ACT_ALLOW, {"clock_gettime", "gettimeofday", "clock_nanosleep", "getrandom"});
    add(SCMP_ACT_ALLOW, {"tgkill"}, {bits(0, UINT32_MAX, getpid())});  // abort
    // glibc itself looks into /proc and /sys now and then, and does without.
    add(SCMP_ACT_ERRNO(EACCES), {"open", "openat"});
    add(SCMP_ACT_KILL_PROCESS, {"socket", "socketpair", "connect", "execve", "execveat", "fork", "vfork", "ptrace"});
    add(SCMP_ACT_KILL_PROCESS, {"clone"}, {bits(0, CLONE_THREAD, 0)});
    return whole && seccomp_load(filter.get()) == 0;
}

}  // namespace

Confinement confine(uint64_t memoryLimit) {
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    prctl(PR_SET_NO_NEW_PRIVS, 1, 0, 0, 0);
    limitMemory(memoryLimit);
    const bool landlock = denyFileSystem();
    return {.seccomp = filterSystemCalls(), .landlock = landlock};
}

}  // namespace farframe::server::importer
