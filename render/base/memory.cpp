#include "render/base/memory.h"

#include <malloc.h>

namespace farframe::render {

void keepFreedPages() {
#ifdef __GLIBC__
    mallopt(M_TRIM_THRESHOLD, 1 << 30);
    mallopt(M_TOP_PAD, 64 << 20);
    mallopt(M_MMAP_THRESHOLD, 32 << 20);
#endif
}

void returnFreedPages() {
#ifdef __GLIBC__
    malloc_trim(0);
#endif
}

}  // namespace farframe::render
