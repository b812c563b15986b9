"""A small binary workbook, written record by record from MS-XLSB. No free library writes one."""

import io
import zipfile
from struct import pack

_TYPES = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
STRUCK, DASHED = 1, 2  # cell styles: struck out, and the number format 000-0000


def _seven_bits(number):
    return (
        bytes([number])
        if number < 0x80
        else bytes([number & 0x7F | 0x80]) + _seven_bits(number >> 7)
    )


def _record(kind, body=b""):
    return _seven_bits(kind) + _seven_bits(len(body)) + body


def _text(text):
    return pack("<I", len(text)) + text.encode("utf-16-le")


def _links(*targets):
    links = "".join(
        f'<Relationship Id="r{at}" Type="{_TYPES}/{kind}" Target="{target}"/>'
        for at, (kind, target) in enumerate(targets)
    )
    return f'<Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships">{links}</Relationships>'


def _list(begin, records):
    return _record(begin, pack("<I", len(records))) + b"".join(records) + _record(begin + 1)


def _styles():
    fonts = [
        _record(43, pack("<4H4B", 220, flags, 400, script, 0, 2, 0, 0) + bytes(9) + _text("Arial"))
        for flags, script in ((0, 0), (8, 0), (0, 1))
    ]

    def style(parent, number_format, font):
        return _record(47, pack("<5H2B2H", parent, number_format, font, 0, 0, 0, 0, 0x1010, 3))

    return (
        _record(278)
        + _list(615, [_record(44, pack("<H", 164) + _text("000\\-0000"))])
        + _list(611, fonts)
        + _list(626, [style(0xFFFF, 0, 0)])
        + _list(617, [style(0, 0, 0), style(0, 0, 1), style(0, 164, 0)])
        + _record(279)
    )


def workbook(rows, hidden_column=None, hidden_row=None):
    """A cell is a number, text, text with a raised `^mark`, None for #DIV/0!, or (value, style)."""
    strings, sheet = (
        [],
        _record(129) + _record(148, pack("<4I", 0, len(rows) - 1, 0, len(rows[0]) - 1)),
    )
    if hidden_column is not None:
        sheet += (
            _record(390)
            + _record(60, pack("<4IH", hidden_column, hidden_column, 2560, 0, 1))
            + _record(391)
        )
    sheet += _record(145)
    for number, row in enumerate(rows):
        sheet += _record(
            0, pack("<2IH3BI", number, 0, 300, 0, 0x10 * (number + 1 == hidden_row), 0, 0)
        )
        for column, cell in enumerate(row):
            value, style = cell if isinstance(cell, tuple) else (cell, 0)
            place = pack("<2I", column, style)
            if isinstance(value, str):
                sheet += _record(7, place + pack("<I", len(strings)))
                runs = pack("<I4H", 2, 0, 0, value.index("^"), 2) if "^" in value else b""
                strings.append(
                    _record(19, bytes([bool(runs)]) + _text(value.replace("^", "")) + runs)
                )
            else:
                sheet += (
                    _record(3, place + b"\x07")
                    if value is None
                    else _record(5, place + pack("<d", value))
                )
    named = _record(156, pack("<2I", 0, 1) + _text("r0") + _text("Fleet"))
    parts = {
        "[Content_Types].xml": '<Types xmlns="http://schemas.openxmlformats.org/package/2006/content-types">'
        '<Default Extension="bin" '
        'ContentType="application/vnd.ms-excel.sheet.binary.macroEnabled.main"/>'
        '<Default Extension="rels" '
        'ContentType="application/vnd.openxmlformats-package.relationships+xml"/></Types>',
        "_rels/.rels": _links(("officeDocument", "xl/workbook.bin")),
        "xl/workbook.bin": _record(131)
        + _record(143)
        + named
        + _record(144)
        + _record(157, bytes(26))
        + _record(132),
        "xl/_rels/workbook.bin.rels": _links(
            ("worksheet", "worksheets/sheet1.bin"),
            ("styles", "styles.bin"),
            ("sharedStrings", "sharedStrings.bin"),
        ),
        "xl/styles.bin": _styles(),
        "xl/sharedStrings.bin": _record(159, pack("<2I", *[len(strings)] * 2))
        + b"".join(strings)
        + _record(160),
        "xl/worksheets/sheet1.bin": sheet + _record(146) + _record(130),
    }
    out = io.BytesIO()
    with zipfile.ZipFile(out, "w") as archive:
        for name, content in parts.items():
            archive.writestr(name, content)
    return out.getvalue()
