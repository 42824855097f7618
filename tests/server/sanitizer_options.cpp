// What the sanitizers' run-times ask a program for when it starts.

// NOLINTBEGIN(bugprone-reserved-identifier, readability-identifier-naming)
extern "C" {

const char* __ubsan_default_options() {
    return "print_stacktrace=1";
}

const char* __asan_default_options() {
    return "detect_stack_use_after_return=1:check_initialization_order=1";
}

const char* __tsan_default_suppressions() {
    return "called_from_lib:libvulkan_lvp.so\n"
           "called_from_lib:libLLVM-15.so.1\n";
}
}
// NOLINTEND(bugprone-reserved-identifier, readability-identifier-naming)
