// SPDX-License-Identifier: GPL-2.0-only
/* kyocera-pattern: reads the command line and runs one action. */

#include <getopt.h>
#include <stdlib.h>
#include <strings.h>

#include "options.h"
#include "store.h"

#define MAX_DURATION_S	1000000
#define MAX_HOURS	1000000
#define INTERVAL_S	600

enum {
	OPT_PNG = 256, OPT_PANEL, OPT_FLIP, OPT_CHECK, OPT_TUNE, OPT_LOOK, OPT_INSPECT, OPT_SAVE,
	OPT_RESTORE, OPT_STATE_DIR, OPT_HOURS, OPT_SET_HOURS, OPT_KEEP_HOURS, OPT_INTERVAL,
	OPT_FACTORY, OPT_SERIAL, OPT_ASK
};

static const struct option flags[] = {
	{ "ask", no_argument, NULL, OPT_ASK },
	{ "check", no_argument, NULL, OPT_CHECK },
	{ "connector", required_argument, NULL, 'c' },
	{ "contrast", no_argument, NULL, OPT_TUNE },
	{ "device", required_argument, NULL, 'D' },
	{ "duration", required_argument, NULL, 'd' },
	{ "factory", no_argument, NULL, OPT_FACTORY },
	{ "flip", no_argument, NULL, OPT_FLIP },
	{ "format", required_argument, NULL, 'f' },
	{ "help", no_argument, NULL, 'h' },
	{ "hours", no_argument, NULL, OPT_HOURS },
	{ "inspect", no_argument, NULL, OPT_INSPECT },
	{ "interval", required_argument, NULL, OPT_INTERVAL },
	{ "json", no_argument, NULL, 'j' },
	{ "keep-hours", no_argument, NULL, OPT_KEEP_HOURS },
	{ "list", no_argument, NULL, 'l' },
	{ "look", no_argument, NULL, OPT_LOOK },
	{ "panel", required_argument, NULL, OPT_PANEL },
	{ "pattern", required_argument, NULL, 'p' },
	{ "png", required_argument, NULL, OPT_PNG },
	{ "restore", no_argument, NULL, OPT_RESTORE },
	{ "save", no_argument, NULL, OPT_SAVE },
	{ "serial", required_argument, NULL, OPT_SERIAL },
	{ "set-hours", required_argument, NULL, OPT_SET_HOURS },
	{ "state-dir", required_argument, NULL, OPT_STATE_DIR },
	{ "version", no_argument, NULL, 'V' },
	{ }
};

static const char usage[] =
	"Usage: kyocera-pattern [OPTION]... [PATTERN]\n"
	"Shows a test pattern on a Kyocera panel, until Enter or a signal.\n"
	"\n"
	"Other actions:\n"
	"  -l, --list             list the displays and the patterns\n"
	"      --flip             flip pages; report the rate and missed frames\n"
	"      --check            check the current mode and rate against the datasheet\n"
	"      --contrast         tune an STN's VCONT from the keyboard\n"
	"      --look             tune an STN's tone curve, threshold, inversion and mirroring\n"
	"      --save             save the contrast and the look for later boots;\n"
	"                         may be combined with --contrast or --look\n"
	"      --restore          apply the saved contrast and look\n"
	"      --inspect          guide the datasheet's visual inspection\n"
	"      --factory          test the mode, the real rate, the patterns and the health\n"
	"      --hours            report the tube's hours; with --save, also save them\n"
	"      --keep-hours       save the tube's hours at intervals, and at a signal\n"
	"      --set-hours HOURS  replace the tube's hours, with 0 for a new tube\n"
	"      --png FILE         write the pattern to FILE; needs no hardware\n"
	"\n"
	"Options:\n"
	"  -p, --pattern NAME     the same as PATTERN\n"
	"  -D, --device NAME      a path, a name such as card1, or a driver's name\n"
	"  -c, --connector NAME   a name such as DPI-1\n"
	"  -f, --format NAME      XRGB8888, XBGR8888 or RGB565; default: the first supported\n"
	"      --panel PART       a part number or a device tree node's folder, if not detected\n"
	"  -d, --duration SECONDS stop after this time; with --factory, the time for each pattern\n"
	"      --serial TEXT      the serial number for --factory; default: the board's\n"
	"      --ask              make --factory ask whether each pattern is right\n"
	"      --interval SECONDS the time between the saves of --keep-hours; default: 600\n"
	"      --state-dir FOLDER where the contrast, the look and the hours are saved\n"
	"  -j, --json             report as JSON\n"
	"  -h, --help\n"
	"  -V, --version\n";

static enum status action_help(const struct options *options)
{
	const struct pattern *pattern;
	int i;

	printf("%s\nPatterns:\n", usage);
	for (pattern = patterns; pattern->name; pattern++)
		printf("  %-10s %s\n", pattern->name, pattern->purpose);
	puts("\nPanels:");
	for (i = 0; i < KYO_NUM_MODELS; i++)
		printf("  %s\n", kyo_panels[i].part);

