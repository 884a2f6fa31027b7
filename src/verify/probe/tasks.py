"""What Basic cannot do. It reaches Python only through a loader, so this poses as a component.

The name of the implementation is a task and its arguments, one to a line. A failure is raised
between two U+0002.
"""
import importlib
import importlib.util
import os
import sys
import types
import zipimport

import uno


def compile_module(url: str) -> types.CodeType:
    path = uno.fileUrlToSystemPath(url)
    if os.path.isfile(path):
        with open(path, "rb") as file:
            source = file.read()
    else:
        source = zipimport.zipimporter(os.path.dirname(path)).get_data(path)
    return compile(source, path, "exec", dont_inherit=True)


def find_module(url: str, name: str, *used: str) -> None:
    """Fails if the name leads to another module, which lacks something that is used of this one."""
    path = uno.fileUrlToSystemPath(url)
    try:
        spec = importlib.util.find_spec(name)
        if spec is None or spec.origin is None or os.path.normpath(spec.origin) == path:
            return
        own = compile_module(url).co_names
    except (ImportError, OSError, SyntaxError, ValueError):
        return
    # Another extension's module is not run for this.
    is_of_python = name in getattr(sys, "stdlib_module_names", ())
    other = importlib.import_module(name) if is_of_python else sys.modules.get(name)
    lacking = [one for one in used if other and one in own and not hasattr(other, one)]
    if lacking:
        raise ImportError("Python finds `%s` first, which has no `%s`" % (spec.origin, lacking[0]))


def link_library(url: str) -> None:
    import ctypes  # Some builds of Python lack it.

    ctypes.CDLL(uno.fileUrlToSystemPath(url))


def getComponentFactory(name: str, manager: object, key: object) -> None:
    task, *arguments = name.split("\n")
    try:
        {"compile": compile_module, "find": find_module, "link": link_library}[task](*arguments)
    except Exception as error:
        raise RuntimeError("\x02%s: %s\x02" % (type(error).__name__, error)) from None
