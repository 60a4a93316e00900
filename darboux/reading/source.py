"""Get the bytes from a path or an open file, decode them to text, and report damage."""

import codecs
import lzma
import os
import re
import struct
import tarfile
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from typing import IO, Any, TypeAlias
from xml.parsers.expat import ExpatError

from darboux.base import limits
from darboux.base.errors import InputError
from darboux.base.parsing import quote
from darboux.reading.model import ReadContext

Source: TypeAlias = str | os.PathLike[str] | bytes | bytearray | memoryview | IO[Any]

_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_CONTROL = re.compile(r"[\x00-\x08\x0e-\x19\x1c-\x1e]")
_PLAIN = str.maketrans(
    dict.fromkeys("\ufeff\u200b\u200c\u200d\u200e\u200f\u2060\u202a\u202c", "")
    | dict.fromkeys("−–‒‐‑﹣－", "-")
    | dict.fromkeys("\x85\u2028\u2029", "\n")
    | dict.fromkeys("“”", '"')
    | dict.fromkeys("│∣｜", "|")
    | dict(zip("⎛⎜⎝⎞⎟⎠", "⎡⎢⎣⎤⎥⎦", strict=True))
    | dict(zip("０１２３４５６７８９．，；＋", "0123456789.,;+", strict=True))
)
_DAMAGE = (
    *(ArithmeticError, EOFError, LookupError, OSError, RuntimeError, TypeError, ValueError),
    *(ExpatError, lzma.LZMAError, struct.error, tarfile.TarError, zipfile.BadZipFile, zlib.error),
)
_CHUNK = 2**26


def contents(source: Source) -> bytes | str:
    if isinstance(source, bytes | bytearray | memoryview):
        _check_size(len(source))
        return bytes(source)
    if not isinstance(source, str | os.PathLike):
        return _read(source)
    name = os.fsdecode(source)
    try:
        with open(name, "rb") as file:
            _check_size(os.fstat(file.fileno()).st_size)
            return _read(file)
    except InputError:
        raise
    except (OSError, ValueError) as error:
        remedy = "Pass text as io.StringIO(text)." if "\n" in name else "Check the path."
        cause = getattr(error, "strerror", None) or "not a valid path"
        raise InputError(f"{quote(name, 200)} cannot be opened: {cause}. {remedy}") from None


def decode(data: bytes | str, ctx: ReadContext) -> str:
    """Return text with \\n for line ends, ASCII minus signs and no invisible characters."""
    text = data if isinstance(data, str) else _decoded(data, ctx)
    text = text.rstrip("\x00\x1a")
    if _CONTROL.search(text, 0, 4096):
        raise InputError(
            "The file is neither text nor a format that is known here. Save the matrix as CSV, "
            "Matrix Market, .xlsx, .npy, .npz or .mat."
        )
    if "\r" in text:
        text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    return plain(text)


def plain(text: str) -> str:
    return text if text.isascii() else text.translate(_PLAIN)


@contextmanager
def reporting_damage(kind: str) -> Iterator[None]:
    """Turn any error in parsing a binary structure into an InputError about a damaged file."""
    try:
        yield
    except InputError:
        raise
    except _DAMAGE:
        raise InputError(
            f"The {kind} is damaged or cut short. Save or download it again."
        ) from None


def _decoded(data: bytes, ctx: ReadContext) -> str:
    encoding = next((name for mark, name in _BYTE_ORDER_MARKS if data.startswith(mark)), "")
    # In UTF-16 without a mark, every other byte of a digit is zero.
    even, odd = data[0:400:2].count(0), data[1:400:2].count(0)
    if not encoding and max(even, odd) > min(len(data), 400) // 4 + 4 * min(even, odd):
        encoding = "utf-16-be" if even > odd else "utf-16-le"
    try:
        return data.decode(encoding or "utf-8-sig")
    except UnicodeDecodeError as error:
        if encoding:
            raise InputError(
                f"The {encoding[:6].upper()} text is damaged at byte {error.start + 1:,}. "
                "Save it again, as UTF-8."
            ) from None
    ctx.note("The text is not UTF-8, so it was read as Windows-1252.")
    return data.removeprefix(codecs.BOM_UTF8).decode("cp1252", "replace")


def _read(file: IO[Any]) -> bytes | str:
    if not hasattr(file, "read"):
        raise InputError(
            f"A {type(file).__name__} is not a file. Pass a path, bytes or an open file."
        )
    chunks, size = [], 0
    try:
        while chunk := file.read(_CHUNK):
            size += len(chunk)
            chunks.append(chunk)
            if size > limits.UNPACKED_BYTES:
                break
    except (OSError, ValueError, EOFError) as error:
        raise InputError(
            f"The file cannot be read: {quote(str(error), 100)}. Open it in binary mode."
        ) from None
    if not size and _position(file):
        raise InputError(
            "The open file was already read or written to its end. Call its seek(0) first."
        )
    _check_size(size)
    return "".join(chunks) if chunks and isinstance(chunks[0], str) else b"".join(chunks)


def _position(file: IO[Any]) -> int:
    try:
        return file.tell()
    except (AttributeError, OSError, ValueError):
        return 0  # A pipe does not know its position.


def _check_size(size: int) -> None:
    if size > limits.UNPACKED_BYTES:
        raise InputError(
            f"The file is larger than the limit of {limits.UNPACKED_BYTES // 10**6} MB. "
            "Store the nonzero entries only, as Matrix Market does."
        )
