"""The process that `isolated` starts: a file on standard input, sheets on standard output."""

import contextlib
import gc
import io
import pickle
import sys
import zipfile
from collections.abc import Iterator

from fleets.importing import limits
from fleets.importing.formats import html, ods, package, spreadsheet_xml, xls, xlsb, xlsx
from fleets.importing.formats.sheet import Sheet
from fleets.importing.reading import UnreadableFile


def read_sheets(content: bytes | str) -> list[Sheet]:
    sheets: list[Sheet] = []
    for sheet in _by_format(content):
        sheets.append(sheet)
        if len(sheets) > limits.MAX_SHEETS:
            raise UnreadableFile(f"The file is over the limit of {limits.MAX_SHEETS} sheets.")
        if sum(sheet.size for sheet in sheets) > limits.MAX_CELLS:
            raise UnreadableFile(limits.TOO_MANY_CELLS)
    return sheets


def _by_format(content: bytes | str) -> Iterator[Sheet]:
    if isinstance(content, bytes):
        return _from_archive(content) if content.startswith(b"PK") else xls.read(content)
    if "<office:document" in content[:4096]:
        return ods.read(io.StringIO(content))
    if "<Workbook" in content[:4096] or "<ss:Workbook" in content[:4096]:
        return spreadsheet_xml.read(content)
    return html.read(content)


def _from_archive(data: bytes) -> Iterator[Sheet]:
    archive = zipfile.ZipFile(io.BytesIO(data))
    if sum(member.file_size for member in archive.infolist()) > limits.MAX_UNPACKED_BYTES:
        raise UnreadableFile(
            f"Unpacked, the file is over the limit of {limits.MAX_UNPACKED_BYTES // 2**20} MB. "
            "Save the one sheet as CSV."
        )
    if "content.xml" in archive.namelist():
        return ods.read(archive.open("content.xml"))
    workbook = package.workbook_part(archive)
    if workbook == "xl/workbook.bin":
        return xlsb.read(data, archive)
    if workbook == "xl/workbook.xml":
        return xlsx.read(data, archive)
    if workbook and workbook.endswith(".xml"):
        data = package.in_usual_places(archive, workbook)
        return xlsx.read(data, zipfile.ZipFile(io.BytesIO(data)))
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
    pickle.dump(result, sys.stdout.buffer)


if __name__ == "__main__":
    main()
