# SPDX-License-Identifier: GPL-2.0-only
# Builds the overlays into $(O). BUS=rgb666 picks the other wiring of a TFT.

O ?= ../build/dts
DTC ?= dtc

ifneq ($(filter-out rgb666,$(BUS)),)
$(error BUS is '$(BUS)', allowed: rgb666, or nothing for each board's usual wiring)
endif

all: $(patsubst %.dtso,$(O)/%.dtbo,$(wildcard *.dtso))

# These misjudge an overlay and its parameters; the tests check the merged tree.
quiet_checks := -Wno-graph_port -Wno-graph_endpoint -Wno-gpios_property

$(O)/%.dtbo: %.dtso $(wildcard include/*) $(O)/.bus-$(BUS)
	$(CPP) -nostdinc -undef -x assembler-with-cpp -DBUS_$(BUS) -o $(O)/.$*.dts $<
	$(DTC) -@ $(quiet_checks) -o $@ $(O)/.$*.dts

$(O)/.bus-$(BUS):
	mkdir -p $(O)
	rm -f $(O)/.bus-*
	touch $@

.PHONY: all
