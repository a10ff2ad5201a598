/* Between a host's UTF-8 and the kernel's code points and UTF-16. */
#ifndef KSTEM_UTF8_H
#define KSTEM_UTF8_H

#include "buffer.h"

enum { LONGEST_UTF8 = 4 };

static inline bool is_surrogate(uint32_t code) { return code - 0xD800 < 0x800; }

/* The character at `*at`, which moves past it. A byte that starts no valid character is read alone, as U+FFFD. */
static inline uint32_t read_utf8(const char *text, size_t length, size_t *at) {
    static const uint32_t least[] = {0, 0x80, 0x800, 0x10000};
    const uint8_t *bytes = (const uint8_t *)text + (*at)++;
    if (*bytes < 0x80) return *bytes;
    size_t more = 1 + (*bytes >= 0xE0) + (*bytes >= 0xF0);
    if (*bytes < 0xC0 || *bytes > 0xF4 || more > length - *at) return SYMBOL;
    uint32_t code = *bytes & (0x3F >> more);
    for (size_t n = 1; n <= more; n++) {
        if ((bytes[n] & 0xC0) != 0x80) return SYMBOL;
        code = code << 6 | (bytes[n] & 0x3F);
    }
    if (code < least[more] || code > 0x10FFFF || is_surrogate(code)) return SYMBOL;
    *at += more;
    return code;
}

/* Returns the number of bytes. */
static inline size_t write_utf8(uint32_t code, char *bytes) {
    static const uint8_t leads[] = {0, 0xC0, 0xE0, 0xF0};
    size_t more = (code >= 0x80) + (code >= 0x800) + (code >= 0x10000);
    for (size_t n = more; n; n--, code >>= 6) bytes[n] = (char)(0x80 | (code & 0x3F));
    bytes[0] = (char)(leads[more] | code);
    return more + 1;
}

/* `bytes` needs room for 3 for each code unit. Half a surrogate pair is written as U+FFFD. */
static inline size_t write_span_as_utf8(Span text, char *bytes) {
    size_t used = 0;
    for (size_t n = 0; n < text.length; n++) {
        uint32_t code = text.at[n];
        if (is_surrogate(code)) {
            bool is_pair = code < 0xDC00 && n + 1 < text.length && text.at[n + 1] >> 10 == 0xDC00 >> 10;
            code = is_pair ? (code - 0xD7C0) << 10 | (text.at[++n] & 0x3FF) : SYMBOL;
        }
        used += write_utf8(code, bytes + used);
    }
    return used;
}

/* As Python's str.isspace. */
static inline bool is_white_space(uint32_t code) {
    if (code < 0x80) return (code >= '\t' && code <= '\r') || (code >= 0x1C && code <= ' ');
    return code == 0x85 || code == 0xA0 || code == 0x1680 || (code >= 0x2000 && code <= 0x200A) || code == 0x2028 ||
           code == 0x2029 || code == 0x202F || code == 0x205F || code == 0x3000;
}

#endif
