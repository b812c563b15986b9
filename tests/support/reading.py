"""Reading back whatever the site sends: pages, CSV, JSON, PDFs and workbooks."""

import base64
import io
import json
import re
import shutil
import subprocess
import zipfile
from dataclasses import dataclass, field
from html import unescape
from html.parser import HTMLParser
from urllib.parse import unquote

from pypdf import PdfReader

from analyses.record import dotted_paths

_TYPED = ("text", "search", "email", "password", "textarea")


@dataclass
class Form:
    """`values` is what a browser would send untouched, and `kinds` the type of every control."""

    method: str
    action: str
    values: dict[str, str] = field(default_factory=dict)
    kinds: dict[str, str] = field(default_factory=dict)
    choices: dict[str, list[str]] = field(default_factory=dict)
    required: set[str] = field(default_factory=set)

    @property
    def typed(self):
        return [name for name, kind in self.kinds.items() if kind in _TYPED]


class Page(HTMLParser):
    def __init__(self, html):
        super().__init__()
        self.forms, self.links, self.tags = [], [], []
        self._form = self._open = None
        self.feed(html)

    def handle_starttag(self, tag, attrs):
        attrs = dict(attrs)
        self.tags.append((tag, attrs.get("class")))
        if tag == "a" and attrs.get("href"):
            self.links.append(attrs["href"])
        elif tag == "form":
            self._form = Form(attrs.get("method", "get").upper(), attrs.get("action", ""))
            self.forms.append(self._form)
        elif tag == "option" and self._open:
            self._option(attrs)
        elif self._form and attrs.get("name") and "disabled" not in attrs:
            self._control(attrs.get("type", "text") if tag == "input" else tag, attrs)

    def handle_endtag(self, tag):
        if tag == "form":
            self._form = None
        if tag in ("select", "textarea"):
            self._open = None

    def handle_data(self, data):
        if self._open and self._form.kinds[self._open] == "textarea":
            self._form.values[self._open] += data.removeprefix("\n")

    def _control(self, kind, attrs):
        form, name, value = self._form, attrs["name"], attrs.get("value") or ""
        form.kinds[name] = kind
        if "required" in attrs:
            form.required.add(name)
        if kind in ("select", "textarea"):
            self._open = name
        if kind in ("radio", "checkbox", "button"):
            form.choices.setdefault(name, []).append(value or "on")
            if "checked" in attrs:
                form.values[name] = value or "on"
        elif kind not in ("select", "file"):
            form.values[name] = value

    def _option(self, attrs):
        form, name, value = self._form, self._open, attrs.get("value") or ""
        if "selected" in attrs or name not in form.values:
            form.values[name] = value
        if value:
            form.choices.setdefault(name, []).append(value)


def is_html(response):
    return response.get("Content-Type", "").startswith("text/html")


def everything_in(response):
    """All the text that a reader could get out of a response, its headers included."""
    return f"{unquote(str(response.headers))}\n{_contents(response)}"


def steady(response):
    """The status and body, without what is random in every answer."""
    body = response.content.decode(errors="replace")
    body = re.sub(r'(name="(?:csrfmiddlewaretoken|key)" value=)"[^"]*"', r"\1", body)
    body = re.sub(r'"permit": "[^"]*"', "", body)
    return response.status_code, re.sub(r'"X-CSRFToken": "\w+"', "", body)


def _contents(response):
    content = response.content
    if content.startswith(b"%PDF"):
        return _pdf(content)
    if content.startswith(b"PK"):
        with zipfile.ZipFile(io.BytesIO(content)) as book:
            return unescape("\n".join(book.read(name).decode() for name in book.namelist()))
    if "json" in response.get("Content-Type", ""):
        return _json(content)
    text = content.decode(errors="replace")
    if not is_html(response):
        return text
    charts = re.findall(r"data:image/svg\+xml;base64,([\w+/=]+)", text)
    return unescape("\n".join([text, *(base64.b64decode(chart).decode() for chart in charts)]))


def _json(content):
    return "\n".join(f"{path} {value}" for path, value in dotted_paths.leaves(json.loads(content)))


def _pdf(content):
    """Without line breaks, which may fall inside a word."""
    reader = PdfReader(io.BytesIO(content))
    parts = [_printed(content, reader).replace("\n", "")]
    parts += [str(value) for value in reader.metadata.values()]
    parts += [reader.xmp_metadata.stream.get_data().decode()] if reader.xmp_metadata else []
    parts += [_json(each) for attached in reader.attachments.values() for each in attached]
    return "\n".join([*parts, str(reader.outline)])


def _printed(content, reader):
    if not shutil.which("pdftotext"):  # Far quicker, on pages with charts.
        return "".join(page.extract_text() for page in reader.pages)
    command = ["pdftotext", "-raw", "-", "-"]
    return subprocess.run(command, input=content, capture_output=True, check=True).stdout.decode()
