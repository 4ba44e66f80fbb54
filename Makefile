# SPDX-License-Identifier: GPL-2.0-only
# The commands for people. Kbuild reads the file Kbuild, and not this one.

KDIR ?= /lib/modules/$(shell uname -r)/build
PREFIX ?= /usr/local
O ?= build
# Debian's own, which has the packaged libraries.
PYTHON ?= /usr/bin/python3

release = $(shell sed -n 's/.*UTS_RELEASE "\(.*\)"/\1/p' $(KDIR)/include/generated/utsrelease.h)
module_dir = $(DESTDIR)/lib/modules/$(release)/updates
bin_dir = $(DESTDIR)$(PREFIX)/bin
share_dir = $(DESTDIR)$(PREFIX)/share
man_dir = $(share_dir)/man/man1
modules := panel-kyocera.ko kyocera-stn-dpi.ko
programs := kyocera-pattern kyocera-overlay kyocera-report kyocera-setup kyocera-capture
completion = $(share_dir)/bash-completion/completions/kyocera-pattern
rule = $(DESTDIR)$(PREFIX)/lib/udev/rules.d/90-kyocera-panels.rules
unit_dir = $(DESTDIR)$(PREFIX)/lib/systemd/system
units = $(unit_dir)/kyocera-contrast.service $(unit_dir)/kyocera-hours.service
xorg = $(share_dir)/X11/xorg.conf.d/20-kyocera-stn.conf
# A module must be built with the kernel's kind of compiler and linker.
built_with = $(shell grep -s '^CONFIG_$(1)=y' $(KDIR)/include/config/auto.conf)
toolchain = $(if $(LLVM)$(filter-out default,$(origin CC)),,$(if $(call built_with,CC_IS_CLANG), \
	$(if $(call built_with,LD_IS_LLD),LLVM=1,CC=clang)))
export KYOCERA_LINUX := $(LINUX)
harness = PYTHONPATH=tests/harness:tests/tools $(PYTHON) -B
# Guests spend some of their time asleep, so there are more of them than cores.
pytest = $(harness) -m pytest -c tests/pytest.ini -n $$(($$(nproc) + 1)) \
	$(if $(LINUX),,tests/unit) tests/system

tool_variables := CROSS_COMPILE CC CPPFLAGS CFLAGS LDFLAGS PKG_CONFIG PKG_CONFIG_PATH \
	PKG_CONFIG_LIBDIR PKG_CONFIG_SYSROOT_DIR
