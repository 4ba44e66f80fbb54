# SPDX-License-Identifier: GPL-2.0-only
# Builds kyocera-pattern into $(O).

top := ../..
O ?= $(top)/build/pattern
VERSION := $(shell sed -n '1s/.*(\(.*\)).*/\1/p' $(top)/debian/changelog)
ifeq ($(origin CC),default)
CC := $(CROSS_COMPILE)gcc
endif
PKG_CONFIG ?= $(CROSS_COMPILE)pkg-config
CFLAGS ?= -O2 -g

libraries := 'libdrm >= 2.4.114' libpng json-c
sources := $(wildcard *.c) describe.c panels.c timing.c
objects := $(sources:%.c=$(O)/%.o)
flags = -std=gnu11 -Wall -Wextra -Wno-unused-parameter -Wno-missing-field-initializers \
	-Wmissing-prototypes -D_GNU_SOURCE -D_FILE_OFFSET_BITS=64 -DVERSION='"$(VERSION)"' \
	-I$(top)/drivers $(shell $(PKG_CONFIG) --cflags $(libraries))

vpath %.c $(top)/drivers/core

$(O)/kyocera-pattern: $(objects)
	$(CC) $(CFLAGS) $(LDFLAGS) -o $@ $^ $(shell $(PKG_CONFIG) --libs $(libraries))

$(O)/%.o: %.c | libraries
	@mkdir -p $(O)
	$(CC) $(flags) $(CPPFLAGS) $(CFLAGS) -MMD -MP -c -o $@ $<

libraries:
	@$(PKG_CONFIG) --exists $(libraries) || { echo "kyocera-pattern needs $(libraries):" \
		"on Debian, install pkgconf libdrm-dev libpng-dev libjson-c-dev" >&2; exit 1; }

sparse: $(sources)
	cgcc -no-compile -Wsparse-error $(flags) $^

.PHONY: libraries sparse
-include $(objects:.o=.d)
