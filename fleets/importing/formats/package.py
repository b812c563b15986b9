"""The parts of an xlsx or xlsb archive, wherever the program that wrote it put them."""

import io
import posixpath
from xml.etree import ElementTree
from zipfile import ZipFile

_USUAL = {"styles": "styles.xml", "sharedStrings": "sharedStrings.xml"}


def links(archive: ZipFile, part: str) -> dict[str, tuple[str, str]]:
    """The kind and the stored name of each part that `part` refers to. "" is the archive."""
    folder, name = posixpath.split(part)
    stored = {each.lower().replace("\\", "/"): each for each in archive.namelist()}
    listing = stored.get(posixpath.join(folder, "_rels", f"{name}.rels").lower())
    found = {}
    for link in ElementTree.fromstring(archive.read(listing)) if listing else ():
        path = posixpath.normpath(posixpath.join("/", folder, link.get("Target", "")))
        if path[1:].lower() in stored:
            kind = link.get("Type", "").rpartition("/")[2]
            found[link.get("Id", "")] = kind, stored[path[1:].lower()]
    return found


def styles_and_strings(archive: ZipFile, workbook: str, none: bytes = b"") -> list[bytes]:
    named = dict(links(archive, workbook).values())
    return [archive.read(named[kind]) if kind in named else none for kind in _USUAL]


def workbook_part(archive: ZipFile) -> str | None:
    usual = [name for name in ("xl/workbook.xml", "xl/workbook.bin") if name in archive.namelist()]
    named = [name for kind, name in links(archive, "").values() if kind == "officeDocument"]
    return next((name for name in usual + named if "workbook" in name.lower()), None)


def in_usual_places(archive: ZipFile, workbook: str) -> bytes:
    """The same workbook with its parts under `xl/`, which is the only place Calamine looks."""
    out, listing = io.BytesIO(), ElementTree.Element("Relationships")
    with ZipFile(out, "w") as moved:
        moved.writestr("xl/workbook.xml", archive.read(workbook))
        done: set[str] = set()
        for link, (kind, name) in links(archive, workbook).items():
            target = _USUAL.get(kind, f"{kind}s/part{len(done)}.xml")
            if name not in done:
                moved.writestr(f"xl/{target}", archive.read(name))
                uri = f"http://schemas.openxmlformats.org/officeDocument/2006/relationships/{kind}"
                ElementTree.SubElement(listing, "Relationship", Id=link, Type=uri, Target=target)
            done.add(name)
        moved.writestr("xl/_rels/workbook.xml.rels", ElementTree.tostring(listing))
        moved.writestr("_rels/.rels", _ROOT)
    return out.getvalue()


_ROOT = (
    '<Relationships><Relationship Id="a" Target="xl/workbook.xml" Type="http://schemas.'
    'openxmlformats.org/officeDocument/2006/relationships/officeDocument"/></Relationships>'
)
