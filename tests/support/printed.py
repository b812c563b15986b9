"""Reading back PDFs and charts."""

import base64
import io
import json
from functools import cached_property

from pypdf import PdfReader


class Printed:
    """A PDF, read back."""

    def __init__(self, content):
        self.reader = PdfReader(io.BytesIO(content))

    @cached_property
    def pages(self):
        return [" ".join(page.extract_text().split()) for page in self.reader.pages]

    @property
    def text(self):
        return " ".join(self.pages)

    @property
    def letters(self):
        """Without the spaces, which depend on where lines broke."""
        return self.text.replace(" ", "")

    @property
    def attached(self):
        ((content,),) = self.reader.attachments.values()
        return json.loads(content)


def svg(uri):
    """The markup of a chart."""
    return base64.b64decode(uri.removeprefix("data:image/svg+xml;base64,")).decode()
