/* The built-in dictionary, which a process opens once and keeps.
 *
 * `make sqlite` names a file in KSTEM_EMBEDDED, and the extension holds it. The wheel has that file already, so
 * there Python says where it is. */
#include "extension.h"

#ifdef KSTEM_EMBEDDED
#ifdef __APPLE__
#define READ_ONLY_DATA ".const_data"
#else
#define READ_ONLY_DATA ".section .rodata"
#endif
__asm__(READ_ONLY_DATA "\n.balign 64\nkstem_file_start:\n.incbin \"" KSTEM_EMBEDDED "\"\nkstem_file_end:\n.text");
extern const char file_start[] __asm__("kstem_file_start") __attribute__((visibility("hidden")));
extern const char file_end[] __asm__("kstem_file_end") __attribute__((visibility("hidden")));

static kstem_status open_built_in(kstem_dictionary **dictionary, kstem_error *error) {
    return kstem_open_buffer(file_start, (size_t)(file_end - file_start), dictionary, error);
}
#else
static const char *path = "korean.kstem";

/* Before the extension is loaded. The text must last as long as the process. */
EXPORTED void kstem_sqlite_set_dictionary(const char *given) { path = given; }

static kstem_status open_built_in(kstem_dictionary **dictionary, kstem_error *error) {
    return kstem_open_file(path, dictionary, error);
}
#endif

kstem_status built_in_dictionary(const kstem_dictionary **dictionary, kstem_error *error) {
    static kstem_dictionary *opened;
    sqlite3_mutex *mutex = sqlite3_mutex_alloc(SQLITE_MUTEX_STATIC_VFS2); /* the one that SQLite leaves to extensions */
    sqlite3_mutex_enter(mutex);
    kstem_status status = opened ? KSTEM_OK : open_built_in(&opened, error);
    *dictionary = opened;
    sqlite3_mutex_leave(mutex);
    return status;
}
