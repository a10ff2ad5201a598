/* Growing buffers. They belong to a call's scratch space, so a failure can simply jump out. */
#ifndef KSTEM_BUFFER_H
#define KSTEM_BUFFER_H

#include <stdlib.h>
#include <string.h>

#include "format.h"

#ifdef __GNUC__
#define PREFETCH(address) __builtin_prefetch(address)
#define ALWAYS_INLINE inline __attribute__((always_inline))
#else
#define PREFETCH(address) ((void)(address))
#define ALWAYS_INLINE inline
#endif
#ifdef __wasm__ /* which cannot unwind; a trap reaches the host as an exception */
typedef char jmp_buf[1];
#define ON_FAILURE(exit) ((void)(exit), NO_FAILURE)
#define FAIL(exit, failure) ((void)(exit), __builtin_trap())
#elif defined(_WIN32)
#include <setjmp.h>
#define ON_FAILURE(exit) setjmp(exit)
#define FAIL(exit, failure) longjmp(exit, failure)
#else /* these leave the signal mask alone, which saves a system call */
#include <setjmp.h>
#define ON_FAILURE(exit) _setjmp(exit)
#define FAIL(exit, failure) _longjmp(exit, failure)
#endif
#define MIN(a, b) ((a) < (b) ? (a) : (b))
#define MAX(a, b) ((a) > (b) ? (a) : (b))
/* Without a branch. `mask` is all ones or all zeros. */
#define CHOSEN(mask, if_set, if_clear) ((if_clear) ^ (((if_clear) ^ (if_set)) & (mask)))
#define GOLDEN 0x9E3779B97F4A7C15ULL

enum Failure { NO_FAILURE, OUT_OF_MEMORY, DAMAGED, NEEDS_NEWER_ENGINE };

#define BUFFER(Item)                                                                                                   \
    struct {                                                                                                           \
        Item *items;                                                                                                   \
        size_t count, capacity;                                                                                        \
    }

/* Make room for `total` items. */
#define RESERVE(exit, buffer, total)                                                                                   \
    ((total) > (buffer).capacity                                                                                       \
         ? (void)((buffer).items = grown(exit, (buffer).items, &(buffer).capacity, total, sizeof *(buffer).items))     \
         : (void)0)

/* A new last item. */
#define APPEND(exit, buffer) (RESERVE(exit, buffer, (buffer).count + 1), &(buffer).items[(buffer).count++])

static inline void *grown(jmp_buf exit, void *items, size_t *capacity, size_t total, size_t size) {
    total = MAX(total, *capacity + *capacity / 2) + 64;
    if (total > INT32_MAX || total > SIZE_MAX / size || !(items = realloc(items, total * size)))
        FAIL(exit, OUT_OF_MEMORY);
    *capacity = total;
    return items;
}

#define EACH_BYTE 0x0101010101010101ULL

/* How many of the lowest bytes are 0. */
static inline size_t zero_bytes(uint64_t bytes) {
    return ((((bytes & (0 - bytes)) - 1) >> 7 & EACH_BYTE) * EACH_BYTE) >> 56;
}

/* UTF-16 text, or any other sequence of 16-bit numbers. */
typedef struct {
    const uint16_t *at;
    size_t length;
} Span;

/* Up to four characters as one number. It reads four, however few it keeps. */
static inline uint64_t four_characters(const uint16_t *characters, size_t count) {
    static const uint64_t kept[] = {0, 0xFFFF, 0xFFFFFFFF, 0xFFFFFFFFFFFF, UINT64_MAX};
    uint64_t number;
    memcpy(&number, characters, sizeof number);
    return number & kept[count];
}

static inline bool same_text(Span a, Span b) {
    return a.length == b.length && (a.at == b.at || !memcmp(a.at, b.at, 2 * a.length));
}

#endif
