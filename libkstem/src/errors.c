#include "errors.h"

#include <stdarg.h>

#include "utf8.h"

const char *kstem_version(void) { return KSTEM_VERSION; }

/* Whole characters only, so that a message stays UTF-8 whatever it quotes and wherever it is cut. */
static size_t append_message(kstem_error *error, size_t used, const char *text, size_t length) {
    for (size_t at = 0; at < length && used + LONGEST_UTF8 < sizeof error->message;)
        used += write_utf8(read_utf8(text, length, &at), error->message + used);
    return used;
}

kstem_status report_error(kstem_error *error, kstem_status status, const char *format, ...) {
    if (!error) return status;
    va_list arguments;
    va_start(arguments, format);
    size_t used = 0;
    for (const char *field; (field = strstr(format, "%s")); format = field + 2) {
        const char *text = va_arg(arguments, const char *);
        used = append_message(error, append_message(error, used, format, field - format), text, strlen(text));
    }
    va_end(arguments);
    error->message[append_message(error, used, format, strlen(format))] = 0;
    return error->status = status;
}

kstem_status report_failure(kstem_error *error, enum Failure failure) {
    switch (failure) {
    case NO_FAILURE: return KSTEM_OK;
    case OUT_OF_MEMORY: return report_error(error, KSTEM_NO_MEMORY, "out of memory");
    case NEEDS_NEWER_ENGINE: return report_error(error, KSTEM_VERSION_MISMATCH, "it needs a newer kstem");
    default: return report_error(error, KSTEM_DAMAGED, "damaged: its tables do not fit together");
    }
}
