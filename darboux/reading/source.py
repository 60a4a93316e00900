"""Get the bytes from a path or an open file, decode them to text, and report damage."""

import os
import re
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import IO, Any, TypeAlias

import chardet

from darboux.base import limits
from darboux.base.errors import InputError
from darboux.base.parsing import quote

Source: TypeAlias = str | os.PathLike[str] | bytes | bytearray | memoryview | IO[Any]

_CONTROL = re.compile(r"[\x00-\x08\x0e-\x19\x1c-\x1e]")
_PLAIN = str.maketrans(
    dict.fromkeys("\ufeff\u200b\u200c\u200d\u200e\u200f\u2060\u202a\u202c", "")
    | dict.fromkeys("−–‒‐‑﹣－", "-")
    | dict.fromkeys("\x85\u2028\u2029", "\n")
    | dict.fromkeys("“”", '"')
    | dict.fromkeys("│∣｜", "|")
    | dict(zip("⎛⎜⎝⎞⎟⎠", "⎡⎢⎣⎤⎥⎦", strict=True))
    | dict(zip("０１２３４５６７８９．，；＋", "0123456789.,;+", strict=True))
    | dict.fromkeys("、", ",")
)
_CHUNK = 2**26
_SAMPLE = 4096


@dataclass
class Allowance:
    """All the layers and members of one file share one limit on their unpacked size."""

    unpacked: int = 0

    def check(self, size: int) -> None:
        if self.unpacked + size > limits.UNPACKED_BYTES:
            raise InputError(
                f"The file unpacks to more than the limit of {limits.UNPACKED_BYTES // 10**6} MB. "
                "Store the nonzero entries only, as Matrix Market does."
            )

    def spend(self, size: int) -> None:
        self.check(size)
        self.unpacked += size


@dataclass(frozen=True)
class Context:
    """This is what a format is told besides the bytes."""

    exact: bool = False
    may_be_column: bool = False  # Lines such as “7,5” may be one column with decimal commas.
    decimal_mark: str = ""  # Another file of the same user shows that this is theirs.
    allowance: Allowance = field(default_factory=Allowance)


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


def decode(data: bytes) -> tuple[str, tuple[str, ...]]:
    """Return the text, and a note if its encoding is not one of Unicode's."""
    # Where no byte is past ASCII, the rest of a long file can tell no more than its start.
    examined = _SAMPLE if data.isascii() else len(data)
    encoding = chardet.detect(data.rstrip(b"\x1a"), max_bytes=examined)["encoding"]
    if encoding is None:
        raise _not_text()
    text = data.decode(encoding, "replace")
    if encoding.lower().startswith(("ascii", "utf")):
        return text, ()
    return text, (f"The text is not UTF-8, and it was read as {encoding}.",)


def tidy(text: str) -> str:
    """Return text with \\n for line ends, ASCII minus signs and no invisible characters."""
    text = text.rstrip("\x00\x1a")
    if _CONTROL.search(text, 0, _SAMPLE):
        raise _not_text()
    if "\r" in text:
        text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    return plain(text)


def check_text(text: str) -> None:
    if len(text) > limits.TEXT_CHARACTERS or text.count("\n") > limits.TEXT_LINES:
        raise InputError(
            "The text is past the limit for a table with anything but plain numbers in it, "
            f"{limits.TEXT_CHARACTERS // 10**6} MB or {limits.TEXT_LINES:,} lines. "
            "Save it as Matrix Market, or as numbers only."
        )


def plain(text: str) -> str:
    return text if text.isascii() else text.translate(_PLAIN)


@contextmanager
def reporting_damage(kind: str) -> Iterator[None]:
    """Turn any error in parsing a binary structure into an InputError about a damaged file."""
    try:
        yield
    except (InputError, MemoryError):
        raise
    except Exception:  # On damaged bytes, a library may fail in any way.
        raise InputError(
            f"The {kind} is damaged or cut short. Save or download it again."
        ) from None


def _not_text() -> InputError:
    return InputError(
        "The file is neither text nor a format that is known here. Save the matrix as CSV, "
        "Matrix Market, .xlsx, .npy, .npz or .mat."
    )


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
