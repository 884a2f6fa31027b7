"""Python components."""


def python_answers(tag):
    return execute(f"org.example.{tag}.Service") == "ok"


def python_answers_by_implementation(tag):
    return execute(f"org.example.{tag}.Impl") == "ok"


def python_pair_answers(tag):
    return python_answers(tag) and python_answers(f"{tag}2")
