"""Fleet lists and findings sent as parts of a multipart form."""

import datetime

from ninja import Field, Schema, UploadedFile

from analyses.engine import InputError
from analyses.readers.json_file import load_json
from fleets.importing import Options
from fleets.models import DataFile, Kind
from fleets.record import files
from fleets.record.errors import Refused


class Tables(Schema):
    """The form fields that go with the files `airplanes` and `findings`."""

    fleet: int | None = None
    condition: int | None = None
    as_of: datetime.date | None = Field(None, description="The date of the data.")
    options: str = Field(
        "{}",
        max_length=1_000_000,
        description="A JSON object that answers the importer's questions.",
    )

    def read(self, airplanes: UploadedFile | None, findings: UploadedFile | None) -> list[DataFile]:
        given = (("airplanes", Kind.LIST, airplanes), ("findings", Kind.FINDINGS, findings))
        return [self._table(part, kind, file) for part, kind, file in given if file]

    def _table(self, part: str, kind: str, file: UploadedFile) -> DataFile:
        try:
            options = Options.from_json({**load_json(self.options.encode()), "as_of": self.as_of})
        except (TypeError, ValueError) as error:
            cause = str(error) if isinstance(error, ValueError) else "Must be a JSON object."
            raise InputError.at(("options",), cause) from None
        try:
            return files.data_file(
                kind=kind, name=file.name or "", content=content_of(file), options=options
            )
        except Refused as refusal:
            raise InputError.at((part,), str(refusal)) from None


def content_of(file: UploadedFile) -> bytes:
    files.check_size(file.name or "", file.size or 0)
    return file.read()
