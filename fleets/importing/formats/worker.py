"""The process that `isolated` starts: a file on standard input, sheets on standard output."""

import contextlib
import gc
import io
import os
import pickle
import sys
import zipfile
from collections.abc import Iterator
from importlib import import_module

from fleets.importing import limits
from fleets.importing.formats import package
from fleets.importing.formats.sheet import Sheet
from fleets.importing.limits import UnreadableFile


def read_sheets(content: bytes | str) -> list[Sheet]:
    sheets: list[Sheet] = []
    for sheet in _by_format(content):
        sheets.append(sheet)
        if len(sheets) > limits.MAX_SHEETS:
            raise UnreadableFile(f"The file is over the limit of {limits.MAX_SHEETS} sheets.")
        if sum(sheet.size for sheet in sheets) > limits.MAX_CELLS:
            raise UnreadableFile(limits.TOO_MANY_CELLS)
    return sheets


def _read(reader: str, *source: object) -> Iterator[Sheet]:
    """Starting is most of the work for a usual file, so only its own reader is loaded."""
    yield from import_module(f"fleets.importing.formats.{reader}").read(*source)


def _by_format(content: bytes | str) -> Iterator[Sheet]:
    if isinstance(content, bytes):
        return _from_archive(content) if content.startswith(b"PK") else _read("xls", content)
    if "<office:document" in content[:4096]:
        return _read("ods", io.StringIO(content))
    if "<Workbook" in content[:4096] or "<ss:Workbook" in content[:4096]:
        return _read("spreadsheet_xml", content)
    return _read("html", content)


def _from_archive(data: bytes) -> Iterator[Sheet]:
    archive = zipfile.ZipFile(io.BytesIO(data))
    if sum(member.file_size for member in archive.infolist()) > limits.MAX_UNPACKED_BYTES:
        raise UnreadableFile(
            f"Unpacked, the file is over the limit of {limits.MAX_UNPACKED_BYTES // 2**20} MB. "
            "Save the one sheet as CSV."
        )
    if "content.xml" in archive.namelist():
        return _read("ods", archive.open("content.xml"))
    workbook = package.workbook_part(archive)
    if workbook == "xl/workbook.bin":
        return _read("xlsb", data, archive)
    if workbook == "xl/workbook.xml":
        return _read("xlsx", data, archive)
    if workbook and workbook.endswith(".xml"):
        data = package.in_usual_places(archive, workbook)
        return _read("xlsx", data, zipfile.ZipFile(io.BytesIO(data)))
    raise UnreadableFile(
        "This archive is not an xlsx, xlsb or ods workbook. "
        "Unpack it, or save the list as xlsx or CSV."
    )


def main() -> None:
    gc.disable()
    # A lower limit may be in force, or none can be set. Windows has no such module.
    with contextlib.suppress(ImportError, ValueError, OSError):
        import resource

        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        resource.setrlimit(resource.RLIMIT_AS, (limits.MAX_MEMORY_BYTES,) * 2)
    result: list[Sheet] | Exception
    try:
        result = read_sheets(pickle.load(sys.stdin.buffer))
    except (UnreadableFile, ImportError) as error:  # a broken installation is not the file's fault
        result = error
    except MemoryError:
        result = UnreadableFile(limits.TOO_MANY_CELLS)
    # Standard output may be unbuffered, and would then drop the rest of an interrupted write.
    with open(sys.stdout.fileno(), "wb", closefd=False) as out:
        pickle.dump(result, out)


if __name__ == "__main__":
    main()
    os._exit(0)  # The caller need not wait while the interpreter is taken apart.
