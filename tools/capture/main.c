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

enum { OPT_VDD = 256, OPT_WAIT, OPT_FRAME, OPT_ACTIVE_LOW, OPT_BYTES, OPT_COMPLETE, OPT_NO_M };
/* What getopt_long() returns for a word that is no option. */
#define OPT_WORD	1

static const struct option flags[] = {
	{ "alternate-bytes", no_argument, NULL, OPT_BYTES },
	{ "complete", no_argument, NULL, OPT_COMPLETE },
	{ "data-active-low", no_argument, NULL, OPT_ACTIVE_LOW },
	{ "frame", required_argument, NULL, OPT_FRAME },
	{ "help", no_argument, NULL, 'h' },
	{ "json", no_argument, NULL, 'j' },
	{ "least-wait", required_argument, NULL, OPT_WAIT },
	{ "line", required_argument, NULL, 'l' },
	{ "no-m", no_argument, NULL, OPT_NO_M },
	{ "panel", required_argument, NULL, 'p' },
	{ "png", required_argument, NULL, 'o' },
	{ "sample-rate", required_argument, NULL, 'r' },
	{ "vdd", required_argument, NULL, OPT_VDD },
	{ "version", no_argument, NULL, 'V' },
	{ "width", required_argument, NULL, 'w' },
	{ }
};

static const char usage[] =
	"Usage: kyocera-capture check --panel PANEL [OPTION]... FILE...\n"
	"       kyocera-capture picture --png OUTPUT [OPTION]... FILE\n"
	"       kyocera-capture identify [OPTION]... FILE\n"
	"Checks a logic analyser's capture of a panel's lines, shows its picture, or finds\n"
	"out what panel it is for. FILE is sigrok's .sr, VCD, or CSV.\n"
	"\n"
	"  -p, --panel PANEL        a part number, a .dtb, a .dtbo or a node's folder\n"
	"  -l, --line LINE=CHANNEL  assign channels to lines, as in CP=D5,LOAD=D6\n"
	"  -r, --sample-rate RATE   such as 100MHz, if the file does not record it\n"
	"      --complete           check: pass only if the files together judge every rule\n"
	"      --no-m               check: the generic STN panel has no M input\n"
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

static void parse_flag(struct options *o, int flag, const char *word)
{
	struct file_flags *e = &o->files[o->num_files];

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
	case OPT_COMPLETE:
		o->complete = true;
		break;
	case OPT_NO_M:
		o->no_m = true;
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

/*
 * --line and --sample-rate hold for the files after them, until the same flag comes again before
 * another file. After the last file, they hold for all.
 */
void options_open(struct options *o, unsigned int file)
{
	const struct file_flags *last = &o->files[o->num_files], *lines = o->files, *at;
	double hz = 0;
	unsigned int i;

	for (at = o->files; at <= o->files + file; at++) {
		lines = at->count ? at : lines;
		hz = at->hz ?: hz;
	}

	o->capture = capture_open(o->files[file].path, last->hz ?: hz);
	o->probes = (struct probes) { o->panel.desc };
	for (i = 0; i < lines->count; i++)
		probes_assign(&o->probes, o->capture, lines->pairs[i]);
	for (i = 0; i < last->count; i++)
		probes_assign(&o->probes, o->capture, last->pairs[i]);
	/* Without --panel, channel names are ignored: they may be sigrok's default D0 to D7. */
	if (o->panel.desc)
		probes_match_names(&o->probes, o->capture);
}

/* The first word that is no option is the verb, and the others are files. */
static void take_word(struct options *o, const char **verb, const char *word)
{
	if (*verb)
		o->files[o->num_files++].path = word;
	else
		*verb = word;
}

int main(int argc, char **argv)
{
	static struct options o = { .least_wait_ms = -1 };
	const char *name = NULL;
	unsigned int verb;
	int flag;

	/* json-c's default hash needs a random seed, and getting one blocks soon after boot. */
	json_global_set_string_hash(JSON_C_STR_HASH_PERLLIKE);
	o.files = need(calloc(argc + 1, sizeof(*o.files)));
	while ((flag = getopt_long(argc, argv, "-:hjl:o:p:r:V", flags, NULL)) != -1) {
		if (flag == OPT_WORD)
			take_word(&o, &name, optarg);
		else
			parse_flag(&o, flag, argv[optind - 1]);
	}
	while (optind < argc)
		take_word(&o, &name, argv[optind++]);

	for (verb = 0; name && verb < ARRAY_SIZE(verbs); verb++)
		if (!strcmp(name, verbs[verb].name))
			break;
	if (!o.num_files || verb == ARRAY_SIZE(verbs))
		die(STATUS_USAGE, "give check, identify or picture, and one file; see --help");
	if (o.num_files > 1 && verbs[verb].run != verb_check)
		die(STATUS_USAGE, "%s takes one file, and %u are given", name, o.num_files);

	options_open(&o, 0);

	return flushed(verbs[verb].run(&o));
}
