/* Where a long text is cut. The twin of _text/stretches.py. */
#ifndef KSTEM_STRETCHES_H
#define KSTEM_STRETCHES_H

#include "format.h"

/* In characters. A stretch is read with a margin on each side, which is more than any token depends on. */
enum { STRETCH_LENGTH = 100000, STRETCH_MARGIN = 1024 };

/* The length of the first stretch of a text. */
size_t end_of_stretch(const uint32_t *text, size_t length);

#endif
