"""HTML to PDF, by WeasyPrint."""

import gc
import logging
import re
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache, lru_cache
from pathlib import Path
from types import ModuleType
from typing import Any

from django.contrib.staticfiles import finders
from django.template.loader import render_to_string

from taram_site.jobs.errands import Failed, report

INSTALL_LINE = (
    "apt-get install libpango-1.0-0 libpangoft2-1.0-0 libharfbuzz-subset0 fonts-dejavu-core"
)
UNAVAILABLE = f"The server cannot make PDFs. It needs: {INSTALL_LINE}"
# For `lay_out` and `write_pdf`: an archival file, with its structure tagged for screen readers.
TAGGED: dict[str, Any] = {"pdf_variant": "pdf/a-3a", "pdf_tags": True}
# Pango's objects must not be used from two threads at once.
_LOCK = threading.Lock()
_LONG_WORD = re.compile(r"[^ \t\r\n]{200,}")
_PIECE = 10
_OBJECTS_BETWEEN_COLLECTIONS = 200_000


class PdfUnavailable(Failed):
    """This machine lacks Pango. The text says what to install."""

    def __init__(self, text: str = UNAVAILABLE) -> None:
        super().__init__(text, 503)


class Press:
    """Lays out pages. Use it within `press()`."""

    def __init__(self, weasyprint: ModuleType) -> None:
        self.weasyprint = weasyprint
        # The default fetcher would read local files and other hosts.
        self.fetcher = weasyprint.URLFetcher(allowed_protocols={"data"}, fail_on_errors=True)

    def lay_out(self, template: str, context: dict[str, Any], css: str = "", **options: Any) -> Any:
        page = self.weasyprint.HTML(
            string=render_to_string(template, context), url_fetcher=self.fetcher
        )
        for element in page.etree_element.find("body").iter():
            element.text, element.tail = _breakable(element.text), _breakable(element.tail)
        styles = [_parsed(self.weasyprint, each) for each in (_stylesheet(), css) if each]
        return page.render(_fonts(), stylesheets=styles, **options)


def _report_progress(record: logging.LogRecord) -> bool:
    """WeasyPrint tells of its progress only in its log, where this filter keeps none of it."""
    if "Page %d" in str(record.msg) and isinstance(record.args, tuple):
        report(f"Laying out page {record.args[0]}")
    elif "Creating PDF" in str(record.msg):
        report("Writing the file")
    return False


logging.getLogger("weasyprint.progress").setLevel(logging.INFO)
logging.getLogger("weasyprint.progress").addFilter(_report_progress)


@contextmanager
def press() -> Iterator[Press]:
    try:
        import weasyprint
        from weasyprint.urls import FatalURLFetchingError
    except OSError as error:
        raise PdfUnavailable from error
    try:
        with _LOCK, _seldom_collecting():
            yield Press(weasyprint)
    except FatalURLFetchingError as error:
        # It is a BaseException, which would end the web or job process.
        raise RuntimeError(f"A PDF may refer to nothing outside itself. {error}") from error


@contextmanager
def _seldom_collecting() -> Iterator[None]:
    """Layout makes objects that nearly all live to its end, so looking for garbage finds little."""
    usual = gc.get_threshold()
    gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)
    try:
        yield
    finally:
        gc.set_threshold(*usual)


@lru_cache(maxsize=16)
def _parsed(weasyprint: ModuleType, css: str) -> Any:
    return weasyprint.CSS(string=css, url_fetcher=Press(weasyprint).fetcher)


@cache
def _fonts() -> Any:
    """Shared, so that Pango loads each font once."""
    from weasyprint.text.fonts import FontConfiguration

    return FontConfiguration()


def _breakable(text: str | None) -> str | None:
    """With zero-width spaces in very long words, which otherwise take quadratic time to set."""
    return text and _LONG_WORD.sub(
        lambda word: "\u200b".join(re.findall(f".{{1,{_PIECE}}}", word[0])), text
    )


@cache
def _stylesheet() -> str:
    return Path(str(finders.find("css/pdf.css"))).read_text(encoding="utf-8")
