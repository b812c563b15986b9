"""The manual's links resolve, and its command reference is complete."""

import re
from urllib.parse import unquote

import pytest

from taram_site import cli
from tests.support.files import ROOT
from tests.support.manual import prose

DOCS = sorted((ROOT / "docs").rglob("*.md"))
PAGES = [ROOT / "README.md", ROOT / "tests/cases/README.md", *DOCS]


def anchors(page):
    headings = re.findall(r"(?m)^#+ +(.*)", prose(page))
    return {re.sub(r"[^\w\- ]", "", heading.lower()).replace(" ", "-") for heading in headings}


def links(page):
    """Each link or image within the repository, as a file and an anchor."""
    for target in re.findall(r"\]\(([^)\s]+)", re.sub(r"`[^`\n]*`", "", prose(page))):
        if not re.match(r"[a-z]+:", target):
            name, _, anchor = unquote(target).partition("#")
            yield (page.parent / name).resolve() if name else page, anchor


@pytest.mark.parametrize("page", PAGES, ids=lambda page: str(page.relative_to(ROOT)))
def test_links_and_anchors_resolve(page):
    broken = [
        f"{file.name}#{anchor}"
        for file, anchor in links(page)
        if not file.exists() or (anchor and anchor not in anchors(file))
    ]
    assert broken == []


def test_the_readme_leads_to_every_page():
    assert set(DOCS) - {file for file, _ in links(ROOT / "README.md")} == set()


@pytest.mark.parametrize("command", re.findall(r"(?m)^  ([a-z]+(?: [a-z]+)?)", cli.USAGE))
def test_each_command_is_in_the_reference(command):
    assert f"`taram {command}" in prose(ROOT / "docs/reference/commands.md")


@pytest.mark.parametrize("command", cli.CALCULATORS, ids=" ".join)
def test_each_flag_of_a_calculator_is_in_the_manual(command, capsys):
    with pytest.raises(SystemExit):
        cli.main([*command, "--help"])
    flags = set(re.findall(r"--[a-z][a-z-]+[a-z]\b(?!-)", capsys.readouterr().out))
    reference = ROOT / "docs/reference/commands.md"
    text = "".join(prose(page) for page in {reference, *(file for file, _ in links(reference))})
    assert {flag for flag in flags if flag not in text} == set()
