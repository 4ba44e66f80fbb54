# SPDX-License-Identifier: GPL-2.0-only
"""Reads a device tree blob. Debian 12's pylibfdt crashes Python 3.11."""
import struct

BEGIN_NODE, END_NODE, PROPERTY, END = 1, 2, 3, 9


class Node:
    def __init__(self, name, parent):
        self.name, self.parent = name, parent
        self.properties, self.children = {}, {}

    def __getitem__(self, name):
        return self.children[name]

    def cells(self, name):
        data = self.properties.get(name, b"")
        return list(struct.unpack_from(f">{len(data) // 4}I", data))

    def strings(self, name):
        return self.properties.get(name, b"").decode().split("\0")[:-1]

    @property
    def enabled(self):
        return self.strings("status") in ([], ["okay"]) and (
            not self.parent or self.parent.enabled)

    def walk(self):
        yield self
        for child in self.children.values():
            yield from child.walk()

    def by_phandle(self):
        return {phandle: node for node in self.walk()
                for phandle in node.cells("phandle")}


def load(path):
    blob = path.read_bytes()
    at, names = struct.unpack_from(">2I", blob, 8)
    node = Node("", None)

    def text(start):
        return blob[start:blob.index(0, start)].decode()

    while (token := struct.unpack_from(">I", blob, at)[0]) != END:
        at += 4
        if token == BEGIN_NODE:
            node = node.children.setdefault(text(at), Node(text(at), node))
            at += len(node.name) + 1
        elif token == END_NODE:
            node = node.parent
        elif token == PROPERTY:
            length, name = struct.unpack_from(">2I", blob, at)
            node.properties[text(names + name)] = blob[at + 8:at + 8 + length]
            at += 8 + length
        at += -at % 4
    return node[""]
