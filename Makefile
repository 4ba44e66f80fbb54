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
modules := panel-kyocera.ko kyocera-stn-dpi.ko
programs := $(O)/pattern/kyocera-pattern dts/kyocera-overlay
manuals := tests/pattern/kyocera-pattern.1 dts/kyocera-overlay.1
completion = $(share_dir)/bash-completion/completions/kyocera-pattern
harness = PYTHONPATH=tests $(PYTHON) -B

# Without the program's libraries or dtc, plain "make" still gives the modules.
missing := $(shell $(or $(PKG_CONFIG),pkg-config) --exists libdrm libpng json-c 2>/dev/null && \
	command -v dtc >/dev/null || echo yes)
parts := modules $(if $(missing),,tools)

all: $(parts)
	$(if $(missing),@echo "Built the modules only; 'make tools' says what the rest needs.")

modules: have-kernel
	$(MAKE) -C $(KDIR) M=$(CURDIR) modules

have-kernel:
	@test -f $(KDIR)/include/generated/utsrelease.h || { echo "No kernel headers in $(KDIR):" \
		"install linux-headers-$$(uname -r), or set KDIR" >&2; exit 1; }

tools: pattern overlays

pattern:
	$(MAKE) -C tests/pattern O=$(abspath $(O))/pattern

overlays:
	@command -v dtc >/dev/null || { echo "No dtc: install device-tree-compiler" >&2; exit 1; }
	$(MAKE) -C dts O=$(abspath $(O))/dts

install: $(addprefix install-,$(parts))

install-modules: modules
	install -D -m 644 -t $(module_dir) $(addprefix drivers/,$(modules))
	$(if $(DESTDIR),,depmod -a $(release))

install-tools: tools
	install -D -t $(bin_dir) $(programs)
	install -D -m 644 -t $(share_dir)/man/man1 $(manuals)
	install -D -m 644 tests/pattern/completion.bash $(completion)
	install -D -m 644 -t $(share_dir)/kyocera-panels/overlays $(O)/dts/*.dtbo

uninstall: have-kernel
	rm -f $(addprefix $(module_dir)/,$(modules)) $(completion)
	rm -f $(addprefix $(bin_dir)/,$(notdir $(programs)))
	rm -f $(addprefix $(share_dir)/man/man1/,$(notdir $(manuals)))
	rm -rf $(share_dir)/kyocera-panels
	$(if $(DESTDIR),,depmod -a $(release))

clean:
	rm -rf $(O) .tmp_* .*.cmd .module-common.o Module.symvers modules.order
	cd drivers && rm -f *.o *.ko *.mod *.mod.c .*.cmd .*.d modules.order

deb:
	@tests/setup deb
	@$(harness) -m board.packages

demo:
	@tests/setup demo
	@$(harness) -m demo $(if $(PANEL),--panel '$(PANEL)') $(if $(PATTERN),--pattern '$(PATTERN)')

test:
	@tests/setup test
	$(if $(T),,@$(harness) -m board.kernels >/dev/null)
	@$(harness) -m pytest -c tests/pytest.ini tests $(if $(T),-k '$(T)')

soak:
	@tests/setup test
	@$(harness) -m board.soak --operations $(or $(OPS),10000) --seed $(or $(SEED),1)

bench:
	@tests/setup test
	@$(harness) -m bench

weston:
	@tests/setup test
	@$(harness) -m demo.weston

.PHONY: all modules have-kernel tools pattern overlays install install-modules install-tools \
	uninstall clean deb demo test soak bench weston
