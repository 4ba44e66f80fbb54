// SPDX-License-Identifier: GPL-2.0-only
/* Checks that the right drivers bind to our nodes, and that the ports join them to a controller. */

#include "rules.h"

/* The kernel's own drivers match these, and would win if panel-kyocera were late or missing. */
static const char * const fallbacks[] = {
	"panel-dpi", "simple-panel", "panel-simple", "panel-lvds", NULL
};

void rules_binding(const struct node *node)
{
	const struct node *bus = node->parent;
	const char *name;
	int i;

	for (i = 0; (name = node_text_at(node, "compatible", i)); i++) {
		if (kyo_name_in(name, fallbacks))
			found_fault(node, "compatible has the fallback \"%s\", whose driver does not keep the power order: remove it",
				    name);
		else if (!begins(name, "kyo,"))
			found_warning(node, "compatible also has \"%s\": remove it if another driver matches it",
				      name);
	}

	if (!bus || !bus->parent || node_is(bus, "simple-bus") || node_is(bus, "simple-pm-bus") ||
	    node_is(bus, "simple-mfd"))
		return;

	if (!node_get(bus, "compatible", NULL) || !node_cell(bus, "#size-cells", 0, 1))
		found_fault(node, "the kernel makes no platform device of a child of %s: move the node to the root",
			    bus->path);
	else
		found_warning(node, "the driver binds only if %s makes platform devices of its children",
			      bus->path);
}

/* Most controllers' drivers serve only one endpoint of a port. */
static void check_rivals(const struct node *device, const struct node *far_end)
{
	const struct node *port = far_end->parent, *endpoint;

	for (endpoint = port; node_is_within(endpoint, port); endpoint++) {
		const struct node *rival = endpoint_remote(endpoint);

		if (rival && rival != device && rival->enabled)
			found_warning(device, "%s also leads to %s, which its driver may take instead: disable that device",
				      port->path, rival->path);
	}
}

/* Checks @device's port @number, which must lead to @what. */
static void check_port(const struct node *device, u32 number, const char *port, const char *what)
{
	const struct node *endpoint = port_endpoint(device, number);
	const struct node *far_end = node_link(endpoint, "remote-endpoint");
	const struct node *back = node_link(far_end, "remote-endpoint");
	const struct node *remote = port_remote(device, number);

	if (!remote || remote == device)
		found_fault(device, "%s must lead to %s, and leads to no other device's endpoint",
			    port, what);
	else if (!remote->enabled)
		found_fault(device, "%s must lead to %s, and %s is disabled", port, what,
			    remote->path);
	else if (back != endpoint)
		found_fault(device, "%s leads to %s, whose remote-endpoint is %s: make it %s", port,
			    far_end->path, back ? back->path : "missing", endpoint->path);
	else
		check_rivals(device, far_end);
}

void rules_graph(const struct display *d)
{
	const char *controller = "an enabled display controller";
	const struct node *first = d->stn ?: d->panel, *host = port_remote(first, 0);

	check_port(d->panel, 0, "port", controller);
	if (d->stn)
		check_port(d->stn, 0, "port@0", controller);

	if (host && host != first && node_is_ours(host) && !node_is(host, KYO_STN_CONTROLLER))
		found_fault(first, "its input is %s, which is a panel and no display controller",
			    host->path);
	if (host && !d->stn && node_is(host, KYO_STN_CONTROLLER) && port_remote(host, 1) != first)
		found_fault(host, "port@1 must lead to %s, and port@0 to the display controller",
			    first->path);
}
