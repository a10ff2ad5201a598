#include "container.h"

#if defined(__BYTE_ORDER__) && __BYTE_ORDER__ != __ORDER_LITTLE_ENDIAN__
#error "the kernel reads a compiled file in place, so it needs a little-endian machine"
#endif

enum { OLDEST_FORMAT = 2, NEWEST_FORMAT = 3, SECTION_ALIGNMENT = 64, SLICES = 8 };

typedef struct {
    char magic[8];
    uint32_t format, checksum;
    uint64_t size, section_count;
} FileHeader;

typedef struct {
    char name[48];
    uint64_t offset, size;
} SectionRow;

/* zlib's CRC-32, eight bytes at a time. The tables take microseconds to make, and so need not be global. */
static uint32_t checksum_of(const uint8_t *bytes, size_t size) {
    uint32_t tables[SLICES][256], sum = UINT32_MAX;
    for (uint32_t byte = 0; byte < 256; byte++) {
        uint32_t rest = byte;
        for (int bit = 0; bit < 8; bit++) rest = rest >> 1 ^ (rest & 1 ? 0xEDB88320 : 0);
        tables[0][byte] = rest;
    }
    for (int slice = 1; slice < SLICES; slice++)
        for (int byte = 0; byte < 256; byte++)
            tables[slice][byte] = tables[slice - 1][byte] >> 8 ^ tables[0][tables[slice - 1][byte] & 0xFF];
    for (uint64_t eight; size >= SLICES; bytes += SLICES, size -= SLICES) {
        memcpy(&eight, bytes, SLICES);
        eight ^= sum, sum = 0;
        for (int n = 0; n < SLICES; n++) sum ^= tables[SLICES - 1 - n][eight >> 8 * n & 0xFF];
    }
    while (size--) sum = sum >> 8 ^ tables[0][(sum ^ *bytes++) & 0xFF];
    return ~sum;
}

static const SectionRow *section_rows(const kstem_dictionary *file) {
    return (const SectionRow *)(file->bytes + sizeof(FileHeader));
}

static kstem_status check_file(kstem_dictionary *file, kstem_error *error) {
    const FileHeader *header = (const FileHeader *)file->bytes;
    const size_t checked_from = offsetof(FileHeader, size);
    if (file->size < sizeof *header || memcmp(header->magic, "\x89KSTEM\r\n", sizeof header->magic))
        return report_error(error, KSTEM_DAMAGED, "not a compiled kstem file");
    if (header->format > NEWEST_FORMAT) return report_failure(error, NEEDS_NEWER_ENGINE);
    if (header->size != file->size)
        return report_error(error, KSTEM_DAMAGED, "truncated or damaged: its size is wrong");
    if (!header->format || header->section_count > (file->size - sizeof *header) / sizeof(SectionRow) ||
        header->checksum != checksum_of(file->bytes + checked_from, file->size - checked_from))
        return report_error(error, KSTEM_DAMAGED, "damaged: its checksum does not match");
    if (header->format < OLDEST_FORMAT)
        return report_error(error, KSTEM_VERSION_MISMATCH,
                            "it was made by kstem 0.1; convert it with `kstem compile --compiled OLD -o NEW`");
    file->section_count = (size_t)header->section_count;
    for (const SectionRow *row = section_rows(file); row < section_rows(file) + file->section_count; row++)
        if (row->offset % SECTION_ALIGNMENT || row->offset > file->size || row->size > file->size - row->offset)
            return report_error(error, KSTEM_DAMAGED, "damaged: a section lies outside the file");
    return KSTEM_OK;
}

const void *find_section(void *dictionary, const char *name, size_t *size) {
    const kstem_dictionary *file = dictionary;
    for (const SectionRow *row = section_rows(file); row < section_rows(file) + file->section_count; row++)
        if (!strncmp(row->name, name, sizeof row->name)) return *size = (size_t)row->size, file->bytes + row->offset;
    return *size = 0, file->bytes;
}

void free_bytes(void *bytes, size_t size) {
    (void)size;
    free(bytes);
}

kstem_status kstem_open_buffer(const void *bytes, size_t size, kstem_dictionary **dictionary, kstem_error *error) {
    kstem_dictionary *file = calloc(1, sizeof *file);
    *dictionary = NULL;
    if (!file) return report_failure(error, OUT_OF_MEMORY);
    if ((uintptr_t)bytes % sizeof(uint64_t) && size) {
        void *copy = malloc(size);
        if (!copy) return free(file), report_failure(error, OUT_OF_MEMORY);
        bytes = memcpy(copy, bytes, size), file->release = free_bytes;
    }
    file->bytes = size ? bytes : NULL, file->size = bytes ? size : 0;
    kstem_status status = check_file(file, error);
    if (status) kstem_close_dictionary(file);
    else *dictionary = file;
    return status;
}

void kstem_close_dictionary(kstem_dictionary *dictionary) {
    if (dictionary && dictionary->release) dictionary->release((void *)dictionary->bytes, dictionary->size);
    free(dictionary);
}
