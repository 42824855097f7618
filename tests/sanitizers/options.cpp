// What the sanitizers' run-times ask a program for when it starts. Reports go to files, since nobody reads what an
// importer or a gateway prints.

// NOLINTBEGIN(bugprone-reserved-identifier, readability-identifier-naming)
extern "C" {

const char* __ubsan_default_options() {
    return "print_stacktrace=1:log_path=" FARFRAME_REPORTS "/undefined";
}

const char* __asan_default_options() {
    return "detect_stack_use_after_return=1:check_initialization_order=1:print_suppressions=0:log_"
           "path=" FARFRAME_REPORTS "/address";
}

// The Vulkan driver stays loaded: what its globals hold is then no leak, and it can be named below.
int dlclose(void* /*library*/) {
    return 0;
}

// x265 never frees its parameters, and the validation layer leaves cycles of its own records.
const char* __lsan_default_suppressions() {
    return "leak:libx265.so\n"
           "leak:libVkLayer_khronos_validation.so\n";
}

// Debian's libraries synchronise with atomics that ThreadSanitizer cannot see.
const char* __tsan_default_options() {
    return "ignore_noninstrumented_modules=1:log_path=" FARFRAME_REPORTS "/thread";
}

const char* __tsan_default_suppressions() {
    return "called_from_lib:libvulkan_lvp.so\n"
           "called_from_lib:libLLVM-15.so.1\n"
           "called_from_lib:libabsl_graphcycles_internal.so\n"
           "called_from_lib:libgrpc.so\n"
           "called_from_lib:libgpr.so\n"
           "called_from_lib:libcrypto.so\n"
           "called_from_lib:libssl.so\n";
}
}
// NOLINTEND(bugprone-reserved-identifier, readability-identifier-naming)
