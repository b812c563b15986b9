"""Reading back PDFs and charts."""

import base64
import io
import json
import shutil
import subprocess
from functools import cached_property

from pypdf import PdfReader


class Printed:
    """A PDF, read back."""

    def __init__(self, content):
        self.content, self.reader = bytes(content), PdfReader(io.BytesIO(content))

    @cached_property
    def lines(self):
        """The text of each page in the order in which it was drawn, with its line breaks."""
        if not shutil.which("pdftotext"):  # It is ten times as quick.
            return [page.extract_text() for page in self.reader.pages]
        command = ["pdftotext", "-raw", "-", "-"]
        done = subprocess.run(command, input=self.content, capture_output=True, check=True)
        return done.stdout.decode().split("\f")[:-1]

    @cached_property
    def pages(self):
        return [" ".join(page.split()) for page in self.lines]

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
