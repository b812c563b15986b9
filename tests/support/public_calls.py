"""`python -m tests.support.public_calls NAMES` prints the calls of the names in a file of `names/`.

Each line has a function, a class or a class's public member, and then its parameters. One with a
default ends in `=`, and one that must be given by name starts with `.`.
"""

import inspect
import os
import sys
from importlib import import_module
from pathlib import Path
from typing import get_origin

import django

_OURS = ("analyses", "fleets", "guidelines", "taram_site")


def parameters(thing):
    """Without private ones. Empty if it is not called, or if its signature is not known."""
    try:
        found = inspect.signature(thing).parameters.values()
    except (TypeError, ValueError):
        return []
    marks = {"KEYWORD_ONLY": ".", "VAR_POSITIONAL": "*", "VAR_KEYWORD": "*"}
    return [
        marks.get(each.kind.name, "") + each.name + "=" * (each.default is not each.empty)
        for each in found
        if not each.name.startswith("_")
    ]


def calls_of(path, name):
    thing = getattr(import_module(path), name, None)
    if inspect.isclass(thing):
        for owner in reversed(thing.__mro__):
            for member, value in vars(owner).items() if owner.__module__.startswith(_OURS) else ():
                if not member.startswith("_"):
                    value = getattr(value, "__func__", value)
                    yield f"{name}.{member}", parameters(value) if inspect.isfunction(value) else []
    if hasattr(thing, "model_rebuild"):  # A schema may wait for its first use to be built.
        thing.model_rebuild()
    if callable(thing) and not get_origin(thing):
        yield name, parameters(thing)


def still_takes(then, now):
    """Whether each call that the earlier parameters took is one that today's take."""
    if any(each.startswith("*") for each in now):
        return True
    places = [each.rstrip("=") for each in then if each[0] not in ".*"]
    before, after = ({each.lstrip(".") for each in some} for some in (then, now))
    return (
        [each.rstrip("=") for each in now[: len(places)]] == places
        and {each.rstrip("=") for each in before} <= {each.rstrip("=") for each in after}
        and all(each in before for each in after if not each.endswith("="))
    )


if __name__ == "__main__":
    os.environ["DJANGO_SETTINGS_MODULE"] = "taram_site.settings"
    django.setup()
    for path, *names in map(str.split, Path(sys.argv[1]).read_text().splitlines()):
        for name in names:
            for called, taken in dict(calls_of(path, name)).items():
                print(path, called, *taken)
