"""The command-line flag of each option, so that a question can say how to answer it."""

import shlex

from fleets.importing.options import ALL_SHEETS

# The options that take NAME=VALUE, and their flags.
PAIRS = {
    "columns": "--column",
    "roles": "--role",
    "rows": "--row",
    "headings": "--heading",
    "statements": "--statement",
    "finding_words": "--finding-word",
    "status_words": "--status-word",
    "inspected_words": "--inspected-word",
    "life_words": "--status-word",
}
SWITCHES = {
    ("day_first", "true"): "--day-first",
    ("day_first", "false"): "--month-first",
    ("skip_empty", "true"): "--skip-empty",
    ("skip_empty", "false"): "--keep-empty",
    ("skip_no_serial", "true"): "--skip-no-serial",
    ("sheet", ALL_SHEETS): "--all-sheets",
}


def flag_for(option: str, value: str) -> str:
    name, _, key = option.partition(".")
    if name in PAIRS:
        return f"{PAIRS[name]}={shlex.quote(f'{key}={value}')}"
    return SWITCHES.get((name, value)) or f"--{name.replace('_', '-')} {shlex.quote(value)}"


def pairs_of(option: str, pairs: list[str] | None) -> dict[str, str]:
    """From `NAME=VALUE` texts. The side that is a file's own text may hold `=`."""
    if wrong := [pair for pair in pairs or () if "=" not in pair]:
        raise ValueError(f"{PAIRS[option]} {wrong[0]}: Write it as NAME=VALUE.")
    split = str.split if option == "columns" else str.rsplit
    return dict(split(pair, "=", 1) for pair in pairs or ())
