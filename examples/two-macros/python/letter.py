"""Macros for letters. The office gives each such file the global XSCRIPTCONTEXT."""


def greet(*_: object) -> None:
    """A toolbar or an event passes arguments, and a menu does not."""
    text = XSCRIPTCONTEXT.getDocument().Text
    text.insertString(text.Start, "Dear reader,\n", False)
