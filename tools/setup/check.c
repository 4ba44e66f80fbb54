// SPDX-License-Identifier: GPL-2.0-only
/*
 * Runs the checks on a tree, and makes the report of --check. The modules' own reader comes first
 * (settings.c). The rules about the rest of the board (rules.h) need the settings that it finds, so
 * they run only for a panel that it accepts.
 */

#include <stdlib.h>

#include "check.h"
#include "merge.h"
#include "plain.h"
#include "report.h"
#include "rules.h"
#include "settings.h"

/* The time of the checks grows with the number of panels times the size of the tree. */
#define MOST_NODES_OF_OURS	128

/* One run of the checks. */
struct check {
	const struct board *board;
	const struct claim *claims;
	/* The path of each node that the reader has accepted, and its settings as text. */
	struct words paths, settings;
};

static void accept(struct check *c, const struct node *node, const char *settings)
{
	words_add(&c->paths, printable(node->path));
	words_add(&c->settings, settings);
}

/*
 * P9.15 joins two pads, of which one is pulled up and one down. The released overlays
 * kyocera-bbb-* use it, and boards are wired that way, so it is no fault.
 */
static void warn_of_floating_pin(const struct wiring *w)
{
	const struct wire *wire;

	for (wire = w->wires; wire < w->wires + w->count; wire++) {
		if (!wire->control || strcmp(w->header->name(wire->pin), "P9.15"))
			continue;

		if (!strcmp(wire->signal, "VDD"))
			found_warning(w->panel, "VDD is switched from P9.15, as in the old overlays kyocera-bbb-*, and not from P8.14 as the panels' pages show. P9.15 floats from reset: add a 1 kOhm pull-down, or rewire and use kyocera-beaglebone-*");
		else
			found_warning(w->panel, "%s is on P9.15, which floats from reset: add a 1 kOhm pull-down",
				      wire->signal);
	}
}

/* Returns the number of faults in the use of the header, on a board that has overlays. */
static int check_header(const struct check *c, const struct display *d)
{
	const struct tree *tree = d->panel->tree;
	const struct claim *claims = c->claims;
	struct wiring wiring;
	int faults;

	if (!c->board || d->panel != panel_find(tree))
		return 0;

	if (!claims)
		claims = claims_read(c->board->header, tree->fdt, NULL, NULL);
	wiring_read(&wiring, c->board->header, tree, d->settings->desc);
	warn_of_floating_pin(&wiring);
	faults = settings_check_providers(&wiring);

	return faults + wiring_clashes(&wiring, claims);
}

static void check_display(const struct check *c, const struct display *d)
{
	/* The pads' rule would name a clash on the header again, and without the user's line. */
	if (!check_header(c, d))
		rules_pads(d);

	rules_graph(d);
	rules_providers(d);
	rules_supplies(d);
	rules_lanes(d);
}

/* Reads the kyo,stn-dpi nodes that lead to the panel. Returns false if its own one is refused. */
static bool read_stn_nodes(struct check *c, struct display *d)
{
	const struct node *node;
	bool good = true;

	for_each_node(node, d->panel->tree) {
		const struct kyo_stn_settings *s;

		if (!node_is_ours(node) || !node_is(node, KYO_STN_CONTROLLER) ||
		    port_remote(node, 1) != d->panel)
			continue;

		s = settings_of_stn(node, d->settings);
		if (s)
			accept(c, node, settings_stn_text(s));

		if (node == port_remote(d->panel, 0)) {
			d->stn = node;
			d->stn_settings = s;
			good = s;
		} else if (s) {
			found_fault(node, "port@1 leads to %s, whose port leads elsewhere",
				    d->panel->path);
		}
	}

	return good;
}

static void check_panel(struct check *c, struct display d)
{
	d.settings = settings_of_panel(d.panel);
	if (!d.settings)
		return;

	accept(c, d.panel, settings_panel_text(d.settings));
	if (read_stn_nodes(c, &d))
		check_display(c, &d);
}

