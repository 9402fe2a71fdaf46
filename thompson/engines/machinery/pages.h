/* Advice to the system, where it takes any. */
#ifndef THOMPSON_PAGES_H
#define THOMPSON_PAGES_H

#ifdef __linux__
#include <stdint.h>
#include <sys/mman.h>
#include <unistd.h>
#endif

/* It covers whole pages, or it would part a mapping, which `realloc` could then only copy. */
static inline void prefer_huge_pages(void *memory, size_t size) {
#ifdef MADV_HUGEPAGE
    size_t before = (uintptr_t)memory % sysconf(_SC_PAGESIZE);
    madvise((char *)memory - before, before + size, MADV_HUGEPAGE);
#endif
}

#endif