# $(shell) does not hand on the command line's variables.
given := $(foreach name,$(tool_variables), \
	$(if $(filter command,$(origin $(name))),'$(name)=$(subst ','\'',$($(name)))'))
named := $(if $(filter command environment,$(foreach name,$(tool_variables),$(origin $(name)))),1)
# If a build named its compiler or flags and an install names none, the install takes the programs
# as they were built. Otherwise it would follow a cross build by shipping native programs.
only_installs := $(if $(filter-out install%,$(or $(MAKECMDGOALS),all)),,1)
as_built := $(if $(named),,$(and $(wildcard $(O)/*/named),$(only_installs)))

folder_pattern := tests/pattern
folder_setup := tools/setup
folder_capture := tools/capture
programs_of = -C $(folder_$(1)) O=$(abspath $(O))/$(1) NAMED=$(named) AS_BUILT=$(as_built)

# Plain "make" leaves out a part whose tools are missing.
has = $(if $(shell $(1) >/dev/null 2>&1 && echo yes),$(2))
links = $(call has,$(MAKE) $(call programs_of,$(1)) $(given) libraries,$(1))
parts := modules $(call links,pattern) $(call has,command -v dtc,overlays) \
	$(call links,setup) $(call links,capture)
# "tools" and "install-overlays" take these in, but do not fail for want of their libraries.
if_setup := $(filter setup,$(parts))
if_capture := $(filter capture,$(parts))
no_dtc := 'make overlays' cannot build the overlays without dtc. On Debian, install \
	device-tree-compiler.
# This is the last step of a target, so that it is the last thing on the screen.
name_left_out = $(foreach part,$(filter-out $(parts),$(1)),$(if $(folder_$(part)), \
	$(MAKE) -s --no-print-directory $(call programs_of,$(part)) left-out, \
	echo "Left out: $(no_dtc)") &&) :

all: $(parts)
	+@$(call name_left_out,pattern overlays setup capture)

modules: have-kernel
	$(MAKE) -C $(KDIR) M=$(CURDIR) $(toolchain) modules

have-kernel:
	@test -f $(KDIR)/include/generated/utsrelease.h || { echo "No kernel headers in $(KDIR):" \
		"$$(packaging/headers-advice), or set KDIR" >&2; exit 1; }

tools: pattern overlays $(if_setup) $(if_capture)
	+@$(call name_left_out,setup capture)

pattern capture setup:
	$(MAKE) $(call programs_of,$@)

overlays:
	@command -v dtc >/dev/null || { echo "$(no_dtc)" >&2; exit 1; }
	$(MAKE) -C dts O=$(abspath $(O))/dts

install: $(addprefix install-,$(parts))
	+@$(call name_left_out,pattern overlays capture $(if $(filter overlays,$(parts)),,setup))

install-modules: modules
	install -D -m 644 -t $(module_dir) $(addprefix drivers/,$(modules))
	$(if $(DESTDIR),,depmod -a $(release))

install-tools: install-pattern install-overlays $(if_capture:%=install-%)
	+@$(call name_left_out,capture)

install-pattern: pattern
	install -D -t $(bin_dir) $(O)/pattern/kyocera-pattern packaging/kyocera-report
	install -D -m 644 -t $(man_dir) tests/pattern/kyocera-pattern.1 packaging/kyocera-report.1
	install -D -m 644 tests/pattern/completion.bash $(completion)
	install -D -m 644 packaging/$(notdir $(rule)) $(rule)
	install -D -m 644 packaging/$(notdir $(xorg)) $(xorg)
	install -D -m 644 -t $(unit_dir) $(addprefix packaging/,$(notdir $(units)))
	sed -i 's|@BINDIR@|$(PREFIX)/bin|' $(units)

install-capture: capture
	install -D -t $(bin_dir) $(O)/capture/kyocera-capture
	install -D -m 644 -t $(man_dir) tools/capture/kyocera-capture.1

install-setup: setup
	install -D -t $(bin_dir) $(O)/setup/kyocera-setup $(O)/setup/kyocera-overlay
	install -D -m 644 -t $(man_dir) tools/setup/*.1

install-overlays: overlays $(if_setup:%=install-%)
	install -D -m 644 -t $(share_dir)/kyocera-panels/overlays $(O)/dts/*.dtbo
	+@$(call name_left_out,setup)

uninstall: have-kernel
	rm -f $(addprefix $(module_dir)/,$(modules)) $(completion) $(rule) $(units) $(xorg)
	rm -f $(programs:%=$(bin_dir)/%) $(programs:%=$(man_dir)/%.1)
	rm -rf $(share_dir)/kyocera-panels
	$(if $(DESTDIR),,depmod -a $(release))

clean:
	rm -rf $(O) .tmp_* .*.cmd .module-common.o Module.symvers modules.order
	for folder in drivers drivers/*/ drivers/stn/*/; do (cd $$folder && \
		rm -f *.o *.ko *.mod *.mod.c .*.cmd .*.d modules.order); done

deb:
	@tests/setup deb
	@$(harness) -m board.packages

demo:
	@tests/setup demo
	@$(harness) -m demo $(if $(BOARD),--board '$(BOARD)') $(if $(PANEL),--panel '$(PANEL)') \
		$(if $(PATTERN),--pattern '$(PATTERN)')

test:
	@tests/setup $(if $(T),test-all,test)
	$(if $(T),,@$(harness) -m board.kernels main)
	@$(pytest) $(if $(T),-k '$(T)',-m 'not slow')

# What CI adds to "make test": a build and a boot on the other supported kernels, and the packages.
test-ci:
	@tests/setup test-ci
	@$(harness) -m board.kernels stock-6.1 7.2
	@$(pytest) -m ci --dist loadgroup

# All that "make test" leaves out. Tests are handed out one at a time, or one worker would get all
# the long ones.
test-slow:
	@tests/setup test-all
	@$(harness) -m board.kernels
	@$(pytest) -m slow --dist loadgroup

test-all:
	@$(MAKE) --no-print-directory test
	@$(MAKE) --no-print-directory test-slow

soak:
	@tests/setup test
	@$(harness) -m soak --operations $(or $(OPS),10000) --seed $(or $(SEED),1)

bench:
	@tests/setup test-all
	@$(harness) -m bench $(T)

weston:
	@tests/setup demo
	@$(harness) -m demo.weston

.PHONY: all modules have-kernel tools pattern capture setup overlays install install-modules \
	install-tools install-pattern install-capture install-setup install-overlays uninstall clean \
	deb demo test test-ci test-slow test-all soak bench weston
