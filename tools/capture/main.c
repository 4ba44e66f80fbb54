// SPDX-License-Identifier: GPL-2.0-only
/* kyocera-capture: reads the command line and runs one verb. */

#include <getopt.h>
#include <stdlib.h>

#include "options.h"

#define LEAST_WIDTH	8
#define MOST_WIDTH	4096
#define MOST_VOLTS	6
#define MOST_WAIT_MS	1000
#define MOST_FRAME	1000000000

enum { OPT_VDD = 256, OPT_WAIT, OPT_FRAME, OPT_ACTIVE_LOW, OPT_BYTES };

static const struct option flags[] = {
	{ "alternate-bytes", no_argument, NULL, OPT_BYTES },
	{ "data-active-low", no_argument, NULL, OPT_ACTIVE_LOW },
	{ "frame", required_argument, NULL, OPT_FRAME },
	{ "help", no_argument, NULL, 'h' },
	{ "json", no_argument, NULL, 'j' },
	{ "least-wait", required_argument, NULL, OPT_WAIT },
	{ "line", required_argument, NULL, 'l' },
	{ "panel", required_argument, NULL, 'p' },
	{ "png", required_argument, NULL, 'o' },
	{ "sample-rate", required_argument, NULL, 'r' },
	{ "vdd", required_argument, NULL, OPT_VDD },
	{ "version", no_argument, NULL, 'V' },
	{ "width", required_argument, NULL, 'w' },
	{ }
};

static const char usage[] =
	"Usage: kyocera-capture check --panel PANEL [OPTION]... FILE\n"
	"       kyocera-capture picture --png OUTPUT [OPTION]... FILE\n"
	"       kyocera-capture identify [OPTION]... FILE\n"
	"Checks a logic analyser's capture of a panel's lines, shows its picture, or finds\n"
	"out what panel it is for. FILE is sigrok's .sr, VCD, or CSV.\n"
	"\n"
	"  -p, --panel PANEL        a part number, a .dtb, a .dtbo or a node's folder\n"
	"  -l, --line LINE=CHANNEL  assign channels to lines, as in CP=D5,LOAD=D6\n"
	"  -r, --sample-rate RATE   such as 100MHz, if the file does not record it\n"
	"      --vdd VOLTS          check: the panel's VDD, if its limits depend on it\n"
	"      --least-wait MS      check: require no longer wait between power steps\n"
	"  -o, --png OUTPUT         picture: the file to write\n"
	"      --frame N            picture: only frame N (from 1), not the mean of all\n"
	"      --data-active-low    picture: a high bit is a dark dot\n"
	"      --alternate-bytes    picture: the panel has kyo,alternate-bytes\n"
	"      --width PIXELS       identify: a TFT's width, if CK was not recorded\n"
	"  -j, --json               report as JSON\n"
	"  -h, --help\n"
	"  -V, --version\n"
	"\n"
	"Panels:\n";

static const struct {
	const char *name;
	enum status (*run)(struct options *options);
} verbs[] = {
	{ "check", verb_check }, { "identify", verb_identify }, { "picture", verb_picture },
};

struct json_object *report_begin(const struct options *o)
{
	struct json_object *report = need(json_object_new_object());
	struct json_object *lines = need(json_object_new_object());
	const struct capture *s = o->capture;
	enum line line;

	put_text(report, "file", s->path);
	put_hz(report, "sample_rate_hz", s->hz);
	json_object_object_add(report, "lines", lines);
	if (!o->json)
		printf("%s: %.4g million samples a second%s\nLines:", s->path, s->hz / 1e6,
		       s->tick_is_guess ? " or more (inferred; --sample-rate sets it)" : "");
	for (line = 0; line < NUM_LINES; line++) {
		const char *channel = channel_name(s, o->probes.bit[line]);

		if (channel)
			put_text(lines, line_name(o->probes.desc, line), channel);
		if (channel && !o->json)
			printf(" %s=%s", line_name(o->probes.desc, line), channel);
	}
	if (!o->json)
		putchar('\n');

	return report;
}

static double number(const char *flag, double least, double most)
{
	char *end;
	double value = strtod(optarg, &end);

	if (end == optarg || *end || !(value >= least && value <= most))
		die(STATUS_USAGE, "--%s is '%s', allowed: %.0f to %.0f", flag, optarg, least, most);

	return value;
}

static __noreturn void help(void)
{
	int i;

	fputs(usage, stdout);
	for (i = 0; i < KYO_NUM_MODELS; i++)
		printf("  %s\n", kyo_panels[i].part);
	exit(flushed(STATUS_OK));
}

/* Options that can be applied only once the file is open. */
struct early {
	char *pairs[NUM_LINES];
	unsigned int count;
	double hz;
};

static void parse_flag(struct options *o, struct early *e, int flag, const char *word)
{
	switch (flag) {
	case 'p':
		chosen_find(&o->panel, optarg);
		break;
	case 'l':
		while (optarg) {
			if (e->count == NUM_LINES)
				die(STATUS_USAGE, "--line names more than %d lines", NUM_LINES);
			e->pairs[e->count] = strsep(&optarg, ",");
			probes_expect(e->pairs[e->count++]);
		}
		break;
	case 'r':
		e->hz = rate_parse(optarg);
		if (!e->hz)
			die(STATUS_USAGE, "--sample-rate is '%s', allowed: 1 Hz to 1000 GHz, as in 24MHz",
			    optarg);
		break;
	case 'o':
		o->png = optarg;
		break;
	case 'w':
		o->width = number("width", LEAST_WIDTH, MOST_WIDTH);
		break;
	case 'j':
		o->json = true;
		break;
	case OPT_VDD:
		o->volts = number("vdd", 1, MOST_VOLTS);
		break;
	case OPT_WAIT:
		o->least_wait_ms = number("least-wait", 0, MOST_WAIT_MS);
		break;
	case OPT_FRAME:
		o->frame = number("frame", 1, MOST_FRAME);
		break;
	case OPT_ACTIVE_LOW:
		o->active_low = true;
		break;
	case OPT_BYTES:
		o->panel.alternate_bytes = true;
		break;
	case 'h':
		help();
	case 'V':
		puts("kyocera-capture " VERSION);
		exit(flushed(STATUS_OK));
	default:
		die_of_flag(flag, word);
	}
}

int main(int argc, char **argv)
{
	static struct options o = { .least_wait_ms = -1 };
	struct early early = { };
	unsigned int verb, i;
	int flag;

	/* json-c's default hash needs a random seed, and getting one blocks soon after boot. */
	json_global_set_string_hash(JSON_C_STR_HASH_PERLLIKE);
	while ((flag = getopt_long(argc, argv, ":hjl:o:p:r:V", flags, NULL)) != -1)
		parse_flag(&o, &early, flag, argv[optind - 1]);

	for (verb = 0; optind < argc && verb < ARRAY_SIZE(verbs); verb++)
		if (!strcmp(argv[optind], verbs[verb].name))
			break;
	if (argc - optind != 2 || verb == ARRAY_SIZE(verbs))
		die(STATUS_USAGE, "give check, identify or picture, and one file; see --help");

	o.capture = capture_open(argv[optind + 1], early.hz);
	o.probes.desc = o.panel.desc;
	for (i = 0; i < early.count; i++)
		probes_assign(&o.probes, o.capture, early.pairs[i]);
	/* Without --panel, channel names are ignored: they may be sigrok's default D0 to D7. */
	if (o.panel.desc)
		probes_match_names(&o.probes, o.capture);

	return flushed(verbs[verb].run(&o));
}
