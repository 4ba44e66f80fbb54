// SPDX-License-Identifier: GPL-2.0-only
/* Prints a table of the wires, and then a note on each thing that the table cannot show. */

#include "connectors.h"
#include "sheet.h"

#define NOTE_WIDTH	78
#define LABEL_WIDTH	18
/* The panels need 0.8 VDD for a high input, which a 3.3 V pin gives up to this VDD. */
#define DIRECT_MAX_UV	3600000

struct sheet {
	const struct wiring *wiring;
	const struct header *header;
	const struct kyo_panel_settings *settings;
	const struct connector *connector;	/* NULL for a generic panel */
	bool shifted;				/* the signals need a level shifter */
	u64 bus;				/* the pins of the panel's bus */
};

static void print_note(const char *label, const char *note)
{
	char *rest = text("%s", note), *word;
	int column = printf("\n%s:", label) - 1;

	while ((word = strsep(&rest, " "))) {
		if (column + 1 + (int)strlen(word) > NOTE_WIDTH)
			column = printf("\n%s", word) - 1;
		else
			column += printf(" %s", word);
	}
	putchar('\n');
}

static void print_row(const struct sheet *s, const char *signal, const char *pin,
		      const char *number, const char *panel, const char *through)
{
	char *row = text("  %-*s%-9s%s%s%s", LABEL_WIDTH, signal, pin,
			 s->header->numbers ? text("%-12s", number) : "",
			 s->connector ? text("%-11s", panel) : "", through);
	size_t length = strlen(row);

	while (row[length - 1] == ' ')
		length--;
	printf("%.*s\n", (int)length, row);
}

static const char *through(const struct sheet *s, const struct wire *wire)
{
	bool to_panel = wire < s->wiring->wires + s->wiring->panel_count;

	if (wire->through)
		return wire->through;

	return s->shifted && to_panel ? "the level shifter" : "";
}

static void print_table(const struct sheet *s)
{
	const struct wiring *w = s->wiring;
	const struct wire *wire;

	print_row(s, "Signal", "Board", "Header pin", "Panel pin", "Through");
	for (wire = w->wires; wire < w->wires + w->count; wire++)
		print_row(s, wire->signal, s->header->name(wire->pin),
			  s->header->numbers ? text("%u", s->header->numbers[wire->pin]) : "",
			  s->connector ? connector_pins(s->connector, wire->signal) : "",
			  through(s, wire));
}

static bool is_wired(const struct wiring *w, const char *signal)
{
	int i;

	for (i = 0; i < w->count; i++)
		if (!strcmp(w->wires[i].signal, signal))
			return true;

	return false;
}

/* A Kyocera TFT's static inputs must not float if no GPIO drives them. */
static void print_ties(const struct sheet *s)
{
	static const char * const names[KYO_NUM_SCAN_PINS] = { "R/L", "U/D", "V/Q" };
	struct words ties = { };
	int i;

	if (!s->connector || s->settings->desc->stn)
		return;

	for (i = 0; i < KYO_NUM_SCAN_PINS; i++)
		if (!is_wired(s->wiring, names[i]))
			words_add(&ties, text("Tie %s (panel pin %s) to %s.", names[i],
					      connector_pins(s->connector, names[i]),
					      s->settings->scan_high[i] ? "the switched VDD" :
									  "ground"));
	if (ties.count)
		print_note("Fixed inputs", words_join(&ties, " "));
}

static void print_grounds(const struct sheet *s)
{
	const char *pins = "of the panel's ground pins";

	if (s->connector)
		pins = text("of the panel's %s pins (%s)", s->connector->ground,
			    connector_pins(s->connector, s->connector->ground));

	print_note("Ground", text("Join all %s to the header's ground pins (%s), with several short wires.",
				  pins, s->header->grounds));
}

static void print_supplies(const struct sheet *s)
{
	u32 uv = s->settings->vdd_uv ?: s->settings->supply->uv.min;
	unsigned int ma = s->connector ? s->connector->vdd_ma : 0;
	const char *from = text("the header's %s", s->shifted ? s->header->supply_5v :
								s->header->supply_3v3);

	if (uv != 3300000 && uv != 5000000)
		from = "a regulator of its own";
	else if (ma > s->header->supply_ma)
		from = text("a regulator of its own, since the header gives only %u mA",
			    s->header->supply_ma);

	print_note("Supplies", text("VDD is %g V%s. Its GPIO only enables a load switch; feed that switch from %s. Give the inverter a supply of its own, with its ground joined to the board's.",
				    uv / 1e6, ma ? text(" at up to %u mA", ma) : "", from));
}

static void print_pin_one(const struct sheet *s)
{
	const char *panel = "Take the panel's pin numbers from its datasheet.";

	/* Assumption: the panel joins its ground pins. They are not symmetric on any connector. */
	if (s->connector)
		panel = text("The outline drawing in the datasheet shows the panel's pin 1, but a flat cable or an adapter can reverse the order. So before the first power, check at your end of the cable that the pins that you count as %s are joined to each other.",
			     connector_pins(s->connector, s->connector->ground));

	print_note("Pin 1", text("%s %s", s->header->pin_one, panel));
}

/* Returns @pins in the form that a Pi's gpio= line takes, such as "4-8,14". */
static const char *pin_ranges(u64 pins)
{
	struct words ranges = { };
	int first, last;

	for_each_pin(first, pins & ~(pins << 1)) {
		for (last = first; pins & pin_bit(last + 1);)
			last++;
		words_add(&ranges, first == last ? text("%d", first) : text("%d-%d", first, last));
	}

	return words_join(&ranges, ",");
}

static const char *buffer_name(const struct sheet *s)
{
	return s->shifted ? "the level shifter" :
			    "a 74LVC244A buffer that runs from the switched VDD";
}

static void print_high_pins(const struct sheet *s, const char *config)
{
	u64 pins = s->bus & s->header->high;

	if (!pins)
		return;

	print_note("High from reset", text("%s would feed the unpowered panel until the driver loads. To prevent that, run the signals through %s. To shorten that time, add to %s:",
					   pin_names(s->header, pins), buffer_name(s), config));
	printf("    gpio=%s=op,dl\n", pin_ranges(pins));
	if (pins & s->header->console)
		puts("    enable_uart=0");
}

static void print_straps(const struct sheet *s)
{
	u64 pins = s->bus & s->header->straps;

	if (pins)
		print_note("Boot straps", text("At reset the SoC reads its boot order from %s, and an unpowered panel can pull them down. Run the signals through %s, and put no resistor on the board's side of it.",
					       pin_names(s->header, pins), buffer_name(s)));
}

void sheet_print(const struct wiring *w, const struct kyo_panel_settings *settings,
		 const char *config)
{
	struct sheet s = {
		w, w->header, settings, connector_of(settings->desc),
		settings->vdd_uv > DIRECT_MAX_UV,
	};
	const struct wire *wire;

	for (wire = w->wires; wire < w->wires + w->count; wire++)
		if (!wire->control && !wire->input)
			s.bus |= pin_bit(wire->pin);

	print_table(&s);
	/* The emulated board has no header to wire. */
	if (!s.header->grounds)
		return;

	print_ties(&s);
	print_grounds(&s);
	print_supplies(&s);
	print_pin_one(&s);
	if (s.shifted)
		print_note("Level shifter", "The board's 3.3 V is too low for this panel's inputs. Run each signal that the table marks through 74AHCT244 buffers, and power those from the switched VDD.");
	print_high_pins(&s, config ?: "config.txt");
	print_straps(&s);
	puts("\ncircuits.md in the manual has each circuit that is named here.");
}
