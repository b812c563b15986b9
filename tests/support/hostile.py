"""Values that no field can use, and the signs that a response has mishandled text."""

import csv
import io
import re

import openpyxl

from tests.support.reading import is_html

HUGE = "9" * 30
UNUSABLE = {"NUL": "a\0b", "long": "w" * 60_000, "huge": HUGE, "digit": "²"}


def faults_in(response):
    """Signs that text was run, or was mangled on its way back."""
    if response.status_code >= 500:
        yield f"status {response.status_code}: {getattr(response, 'exc_info', ('', ''))[1]!r:.200}"
    elif "X-Injected" in response.headers:
        yield "a header was injected"
    elif is_html(response):
        if found := re.search(r"""(<xss|=1\+1"|&amp;lt;xss|xss&gt;49)""", response.text):
            yield f"not kept as text: {response.text[max(found.start() - 60, 0) : found.end()]}"
    elif "csv" in str(response.headers) and "/files/" not in response.wsgi_request.path:
        rows = csv.reader(io.StringIO(response.content.decode("utf-8-sig")))
        yield from (f"a formula: {cell}" for row in rows for cell in row if cell.startswith("="))
    elif response.content.startswith(b"PK"):
        for sheet in openpyxl.load_workbook(io.BytesIO(response.content)):
            formulas = (cell for row in sheet for cell in row if cell.data_type == "f")
            yield from (f"a formula: {cell.value}" for cell in formulas if "xss" in cell.value)
