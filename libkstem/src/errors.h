/* Failures as a host sees them. */
#ifndef KSTEM_ERRORS_H
#define KSTEM_ERRORS_H

#include "buffer.h"
#include "kstem.h"

/* Fill `error`, if there is one, and return `status`. Each %s in `format` takes a string; there is no other field. */
kstem_status report_error(kstem_error *error, kstem_status status, const char *format, ...);

/* The same for what the kernel returns. NO_FAILURE is KSTEM_OK. */
kstem_status report_failure(kstem_error *error, enum Failure failure);

#endif
