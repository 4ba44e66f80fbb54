// SPDX-License-Identifier: GPL-2.0-only
/* No byte outside our block is changed, so removing the block restores the original file. */

#include "block.h"
#include "plain.h"

#define MOST_BYTES	(256 << 10)

void lines_open(struct lines *lines, const char *path)
{
	struct blob file = file_read(path, MOST_BYTES);

	if (file.data && strlen(file.data) != file.size)
		die(STATUS_FAILED, "%s has a zero byte at offset %zu, as UTF-16 has; allowed: plain text, so save it as UTF-8",
		    path, strlen(file.data));

	*lines = (struct lines) { path, file, .next = byte_order_mark(file.data ?: "") };
}

bool lines_next(struct lines *lines)
{
	const char *start;
	size_t length;

	if (lines->ours && begins(lines->line, BLOCK_END))
		lines->ours = false;
	if (lines->next == lines->file.size) {
		if (lines->ours)
			die(STATUS_FAILED, "%s has '%s' without '%s': put that line back, or delete the block",
			    lines->path, BLOCK_BEGIN, BLOCK_END);
		return false;
	}

	lines->at = lines->next;
	lines->number++;
	start = lines->file.data + lines->at;
	start += strspn(start, " \t");
	length = strcspn(start, "\r\n");
	lines->next = start - lines->file.data + length +
		      (begins(start + length, "\r\n") ? 2 : !!start[length]);
	while (length && strchr(" \t", start[length - 1]))
		length--;
	lines->line = text("%.*s", (int)length, start);

	if (begins(lines->line, lines->ours ? BLOCK_BEGIN : BLOCK_END))
		die(STATUS_FAILED, "%s has no partner, but each BEGIN needs one END: delete what is left of that block",
		    lines_where(lines));
	lines->ours |= begins(lines->line, BLOCK_BEGIN);

	return true;
}

char *lines_where(const struct lines *lines)
{
	return text("line %u of %s, '%s'", lines->number, lines->path, printable(lines->line));
}

static bool ends_line(const char *string)
{
	return ends(string, "\n") || ends(string, "\r");
}

struct blob block_put(const char *path, const struct words *body, bool crlf)
{
	const char *all, *eol, *before, *after = "";
	size_t start = 0, end = 0;
	struct lines lines;
	bool open_end;

	for (lines_open(&lines, path); lines_next(&lines);) {
		if (!lines.ours)
			continue;
		if (end && end != lines.at)
			die(STATUS_FAILED, "%s begins a second block: delete one",
			    lines_where(&lines));
		start = end ? start : lines.at;
		end = lines.next;
	}
	if (!end && !body)
		return lines.file;

	all = lines.file.data ?: "";
	eol = crlf && strstr(all, "\r\n") ? "\r\n" : "\n";
	before = end ? text("%.*s", (int)start, all) : all;
	after = end ? all + end : "";

	/*
	 * If the file's last line has no line end, put one before the block and none after it.
	 * Removing the block then restores the file exactly.
	 */
	open_end = *all && !ends_line(all) && !*after;
	if (end && open_end && ends(before, "\n"))
		before = text("%.*s", (int)(start - strlen(ends(before, eol) ? eol : "\n")), all);
	if (!body)
		return *before || *after ? blob_of(text("%s%s", before, after)) : (struct blob) { };

	return blob_of(text("%s%s%s: it rewrites this block, and --remove takes it out%s%s%s%s%s%s",
			    before, open_end ? eol : "", BLOCK_BEGIN, eol, words_join(body, eol),
			    eol, BLOCK_END, open_end ? "" : eol, after));
}
