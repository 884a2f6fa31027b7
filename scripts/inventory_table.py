#!/usr/bin/env python3
"""Prints src/target/inventory/table.txt: the names that real offices supply.

    inventory_table.py --source SOURCE OFFICE[,MORE...] ...

Give the offices oldest first, each as its root. Where applications are unpacked elsewhere, add
their roots after commas: every office needs Writer, Calc, Impress, Draw, Math and Base. SOURCE is
the source of the oldest, whose .sdi files name the commands that no menu shows.
"""
from __future__ import annotations

import argparse
import re
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path
from xml.etree import ElementTree
from xml.etree.ElementTree import Element

NAME = "{http://openoffice.org/2001/registry}name"
MENU_ID = "{http://openoffice.org/2001/menu}id"
LINK = "{http://www.w3.org/1999/xlink}href"
COMMAND = re.compile(r"\.uno:([\w-]+)")
NAMES_IN_A_LINE = 16
SETS = {
    "Path": ("Paths", "Paths"),
    "Filter": ("Filter", "Filters"),
    "Type": ("Types", "Types"),
    "Deck": ("Sidebar", "Content", "DeckList"),
}

Name = tuple[str, str]


def files(roots: list[Path], pattern: str) -> list[Path]:
    return [path for root in roots for path in root.glob(pattern) if path.is_file()]


def members(components: list[Element], component: str, *path: str) -> list[Element]:
    nodes = [node for node in components if node.get(NAME) == component]
    for name in path:
        nodes = [child for node in nodes for child in node if child.get(NAME) == name]
    return [child for node in nodes for child in node if child.tag == "node"]


def value(node: Element, name: str) -> str:
    return next((prop.findtext("value", "") for prop in node if prop.get(NAME) == name), "")


def configured(roots: list[Path]) -> Iterator[Name]:
    layers = files(roots, "share/registry/*.xcd") + files(roots, "share/.registry/*.xcd")
    components = [node for layer in layers for node in ElementTree.parse(layer).getroot()
                  if node.tag.endswith("component-data")]
    for kind, path in SETS.items():
        yield from ((kind, node.attrib[NAME]) for node in members(components, *path))
    for module in members(components, "Setup", "Office", "Factories"):
        if folder := value(module, "ooSetupFactoryShortName"):
            yield "Module", f"{module.attrib[NAME]}\\{folder}"
    for handler in members(components, "ProtocolHandler", "HandlerSet"):
        yield from (("Protocol", pattern) for pattern in value(handler, "Protocols").split())
    for factory in members(components, "Factories", "Registered", "UIElementFactories"):
        if value(factory, "Type") == "toolpanel" and value(factory, "Name"):
            yield "PanelFactory", value(factory, "Name")
    for path in layers + files(roots, "share/config/soffice.cfg/modules/*/*/*.xml"):
        yield from (("Command", name.lower()) for name in COMMAND.findall(path.read_text()))


def menu_paths(element: Element, path: str) -> Iterator[str]:
    if command := element.get(MENU_ID):
        path += "\\" + command
        yield path
    for child in element:
        yield from menu_paths(child, path)


def bars(roots: list[Path]) -> Iterator[Name]:
    for path in files(roots, "share/config/soffice.cfg/modules/*/menubar/menubar.xml"):
        module = path.parents[1].name
        yield "Menu", module
        bar = ElementTree.parse(path).getroot()
        yield from (("Menu", entry) for menu in bar for entry in menu_paths(menu, module))
    for path in files(roots, "share/config/soffice.cfg/modules/*/toolbar/*.xml"):
        yield "Toolbar", path.stem
        items = ElementTree.parse(path).getroot()
        yield from (("Toolbar", f"{path.stem}\\{item.get(LINK)}") for item in items if item.get(LINK))


def programs(roots: list[Path]) -> Iterator[Name]:
    for path in files(roots, "program/services/*.rdb") + files(roots, "program/services.rdb"):
        for element in ElementTree.parse(path).iter():
            if element.tag.endswith("}service"):
                yield "Service", element.attrib["name"]
            elif element.tag.endswith("}implementation"):
                # The other lists come with packages that an office may lack.
                yield "Implementation" if path.name == "services.rdb" else "Service", element.attrib["name"]
    yield from (("Library", path.parent.name.lower()) for path in files(roots, "share/basic/*/script.xlb"))
    for path in files(roots, "program/libmergedlo.so") + files(roots, "program/libfwklo.so"):
        yield from (("Key", key) for key in keys(path.read_bytes()))


def keys(library: bytes) -> Iterator[str]:
    """They are literals in the library, of 8 or 16 bits, beside a few that name no key."""
    narrow = [key.decode() for key in re.findall(rb"KEY_([A-Z0-9_]+)(?=\0)", library)]
    wide = [key.decode("utf-16-le") for key in re.findall(rb"K\0E\0Y\0_\0((?:[A-Z0-9_]\0)+)", library)]
    return (key for key in narrow + wide if "_" not in key and key != "SEQ")


def slots(source: Path) -> Iterator[Name]:
    for path in source.glob("*/sdi/*.sdi"):
        for name in re.findall(r"^\w+Item\s+(\w+)\s+\w+", path.read_text(errors="replace"), re.MULTILINE):
            yield "Command", name.lower()


def series(root: Path) -> str:
    text = (root / "share/registry/main.xcd").read_text()
    return re.findall(r'"ooSetupVersion"[^>]*>\s*<value>([\d.]+)<', text)[0]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--source", type=Path, required=True)
    parser.add_argument("offices", nargs="+", type=lambda text: [Path(root) for root in text.split(",")])
    given = parser.parse_args()
    unlisted = set(slots(given.source))
    holders: dict[Name, str] = defaultdict(str)
    for number, roots in enumerate(given.offices):
        for name in {*configured(roots), *bars(roots), *programs(roots), *unlisted}:
            holders[name] += str(number)
    lines: dict[str, dict[str, list[str]]] = defaultdict(lambda: defaultdict(list))
    for (kind, name), offices in sorted(holders.items()):
        parent = re.match(r".*\\(\.uno:)?|.*\.|", name)
        assert parent and not re.search(r"[\t\n|]", name), name
        suffix = "" if len(offices) == len(given.offices) else "|" + offices
        lines[kind][parent[0]].append(name[parent.end():] + suffix)
    print(*(series(roots[0]) for roots in given.offices))
    for kind, groups in lines.items():
        print(f"\n{kind}")
        for start, ends in groups.items():
            for first in range(0, len(ends), NAMES_IN_A_LINE):
                print(start, *ends[first:first + NAMES_IN_A_LINE], sep="\t")


if __name__ == "__main__":
    main()