/* check_panel() reads a kyo,stn-dpi node, so this reports only one that has no panel. */
static void check_stn_has_panel(const struct node *stn)
{
	const struct node *panel = port_remote(stn, 1);

	if (!panel || !node_is_ours(panel) || node_is(panel, KYO_STN_CONTROLLER))
		found_fault(stn, "port@1 must lead to an enabled panel of panel-kyocera");
}

static int count_ours(const struct tree *tree)
{
	const struct node *node;
	int count = 0;

	for_each_node(node, tree)
		count += node_is_ours(node);

	return count;
}

static void check_nodes(struct check *c, const void *fdt)
{
	const struct tree *tree = tree_index(with_symbols(fdt));
	int count = count_ours(tree);
	struct display d = { };
	const struct node *node;

	if (!count) {
		found_fault(NULL, "the tree has no enabled panel for these drivers");
		return;
	}
	if (count > MOST_NODES_OF_OURS) {
		found_fault(NULL, "the tree has %d nodes for these drivers, allowed: at most %d",
			    count, MOST_NODES_OF_OURS);
		return;
	}

	d.links = links_read(tree);
	d.pads = pads_read(d.links);
	for_each_node(node, tree) {
		if (!node_is_ours(node))
			continue;

		rules_binding(node);
		d.panel = node;
		if (node_is(node, KYO_STN_CONTROLLER))
			check_stn_has_panel(node);
		else
			check_panel(c, d);
	}
}

int check_tree(const void *fdt, const struct board *board, const struct claim *claims)
{
	int before = findings_faults();

	check_nodes(&(struct check) { board, claims }, fdt);

	return findings_faults() - before;
}

bool check_applies(const void *fdt)
{
	return count_ours(tree_index(fdt));
}

static void put_findings(struct json_object *report, const char *key, bool faults)
{
	struct json_object *list = put_array(report, key), *entry;
	const struct finding *finding;

	for (finding = findings_list(); finding; finding = finding->next) {
		if (finding->fault != faults)
			continue;
		entry = append_object(list);
		put_text(entry, "node", finding->path);
		put_text(entry, "message", finding->message);
	}
}

/* Each line of @lines is a name and a value, with a colon between them. */
static void put_settings(struct json_object *list, char *lines)
{
	char *line, *colon;

	while ((line = strsep(&lines, "\n")) && (colon = strstr(line, ": "))) {
		struct json_object *entry = append_object(list);

		*colon = '\0';
		put_text(entry, "name", make_printable(line));
		put_text(entry, "value", make_printable(colon + strlen(": ")));
	}
}

static void print_json(const struct check *c)
{
	struct json_object *report = need(json_object_new_object()), *nodes, *node;
	int i;

	put_bool(report, "pass", !findings_faults());
	put_findings(report, "faults", true);
	put_findings(report, "warnings", false);
	nodes = put_array(report, "nodes");
	for (i = 0; i < c->paths.count; i++) {
		node = append_object(nodes);
		put_text(node, "node", c->paths.word[i]);
		put_settings(put_array(node, "settings"), text("%s", c->settings.word[i]));
	}
	finish_json(report, true);
}

static void print_text(const struct check *c)
{
	int i;

	for (i = 0; i < c->paths.count; i++)
		printf("%s:\n%s\n", c->paths.word[i], c->settings.word[i]);

	if (findings_faults())
		puts("FAIL: do not boot this tree with the panel connected; the faults are above");
	else
		puts(findings_list() ? "PASS, with the warnings above" : "PASS");
}

enum status check_report(const char *path, bool json)
{
	const void *fdt = fdt_need(path);
	struct check c = { board_of(fdt) };

	if (fdt_path_offset(fdt, "/fragment/__overlay__") >= 0 ||
	    fdt_path_offset(fdt, "/__fixups__") >= 0)
		found_fault(NULL, "%s is an overlay: merge it with the board's tree by kyocera-overlay, which runs this check too",
			    path);
	else
		check_nodes(&c, fdt);

	if (json)
		print_json(&c);
	else
		print_text(&c);

	return findings_faults() ? STATUS_FAILED : STATUS_OK;
}
