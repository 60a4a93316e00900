"""Unpack gzip, bzip2, xz, zip and tar in memory, within the size limits."""

import bz2
import gzip
import io
import lzma
import re
import tarfile
import zipfile
from collections.abc import Callable
from functools import cache, partial
from itertools import islice
from pathlib import PurePosixPath
from typing import TypeAlias

from darboux.base import limits
from darboux.base.errors import InputError
from darboux.base.parsing import quote
from darboux.reading.source import Allowance, reporting_damage

Members: TypeAlias = dict[str, Callable[[], bytes]]

_STREAMS: dict[str, tuple[bytes, Callable[[io.BytesIO], io.BufferedIOBase]]] = {
    "gzip": (rb"\x1f\x8b", lambda file: gzip.GzipFile(fileobj=file)),
    "bzip2": (rb"BZh[1-9]1AY", bz2.BZ2File),
    "xz": (rb"\xfd7zXZ", lzma.LZMAFile),
}
_ONE_PASS_BYTES = 2**26  # A longer stream is measured before it is kept.
_IGNORED_FILES = re.compile(
    r"(?:^|/)(?:__MACOSX/|\.[^/.]|~\$|thumbs\.db|desktop\.ini|readme|licen[cs]e)"
    r"|\.(?:pdf|png|jpe?g|gif|svg|html?|docx?)$",
    re.IGNORECASE,
)


def compression(data: bytes) -> str:
    return next((name for name, (magic, _) in _STREAMS.items() if re.match(magic, data)), "")


def decompress(data: bytes, allowance: Allowance) -> bytes:
    name = compression(data)
    opened = _STREAMS[name][1]
    chunks, size = [], 0
    with reporting_damage(f"{name} file"):
        with opened(io.BytesIO(data)) as stream:
            while chunk := stream.read(2**22):
                size += len(chunk)
                allowance.check(size)
                if size <= _ONE_PASS_BYTES:
                    chunks.append(chunk)
        allowance.spend(size)
        if size <= _ONE_PASS_BYTES:
            return b"".join(chunks)
        with opened(io.BytesIO(data)) as stream:
            return stream.read(size)


def zip_members(data: bytes, allowance: Allowance) -> Members:
    with reporting_damage("zip archive or workbook"):
        _check_members(data.count(b"PK\x01\x02"))
        archive = zipfile.ZipFile(io.BytesIO(data))
        files = [info for info in archive.infolist() if not info.filename.endswith("/")]
        allowance.check(sum(info.file_size for info in files))
    files.sort(key=lambda info: -info.file_size)
    return {info.filename: cache(partial(_unzip, archive, info, allowance)) for info in files}


def tar_members(data: bytes) -> Members:
    file = io.BytesIO(data)
    with reporting_damage("tar archive"), tarfile.open(fileobj=file, mode="r:") as archive:
        files = list(islice(archive, limits.ARCHIVE_MEMBERS + 1))
        _check_members(len(files))
        files = [info for info in files if info.isfile() and not info.issparse()]
        if any(not 0 <= info.size <= len(data) - info.offset_data for info in files):
            raise EOFError
    files.sort(key=lambda info: -info.size)
    return {info.name: partial(_slice, data, info.offset_data, info.size) for info in files}


def member_names(members: Members) -> dict[str, str]:
    """Name each useful member, so that SuiteSparse's name.mtx is A and name_b.mtx is b."""
    stems = {
        path: PurePosixPath(path).name.partition(".")[0]
        for path in members
        if not _IGNORED_FILES.search(path)
    }
    known = set(stems.values())
    names = {}
    for path, stem in stems.items():
        head, _, tail = stem.rpartition("_")
        if path.endswith(".txt") and path[:-4] + ".rb" in members:
            continue  # This only describes a Rutherford-Boeing file.
        suffix = tail in ("A", "b", "rhs", "x") or head in known
        names[path] = "b" if tail == "rhs1" else tail if suffix else stem
    heads = {stem.rpartition("_")[0] for stem in known}
    for path in names:
        if stems[path] in heads and "A" not in names.values():
            names[path] = "A"
    return names


def _slice(data: bytes, start: int, size: int) -> bytes:
    return data[start : start + size]


def _unzip(archive: zipfile.ZipFile, info: zipfile.ZipInfo, allowance: Allowance) -> bytes:
    # For the other methods, zipfile puts no bound on what one read unpacks.
    if info.flag_bits & 1 or info.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
        raise InputError(
            f"{quote(info.filename)} has a password or an unusual compression. "
            "Unpack the archive first."
        )
    allowance.spend(info.file_size)
    with reporting_damage("zip archive or workbook"), archive.open(info) as member:
        return member.read(info.file_size + 1)


def _check_members(members: int) -> None:
    if members > limits.ARCHIVE_MEMBERS:
        raise InputError(
            f"The archive is past the limit of {limits.ARCHIVE_MEMBERS:,} files. "
            "Pack A and b alone."
        )
