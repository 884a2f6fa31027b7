"""Python components."""


def python_answers(tag):
    return execute(f"org.example.{tag}.Service") == "ok"


def python_answers_by_implementation(tag):
    return execute(f"org.example.{tag}.Impl") == "ok"


def python_pair_answers(tag):
    return python_answers(tag) and python_answers(f"{tag}2")


def python_macro_answers(tag):
    """Under either location that a URL can give for an extension."""
    for location in "share:uno_packages", "user:uno_packages":
        try:
            return run_script(f"vnd.sun.star.script:{tag}-0|macros|m.py$main?language=Python&location={location}")
        except Exception:
            pass
    return False
