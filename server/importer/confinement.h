#pragma once

#include "server/importer/protocol.h"

namespace farframe::server::importer {

/// Gives up, for good, all that the process could do but compute and use the descriptors that it holds or is sent. It
/// may map `memoryLimit` more bytes. This needs no privilege, and must come before any other thread.
Confinement confine(uint64_t memoryLimit);

}  // namespace farframe::server::importer
