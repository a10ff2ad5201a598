/* A compiled file whose header and checksum have been checked. The twin of _dictionary/compiled/container.py. */
#ifndef KSTEM_CONTAINER_H
#define KSTEM_CONTAINER_H

#include "errors.h"

struct kstem_dictionary {
    const uint8_t *bytes;
    size_t size, section_count;
    void (*release)(void *bytes, size_t size); /* NULL if the bytes are the caller's */
};

/* A SectionReader, for a kstem_dictionary. */
const void *find_section(void *dictionary, const char *name, size_t *size);

/* A `release` for bytes from malloc. */
void free_bytes(void *bytes, size_t size);

#endif
