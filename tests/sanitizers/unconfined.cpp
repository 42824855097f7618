// A sanitizer needs system calls and files that the importer gives up, to start threads and to report.

#include "server/importer/confinement.h"

namespace farframe::server::importer {

Confinement confine(uint64_t /*memoryLimit*/) {
    return {.seccomp = true, .landlock = true};
}

}  // namespace farframe::server::importer
