# SPDX-License-Identifier: GPL-2.0-only
# Builds a folder's programs into $(O). The folder's Makefile sets:
#   programs   each is kyocera-NAME, from NAME.c; or one alone, from main.c
#   borrowed   the source files that it needs from tools/common and drivers/core
#   libraries  the pkg-config names of its libraries
#   links      optional: linker flags for libraries that pkg-config does not know
#   packages   the Debian packages to suggest if a library is missing
#
# A change of the compiler or of any flag rebuilds everything. The top Makefile may set:
#   NAMED=1     the user named a compiler or flags, which the file $(O)/named then remembers
#   AS_BUILT=1  accept what another compiler or other flags have built, and never add to it

top := ../..
O ?= $(top)/build/$(notdir $(CURDIR))
VERSION := $(shell sed -n '1s/.*(\(.*\)).*/\1/p' $(top)/debian/changelog)
ifeq ($(origin CC),default)
CC := $(CROSS_COMPILE)gcc
endif
PKG_CONFIG ?= $(CROSS_COMPILE)pkg-config
CFLAGS ?= -O2 -g

pkg_config = $(if $(libraries),$(shell $(PKG_CONFIG) $(1) $(libraries) 2>/dev/null))
comma := ,
hash := \#
quoted = '$(subst ','\'',$(1))'

binaries := $(programs:%=$(O)/kyocera-%)
mains := $(wildcard $(programs:%=%.c))
sources := $(wildcard *.c) fail.c $(borrowed)
objects := $(patsubst %.c,$(O)/%.o,$(filter-out $(mains),$(sources)))
flags := -std=gnu11 -Wall -Wextra -Wno-unused-parameter -Wno-missing-field-initializers \
	-Wmissing-prototypes -D_GNU_SOURCE -D_FILE_OFFSET_BITS=64 -DVERSION='"$(VERSION)"' \
	-I$(top)/drivers -I$(top)/tools/common $(call pkg_config,--cflags)
compile := $(CC) $(flags) $(CPPFLAGS) $(CFLAGS)
link := $(CC) $(CFLAGS) $(LDFLAGS)
link_libraries := $(links) $(call pkg_config,--libs)

# One name can stand for different compilers. The compiler's own account gives its version, its
# target and its search paths, whether they come from a wrapper or from the environment.
compiler := $(shell LC_ALL=C $(CC) -v -E -xc /dev/null 2>&1 | cksum)
commands := $(strip $(compile); $(link) $(link_libraries); $(compiler))
record := $(O)/commands
ifneq ($(commands),$(shell cat $(record) 2>/dev/null))
changed := yes
endif

# Test for libfdt by linking. Debian 12 has no pkg-config file for it, and a cross compiler
# finds the build machine's header even if the target's library is missing.
have_libfdt = echo 'int main(void) { return fdt_check_header(""); }' | \
	$(link) $(CPPFLAGS) -include libfdt.h -xc - -lfdt -o /dev/null 2>/dev/null
# This sets the shell's variable "lacking" to what is missing, with a comma before each name.
find_lacking = lacking=; \
	$(CC) --version >/dev/null 2>&1 || lacking=", "$(call quoted,the compiler $(CC)); \
	$(if $(libraries),if $(PKG_CONFIG) --version >/dev/null 2>&1; then \
		for name in $(libraries); do \
			$(PKG_CONFIG) --exists "$$name" || lacking="$$lacking$(comma) $$name"; \
		done; \
	else \
		lacking="$$lacking$(comma) "$(call quoted,$(PKG_CONFIG)); \
	fi;) \
	$(if $(filter -lfdt,$(links)),$(have_libfdt) || lacking="$$lacking$(comma) libfdt";) :
names := $(subst $() kyocera-, and kyocera-,$(notdir $(binaries)))
complaint = cannot build $(names) without $${lacking$(hash), }. On Debian, install $(packages).

vpath %.c $(top)/tools/common $(top)/drivers/core

all: $(binaries)

ifneq ($(and $(AS_BUILT),$(changed),$(wildcard $(record))),)
refusal = { echo "$(O) was built with another compiler or other flags, and is not up to date." \
	"Give make those variables again, or run 'make clean'." >&2; exit 1; }
compile = $(refusal); :
link = $(refusal); :
find_lacking = lacking=$$(cat $(O)/lacking 2>/dev/null)
else ifdef changed
.PHONY: $(record)
endif

# Deleting comes first, so that an interrupted build leaves nothing of the earlier one.
$(record):
	@rm -f $(binaries) $(O)/*.o $(O)/*.d $(O)/lacking $(O)/named
	@mkdir -p $(O)
	@printf '%s\n' $(call quoted,$(commands)) >$@

$(binaries): $(O)/kyocera-%: $(if $(mains),$(O)/%.o) $(objects)
	$(link) -o $@ $^ $(link_libraries)
	$(if $(NAMED),@touch $(O)/named)

$(O)/%.o: %.c $(record) | libraries
	$(compile) -MMD -MP -c -o $@ $<

libraries:
	@$(find_lacking); [ -z "$$lacking" ] || \
		{ echo "'make $(notdir $(CURDIR))' $(complaint)" >&2; exit 1; }

# Programs that another compiler built must not stay behind in place of those that are left out.
left-out: $(record)
	@$(find_lacking); echo "$$lacking" >$(O)/lacking; \
		echo "Left out: 'make $(notdir $(CURDIR))' $(complaint)"

sparse: $(sources)
	for file in $^; do cgcc -no-compile -Wsparse-error $(flags) $$file || exit; done

.PHONY: all libraries left-out sparse
# The empty rule lets make go on if an old .d file names a source file that has since moved.
-include $(wildcard $(O)/*.d)
%.c: ;
