# The C library. Building it needs a C compiler and nothing else.
LIBKSTEM_CFLAGS ?= -O3
LIBKSTEM_FLAGS = -std=gnu11 -Wall -fPIC -fvisibility=hidden -Ilibkstem/include $(LIBKSTEM_CFLAGS)
LIBKSTEM_SOURCES := $(wildcard libkstem/src/*.c)
LIBKSTEM_HEADERS := $(wildcard libkstem/include/*.h libkstem/src/*.h)
LIBKSTEM_OBJECTS := $(LIBKSTEM_SOURCES:libkstem/src/%.c=build/libkstem/%.o)
IS_MACOS := $(filter Darwin,$(shell uname -s))

.PHONY: libkstem test-libkstem fuzz-libkstem

libkstem: dist/libkstem.so dist/libkstem.a dist/kstem.h

test-libkstem: libkstem $(VENV)/.extra-test
	$(BIN)/python -m pytest -q -m libkstem tests/libkstem

build/libkstem/%.o: libkstem/src/%.c $(LIBKSTEM_HEADERS)
	@mkdir -p $(@D)
	$(CC) $(LIBKSTEM_FLAGS) -DKSTEM_EXPORT -c $< -o $@

dist/libkstem.so: $(LIBKSTEM_OBJECTS)
	@mkdir -p $(@D)
	$(CC) -shared $(if $(IS_MACOS),,-Xlinker -soname=libkstem.so) $(LDFLAGS) $^ -o $@

# One object in which the kernel's own names are local, so that they cannot clash with a host's.
# The linker of macOS does that by itself.
dist/libkstem.a: $(LIBKSTEM_OBJECTS)
	@mkdir -p $(@D)
	$(CC) -r -nostdlib $^ -o build/libkstem.o
	$(if $(IS_MACOS),,objcopy --localize-hidden build/libkstem.o)
	rm -f $@ && $(AR) rcs $@ build/libkstem.o

dist/kstem.h: libkstem/include/kstem.h
	@mkdir -p $(@D)
	cp $< $@

FUZZ_ROUNDS ?= 1000
FUZZ_SANITIZERS ?= address,undefined

fuzz-libkstem: $(INSTALLED)
	@mkdir -p build
	$(CC) -std=gnu11 -O1 -g -pthread -fsanitize=$(FUZZ_SANITIZERS) -fno-sanitize-recover=all -Ilibkstem/include -Ilibkstem/src \
		-Wl,--wrap=malloc,--wrap=calloc,--wrap=realloc libkstem/fuzz.c $(LIBKSTEM_SOURCES) -o build/fuzz-libkstem
	build/fuzz-libkstem kstem/_data/korean.kstem $(FUZZ_ROUNDS)
