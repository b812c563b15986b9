"""Fleet lists and findings sent as parts of a multipart form."""

import datetime
from collections.abc import Callable
from functools import partial

from django.utils import timezone
from ninja import Field, Schema, UploadedFile
from pydantic import PrivateAttr

from analyses.engine import InputError
from analyses.readers.json_file import load_json
from analyses.record.access import visible_conditions
from fleets.importing import Options, Reading
from fleets.models import DataFile, Kind
from fleets.record import files
from fleets.record.errors import Refused
from fleets.record.layouts import Memory
from fleets.record.submissions import visible_requests
from taram_site.accounts.models import User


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
    remember: bool = Field(
        False,
        description="Use your organization's confirmed reading of this layout, and add to it.",
    )
    _confirmations: list[Callable[[], None]] = PrivateAttr(default_factory=list)

    def read(
        self,
        airplanes: UploadedFile | None,
        findings: UploadedFile | None,
        user: User | None = None,
    ) -> list[DataFile]:
        return [self._table(*each, user) for each in parts_of(airplanes, findings)]

    def reading(self, kind: str, name: str, content: bytes, user: User | None) -> Reading:
        memory = self._memory(user, kind) if user and self.remember else None
        reading = files.read(kind, files.safe_name(name), content, self._options(), memory)
        if memory:
            self._confirmations.append(partial(memory.keep, reading, content))
        return reading

    def _memory(self, user: User, kind: str) -> Memory:
        """A submission that answers a request is for that request's condition and fleet."""
        asked = visible_requests(user).filter(pk__in=[getattr(self, "request", None)]).first()
        named = asked.condition_id if asked else self.condition
        condition = visible_conditions(user).filter(pk__in=[named]).values_list("pk", flat=True)
        fleet = self.fleet or (asked.fleet_id if asked else None)
        return Memory(user.organization_id, kind, condition.first(), timezone.now(), fleet)

    def confirm(self) -> None:
        """Remember how the files were read, once they have been taken."""
        for keep in self._confirmations:
            keep()

    def _options(self) -> Options:
        try:
            return Options.from_json({**load_json(self.options.encode()), "as_of": self.as_of})
        except (TypeError, ValueError) as error:
            cause = str(error) if isinstance(error, ValueError) else "Must be a JSON object."
            raise InputError.at(("options",), cause) from None

    def _table(self, part: str, kind: str, file: UploadedFile, user: User | None) -> DataFile:
        options, name = self._options(), file.name or ""
        try:
            content = content_of(file)
            reading = self.reading(kind, name, content, user)
            return files.data_file(
                kind=kind, name=name, content=content, options=options, reading=reading
            )
        except Refused as refusal:
            raise InputError.at((part,), str(refusal)) from None


def parts_of(
    airplanes: UploadedFile | None, findings: UploadedFile | None
) -> list[tuple[str, str, UploadedFile]]:
    given = (("airplanes", Kind.LIST, airplanes), ("findings", Kind.FINDINGS, findings))
    return [(part, kind, file) for part, kind, file in given if file]


def content_of(file: UploadedFile) -> bytes:
    files.check_size(file.name or "", file.size or 0)
    return file.read()
