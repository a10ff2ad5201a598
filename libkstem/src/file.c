/* kstem_open_file: all that the library asks of the operating system. */
#define _DEFAULT_SOURCE
#include "container.h"

#ifndef __wasm__
#include <errno.h>
#include <fcntl.h>

#ifdef _WIN32
#include <stdio.h>

#define release_file free_bytes

static FILE *open_utf8_path(const char *path) {
    /* Declared here, since windows.h takes many of the kernel's names for itself. */
    __declspec(dllimport) int __stdcall MultiByteToWideChar(unsigned, unsigned long, const char *, int, wchar_t *, int);
    enum { UTF8_CODE_PAGE = 65001, LONGEST_PATH = 4096 };
    wchar_t wide[LONGEST_PATH];
    if (MultiByteToWideChar(UTF8_CODE_PAGE, 0, path, -1, wide, LONGEST_PATH)) return _wfopen(wide, L"rb");
    return errno = ENAMETOOLONG, NULL;
}

/* It is read, as Windows lets nobody replace a file that is mapped. Returns 0 or an errno. */
static int load_file(const char *path, void **bytes, size_t *size) {
    FILE *file = open_utf8_path(path);
    if (!file) return errno;
    long length = fseek(file, 0, SEEK_END) ? -1 : ftell(file);
    int cause = length < 0 || fseek(file, 0, SEEK_SET) ? errno : 0;
    if (!cause && length && !(*bytes = malloc(length))) cause = ENOMEM;
    if (*bytes) *size = fread(*bytes, 1, length, file);
    fclose(file);
    return cause;
}
#else
#include <sys/mman.h>
#include <unistd.h>

static void release_file(void *bytes, size_t size) { munmap(bytes, size); }

/* Returns 0 or an errno. */
static int load_file(const char *path, void **bytes, size_t *size) {
    int file = open(path, O_RDONLY | O_CLOEXEC | O_NONBLOCK); /* so that a pipe is refused, not waited for */
    if (file < 0) return errno;
    /* Not fstat, which would tie the wheel to glibc 2.33. The read fails for a folder. */
    char first;
    off_t length = read(file, &first, 1) < 0 ? -1 : lseek(file, 0, SEEK_END);
    int cause = length < 0 ? errno : 0;
    if (length > 0) {
        void *mapped = mmap(NULL, (size_t)length, PROT_READ, MAP_SHARED, file, 0);
        if (mapped == MAP_FAILED) cause = errno;
        else *bytes = mapped, *size = (size_t)length;
    }
    close(file);
    return cause;
}
#endif

kstem_status kstem_open_file(const char *path, kstem_dictionary **dictionary, kstem_error *error) {
    void *bytes = NULL;
    size_t size = 0;
    kstem_error found;
    *dictionary = NULL;
    int cause = load_file(path, &bytes, &size);
    if (cause)
        return report_error(error, cause == ENOMEM ? KSTEM_NO_MEMORY : KSTEM_UNREADABLE, "%s: cannot be read (%s)",
                            path, strerror(cause));
    if (kstem_open_buffer(bytes, size, dictionary, &found)) {
        if (bytes) release_file(bytes, size);
        return report_error(error, found.status, "%s: %s", path, found.message);
    }
    (*dictionary)->release = release_file;
    return KSTEM_OK;
}
#endif
