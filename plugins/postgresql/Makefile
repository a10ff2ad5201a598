# make install [PG_CONFIG=...] [DICTIONARY=my.kstem]. See docs/postgresql.md.

HERE := $(dir $(abspath $(firstword $(MAKEFILE_LIST))))
ROOT := $(abspath $(HERE)../..)
PG_CONFIG ?= pg_config
# A Python that has kstem, to write the dictionary. Without one, the project makes its own.
KSTEM_PYTHON ?=

LIBRARY := $(wildcard $(ROOT)/libkstem/src/*.c)
INCLUDED := $(wildcard $(ROOT)/libkstem/*/*.h $(HERE)src/*.h)

VPATH = $(HERE)
MODULE_big = kstem
EXTENSION = kstem
DATA = kstem--0.3.sql
OBJS = $(patsubst $(HERE)src/%.c,build/%.o,$(wildcard $(HERE)src/*.c)) \
	$(patsubst $(ROOT)/libkstem/src/%.c,build/libkstem/%.o,$(LIBRARY))
PG_CPPFLAGS = -I$(ROOT)/libkstem/include -idirafter build -idirafter $(HERE)build
PG_CFLAGS = -Wno-declaration-after-statement
EXTRA_CLEAN = build
override with_llvm = no

PGXS := $(shell $(PG_CONFIG) --pgxs)
include $(PGXS)

# conda-forge's PGXS names a compiler, and its headers an xlocale.h, that only its own builders have.
ifeq ($(shell command -v $(firstword $(CC))),)
CC = cc
override CFLAGS = -O2 -Wall -fPIC -fno-strict-aliasing -fwrapv
endif

build/xlocale.h:
	mkdir -p build && echo '#include <locale.h>' > $@

# Changes with the server, so that objects for one are never linked for another.
build/server: FORCE
	@mkdir -p build && $(PG_CONFIG) --version --includedir-server > $@.new
	@cmp -s $@.new $@ && rm $@.new || mv $@.new $@

build/%.o: $(HERE)src/%.c $(INCLUDED) build/server build/xlocale.h
	$(CC) $(CFLAGS) $(CPPFLAGS) -c $< -o $@

build/libkstem/%.o: $(ROOT)/libkstem/src/%.c $(INCLUDED)
	@mkdir -p $(@D)
	$(CC) -O3 -fPIC -fvisibility=hidden -I$(ROOT)/libkstem/include -c $< -o $@

RUN_PYTHON = cd $(ROOT) && $(or $(KSTEM_PYTHON),.venv/bin/python)
DICTIONARIES = $(DESTDIR)$(datadir)/kstem

all: build/newest

build/newest: FORCE
	$(if $(KSTEM_PYTHON),,MAKEFLAGS= make -s -C $(ROOT) .venv/.installed)
	mkdir -p build
	$(RUN_PYTHON) -m kstem compile --search-only -o $(CURDIR)/build/search.kstem \
		$(if $(DICTIONARY),--compiled $(abspath $(DICTIONARY)))
	$(RUN_PYTHON) -c 'import sys, kstem; print(kstem.Stemmer(compiled=sys.argv[1] or None).fingerprint)' \
		'$(abspath $(DICTIONARY))' > $(CURDIR)/$@

# Earlier dictionaries stay, as databases name them. Files arrive by renaming, as servers have them mapped.
install: install-dictionary

install-dictionary: build/newest
	$(MKDIR_P) '$(DICTIONARIES)'
	$(INSTALL_DATA) build/search.kstem '$(DICTIONARIES)/arriving'
	mv '$(DICTIONARIES)/arriving' '$(DICTIONARIES)'/$$(cat build/newest).kstem
	$(INSTALL_DATA) build/newest '$(DICTIONARIES)/arriving'
	mv '$(DICTIONARIES)/arriving' '$(DICTIONARIES)/newest'

.PHONY: FORCE install-dictionary
