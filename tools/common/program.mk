# SPDX-License-Identifier: GPL-2.0-only
# Builds a folder's programs into $(O). The folder's Makefile sets:
#   programs   each is kyocera-NAME, from NAME.c; or one alone, from main.c
#   borrowed   the source files that it needs from tools/common and drivers/core
#   libraries  the pkg-config names of its libraries
#   probe      optional: a command that succeeds if the libraries are installed
#   links      optional: linker flags for libraries that pkg-config does not know
#   packages   the Debian packages to suggest if a library is missing

top := ../..
O ?= $(top)/build/$(notdir $(CURDIR))
VERSION := $(shell sed -n '1s/.*(\(.*\)).*/\1/p' $(top)/debian/changelog)
ifeq ($(origin CC),default)
CC := $(CROSS_COMPILE)gcc
endif
PKG_CONFIG ?= $(CROSS_COMPILE)pkg-config
CFLAGS ?= -O2 -g

# Test for libfdt by linking. Debian 12 has no pkg-config file for it, and a cross compiler
# finds the build machine's header even if the target's library is missing.
have_libfdt = echo 'int main(void) { return fdt_check_header(""); }' | $(CC) $(CPPFLAGS) $(CFLAGS) \
	$(LDFLAGS) -include libfdt.h -xc - -lfdt -o /dev/null 2>/dev/null
probe ?= $(PKG_CONFIG) --exists $(libraries)
links += $(if $(libraries),$(shell $(PKG_CONFIG) --libs $(libraries)))
mains := $(wildcard $(programs:%=%.c))
sources := $(wildcard *.c) fail.c $(borrowed)
objects := $(patsubst %.c,$(O)/%.o,$(filter-out $(mains),$(sources)))
flags = -std=gnu11 -Wall -Wextra -Wno-unused-parameter -Wno-missing-field-initializers \
	-Wmissing-prototypes -D_GNU_SOURCE -D_FILE_OFFSET_BITS=64 -DVERSION='"$(VERSION)"' \
	-I$(top)/drivers -I$(top)/tools/common \
	$(if $(libraries),$(shell $(PKG_CONFIG) --cflags $(libraries)))

vpath %.c $(top)/tools/common $(top)/drivers/core

all: $(programs:%=$(O)/kyocera-%)

$(programs:%=$(O)/kyocera-%): $(O)/kyocera-%: $(if $(mains),$(O)/%.o) $(objects)
	$(CC) $(CFLAGS) $(LDFLAGS) -o $@ $^ $(links)

$(O)/%.o: %.c | libraries
	@mkdir -p $(O)
	$(CC) $(flags) $(CPPFLAGS) $(CFLAGS) -MMD -MP -c -o $@ $<

libraries:
	@$(probe) || { echo "kyocera-$(firstword $(programs)) needs $(or $(libraries),$(links)):" \
		"on Debian, install $(packages)" >&2; exit 1; }

sparse: $(sources)
	for file in $^; do cgcc -no-compile -Wsparse-error $(flags) $$file || exit; done

.PHONY: all libraries sparse
# The empty rule lets make go on if an old .d file names a source file that has since moved.
-include $(wildcard $(O)/*.d)
%.c: ;