	return STATUS_OK;
}

static enum status action_version(const struct options *options)
{
	puts("kyocera-pattern " VERSION);

	return STATUS_OK;
}

static const struct format *parse_format(const char *name)
{
	const struct format *format;

	for (format = formats; format->name; format++)
		if (!strcasecmp(format->name, name))
			return format;

	die(STATUS_USAGE, "unknown format '%s'; use XRGB8888, XBGR8888 or RGB565", name);
}

static double parse_amount(const char *flag, const char *unit, int least, int most)
{
	char *end;
	double amount = strtod(optarg, &end);

	if (end == optarg || *end || !(amount >= least && amount <= most))
		die(STATUS_USAGE, "%s is '%s'; give %s, %d to %d", flag, optarg, unit, least, most);

	return amount;
}

static void set_action(struct options *o, enum status (*action)(const struct options *))
{
	if (o->action && o->action != action)
		die(STATUS_USAGE,
		    "two actions; give only one of --list, --flip, --check, --contrast, --look, --save, --restore, --inspect, --factory, --hours, --keep-hours, --set-hours and --png, or --save with --contrast, --look or --hours");
	o->action = action;
}

static void set_pattern(struct options *o, const char *name)
{
	if (o->pattern)
		die(STATUS_USAGE, "two patterns, '%s' and '%s'; give only one",
		    o->pattern->name, name);
	o->pattern = pattern_find(name);
}

static void parse_flag(struct options *o, int flag, const char *word)
{
	switch (flag) {
	case 'c':
		o->connector = optarg;
		break;
	case 'D':
		o->device = optarg;
		break;
	case 'd':
		o->duration = parse_amount("--duration", "seconds", 0, MAX_DURATION_S);
		break;
	case 'f':
		o->format = parse_format(optarg);
		break;
	case 'j':
		o->json = true;
		break;
	case 'p':
		set_pattern(o, optarg);
		break;
	case OPT_PANEL:
		o->node = strchr(optarg, '/') ? optarg : NULL;
		o->desc = o->node ? panel_by_node(optarg) : panel_by_part(optarg);
		if (!o->desc)
			die(STATUS_USAGE, "unknown panel '%s'; --help lists the panels", optarg);
		break;
	case OPT_PNG:
		o->png = optarg;
		set_action(o, action_png);
		break;
	case 'l':
		set_action(o, action_list);
		break;
	case OPT_FLIP:
		set_action(o, action_flip);
		break;
	case OPT_CHECK:
		set_action(o, action_check);
		break;
	case OPT_TUNE:
		set_action(o, action_tune);
		break;
	case OPT_LOOK:
		set_action(o, action_look);
		break;
	case OPT_INSPECT:
		set_action(o, action_inspect);
		break;
	case OPT_SAVE:
		o->save = true;
		break;
	case OPT_RESTORE:
		set_action(o, action_restore);
		break;
	case OPT_STATE_DIR:
		store_choose(optarg);
		break;
	case OPT_HOURS:
		set_action(o, action_hours);
		break;
	case OPT_SET_HOURS:
		o->hours = parse_amount("--set-hours", "hours", 0, MAX_HOURS);
		set_action(o, action_set_hours);
		break;
	case OPT_KEEP_HOURS:
		set_action(o, action_keep_hours);
		break;
	case OPT_INTERVAL:
		o->interval = parse_amount("--interval", "seconds", 1, MAX_DURATION_S);
		break;
	case OPT_FACTORY:
		set_action(o, action_factory);
		break;
	case OPT_SERIAL:
		o->serial = optarg;
		break;
	case OPT_ASK:
		o->ask = true;
		break;
	case 'h':
		exit(action_help(o));
	case 'V':
		exit(action_version(o));
	default:
		die_of_flag(flag, word);
	}
}

int main(int argc, char **argv)
{
	struct options o = { .duration = -1 };
	int flag;

	/* json-c's default hash needs a random seed, and getting one blocks soon after boot. */
	json_global_set_string_hash(JSON_C_STR_HASH_PERLLIKE);

	while ((flag = getopt_long(argc, argv, ":c:D:d:f:hjlp:V", flags, NULL)) != -1)
		parse_flag(&o, flag, argv[optind - 1]);
	for (; optind < argc; optind++)
		set_pattern(&o, argv[optind]);

	if (o.save && o.action != action_tune && o.action != action_look &&
	    o.action != action_hours)
		set_action(&o, action_save);
	if ((o.serial || o.ask) && o.action != action_factory)
		die(STATUS_USAGE, "--serial and --ask belong to --factory; give that too");
	if (o.interval && o.action != action_keep_hours)
		die(STATUS_USAGE, "--interval belongs to --keep-hours; give that too");
	if (!o.interval)
		o.interval = INTERVAL_S;
	if (!o.pattern)
		o.pattern = o.action == action_tune ? pattern_find("contrast") : patterns;

	return flushed(o.action ? o.action(&o) : action_show(&o));
}
