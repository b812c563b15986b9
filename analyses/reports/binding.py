"""Joining tagged PDFs into one that a screen reader can still follow."""

import io
from typing import Any

from pypdf import PageObject, PdfReader, PdfWriter
from pypdf.generic import (
    ArrayObject,
    BooleanObject,
    ContentStream,
    DictionaryObject,
    NameObject,
    NumberObject,
    TextStringObject,
)


def read(content: bytes) -> PdfReader:
    return PdfReader(io.BytesIO(content))


def bound(parts: list[tuple[str, PdfReader]]) -> PdfWriter:
    """Each part gets a bookmark. pypdf's own `append` drops the structure trees."""
    whole, kids, parents = PdfWriter(), ArrayObject(), ArrayObject()
    tree = _dictionary(Type=NameObject("/StructTreeRoot"), K=kids)
    root, offset = whole._add_object(tree), 0
    for name, part in parts:
        pages = [whole.add_page(page) for page in part.pages]
        whole.add_outline_item(title=name, page_number=pages[0])
        own: Any = part.root_object["/StructTreeRoot"].clone(whole)
        for kid in own["/K"]:
            kid.get_object()[NameObject("/P")] = root
            kids.append(kid)
        # Each part numbers its pages and links from 0, in the tree that leads back to their tags.
        for page, original in zip(pages, part.pages, strict=True):
            _renumber(page, original, "/StructParents", offset)
            for link in page.get("/Annots", ()):
                _renumber(link.get_object(), link.get_object(), "/StructParent", offset)
        numbers = own["/ParentTree"]["/Nums"]
        for key, tags in zip(numbers[::2], numbers[1::2], strict=True):
            parents.extend([NumberObject(key + offset), tags])
        offset += max(numbers[::2]) + 1
    tree.update(_dictionary(ParentTree=_dictionary(Nums=parents)))
    whole.root_object.update(
        _dictionary(
            StructTreeRoot=root,
            MarkInfo=_dictionary(Marked=BooleanObject(True)),
            ViewerPreferences=_dictionary(DisplayDocTitle=BooleanObject(True)),
            Lang=TextStringObject("en"),
        )
    )
    return whole


def stamp(page: PageObject, overlay: PageObject) -> None:
    """As an artifact, which is not read out."""
    content = ContentStream(overlay["/Contents"].get_object(), overlay.pdf)
    content.set_data(b"/Artifact BMC\n" + content.get_data() + b"\nEMC\n")
    overlay[NameObject("/Contents")] = content
    page.merge_page(overlay)
    page.compress_content_streams()


def _renumber(copy: Any, original: Any, key: str, offset: int) -> None:
    if key in original:
        copy[NameObject(key)] = NumberObject(original[key] + offset)


def _dictionary(**entries: Any) -> DictionaryObject:
    return DictionaryObject({NameObject(f"/{key}"): value for key, value in entries.items()})
