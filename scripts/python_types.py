#!/usr/bin/python3
"""python_types.py OFFICE...: prints the UNO types that Python can import in any of these offices.

The output is src/check/python/types.txt. It needs python3-uno.
"""
import os
import subprocess
import sys
from collections import defaultdict
from pathlib import Path

LIST = """
import uno
from com.sun.star.reflection.TypeDescriptionSearchDepth import INFINITE
from com.sun.star.uno.TypeClass import CONSTANTS, ENUM, EXCEPTION, INTERFACE, STRUCT
types = uno.getComponentContext().getValueByName("/singletons/com.sun.star.reflection.theTypeDescriptionManager")
for found in types.createTypeDescriptionEnumeration("com.sun.star", (CONSTANTS, ENUM, EXCEPTION, INTERFACE, STRUCT), INFINITE):
    print(found.Name)
"""

modules = defaultdict(set)
for root in sys.argv[1:]:
    libraries = [Path(root, "program", name).resolve().as_uri() for name in ("types.rdb", "types/offapi.rdb")]
    environment = {**os.environ, "UNO_TYPES": " ".join(libraries)}
    for name in subprocess.check_output([sys.executable, "-c", LIST], env=environment, text=True).split():
        module, _, last = name.removeprefix("com.sun.star.").rpartition(".")
        modules[module].add(last)
for module, names in sorted(modules.items()):
    print(module, *sorted(names))
