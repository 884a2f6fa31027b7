#!/usr/bin/env python3
"""registry_table.py REGISTRY...: prints the table of what these offices' configuration holds.

Each REGISTRY is the folder of an office's .xcd files, with all modules installed. Give the oldest
first, and write the output to src/target/registry/table.txt, whose reader describes the format.
"""
from __future__ import annotations

import sys
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path
from xml.etree.ElementTree import Element, parse

OOR = "{http://openoffice.org/2001/registry}"


@dataclass
class Shape:
    """A line of the table, and those below it."""

    offices: set[int] = field(default_factory=set)
    members: dict[tuple[str, str], Shape] = field(default_factory=dict)

    def member(self, name: str, kind: str, office: int) -> Shape:
        member = self.members.setdefault((name, kind), Shape())
        member.offices.add(office)
        return member


@dataclass
class Stock:
    """A node or property of one office's data."""

    flags: set[str] = field(default_factory=set)
    values: int = 0
    members: dict[str, Stock] = field(default_factory=dict)

    def says_something(self) -> bool:
        return bool(self.flags) or any(member.says_something() for member in self.members.values())


def component_of(root: Element) -> str:
    return f"{root.attrib[OOR + 'package']}.{root.attrib[OOR + 'name']}"


def is_on(element: Element, attribute: str) -> bool:
    return element.get(OOR + attribute) == "true"


def in_order(folder: Path) -> Iterator[Element]:
    """The content of the files, each after those that it depends on."""
    pending = {path.stem: parse(path).getroot() for path in sorted(folder.glob("*.xcd"))}

    def take(name: str) -> Iterator[Element]:
        for part in pending.pop(name, ()):
            if part.tag == "dependency":
                yield from take(part.attrib["file"])
            else:
                yield part

    for name in list(pending):
        yield from take(name)


class Office:
    def __init__(self, folder: Path, number: int) -> None:
        parts = list(in_order(folder))
        self.number = number
        self.schemas = [part for part in parts if part.tag == OOR + "component-schema"]
        self.data = [part for part in parts if part.tag == OOR + "component-data"]
        self.templates = {
            (component_of(schema), template.attrib[OOR + "name"]): template
            for schema in self.schemas
            for template in schema.iterfind("templates/*")
            if template.tag != "info"
        }

    def series(self) -> str:
        values = (
            prop.findtext("value")
            for data in self.data
            for prop in data.iter("prop")
            if prop.get(OOR + "name") == "ooSetupVersion"
        )
        return next(value for value in values if value)

    def add_to(self, table: Shape) -> None:
        stocks: dict[str, Stock] = {}
        for data in self.data:
            apply(stocks.setdefault(component_of(data), Stock()), data)
        for schema in self.schemas:
            name = component_of(schema)
            component = table.member(name, "component", self.number)
            for root in schema.iterfind("component"):
                self.add_shape(component.member("schema", "", self.number), "", root, name)
            self.add_stock(component, "data", stocks.get(name, Stock()))
        for (name, title), template in self.templates.items():
            templates = table.member(name, "component", self.number).member("templates", "", self.number)
            self.add_shape(templates, title, template, name)

    def add_shape(self, parent: Shape, name: str, element: Element, component: str) -> None:
        template = (element.get(OOR + "component", component), element.get(OOR + "node-type", ""))
        if element.tag == "node-ref":
            self.add_shape(parent, name, self.templates[template], template[0])
        elif element.tag == "set":
            if element.find("item") is not None:
                sys.exit(f"the table cannot hold {component}'s set {name}, which has several templates")
            parent.member(name, f"set {':'.join(template)}", self.number)
        elif element.tag == "prop":
            words = [element.attrib[OOR + "type"].partition(":")[2]]
            words += ["localized"] * is_on(element, "localized")
            words += ["required"] * (element.get(OOR + "nillable") == "false")
            parent.member(name, " ".join(words), self.number)
        elif element.tag in ("group", "component"):
            kind = "extensible" if is_on(element, "extensible") else "group"
            group = parent if element.tag == "component" else parent.member(name, kind, self.number)
            for child in element:
                self.add_shape(group, child.get(OOR + "name", ""), child, component)

    def add_stock(self, parent: Shape, name: str, stock: Stock) -> None:
        if stock.says_something():
            line = parent.member(name, "".join(sorted(stock.flags)) + str(stock.values or ""), self.number)
            for inner, member in stock.members.items():
                self.add_stock(line, inner, member)


def apply(stock: Stock, element: Element) -> None:
    stock.flags.update(word[0] for word in ("finalized", "mandatory") if is_on(element, word))
    valued: set[str] = set()
    for child in element:
        if child.tag not in ("node", "prop"):
            continue
        name, operation = child.attrib[OOR + "name"], child.get(OOR + "op")
        if operation in ("replace", "remove"):
            stock.members.pop(name, None)
        if operation == "remove":
            continue
        member = stock.members.setdefault(name, Stock())
        if operation in ("replace", "fuse"):
            member.flags.add("a")
        if any(value.text or len(value) for value in child.iterfind("value")):
            valued.add(name)
        apply(member, child)
    stock.values = max(stock.values, len(valued))


def lines(shape: Shape, depth: int) -> Iterator[str]:
    for (name, kind), member in sorted(shape.members.items(), key=lambda entry: entry[0]):
        offices = "" if member.offices == shape.offices else "".join(map(str, sorted(member.offices)))
        yield ("\n" if depth == 0 else "") + f"{' ' * depth}{name}\t{kind}\t{offices}".rstrip("\t")
        yield from lines(member, depth + 1)


def main() -> None:
    if not 1 <= len(sys.argv[1:]) <= 10:
        sys.exit(__doc__)
    offices = [Office(Path(folder), number) for number, folder in enumerate(sys.argv[1:])]
    table = Shape(offices={office.number for office in offices})
    for office in offices:
        office.add_to(table)
    print(*(office.series() for office in offices))
    print(*lines(table, 0), sep="\n")


if __name__ == "__main__":
    main()
