#!/usr/bin/python3
"""python_types.py types|services OFFICE...: prints the UNO names of that kind in any of these offices.

The output is types.txt or services.txt, in src/check/python. For services, name only the offices
whose Python can import them. It needs python3-uno.
"""
import os
import subprocess
import sys
from collections import defaultdict
from pathlib import Path

KINDS = {"types": "CONSTANTS ENUM EXCEPTION INTERFACE STRUCT", "services": "SERVICE SINGLETON"}
LIST = """
import sys, uno
from com.sun.star.reflection.TypeDescriptionSearchDepth import INFINITE
classes = tuple(uno.Enum("com.sun.star.uno.TypeClass", name) for name in sys.argv[1].split())
types = uno.getComponentContext().getValueByName("/singletons/com.sun.star.reflection.theTypeDescriptionManager")
for found in types.createTypeDescriptionEnumeration("com.sun.star", classes, INFINITE):
    print(found.Name)
"""


def names(kind: str, root: Path) -> list[str]:
    libraries = [(root / "program" / name).resolve().as_uri() for name in ("types.rdb", "types/offapi.rdb")]
    environment = {**os.environ, "UNO_TYPES": " ".join(libraries)}
    return subprocess.check_output([sys.executable, "-c", LIST, KINDS[kind]], env=environment, text=True).split()


def main() -> None:
    if len(sys.argv) < 3 or sys.argv[1] not in KINDS:
        sys.exit(__doc__)
    modules: dict[str, set[str]] = defaultdict(set)
    for root in sys.argv[2:]:
        for name in names(sys.argv[1], Path(root)):
            module, _, last = name.removeprefix("com.sun.star.").rpartition(".")
            modules[module].add(last)
    for module, members in sorted(modules.items()):
        print(module, *sorted(members))


if __name__ == "__main__":
    main()
