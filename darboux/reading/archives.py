"""gzip, bzip2, xz, zip and tar, unpacked in memory and within the limit."""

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

from darboux.base.errors import InputError
from darboux.base.parsing import quote
from darboux.reading.model import Job, damaged

Members: TypeAlias = dict[str, Callable[[], bytes]]

_STREAMS: dict[str, tuple[bytes, Callable[[io.BytesIO], io.BufferedIOBase]]] = {
    "gzip": (rb"\x1f\x8b", lambda file: gzip.GzipFile(fileobj=file)),
    "bzip2": (rb"BZh[1-9]1AY", bz2.BZ2File),
    "xz": (rb"\xfd7zXZ", lzma.LZMAFile),
}
_MOST_MEMBERS = 5000
_KEPT_UNCOUNTED = 2**26  # bytes; a longer stream is measured before it is kept
_LITTER = re.compile(
    r"(?:^|/)(?:__MACOSX/|\.[^/.]|~\$|thumbs\.db|desktop\.ini|readme|licen[cs]e)"
    r"|\.(?:pdf|png|jpe?g|gif|svg|html?|docx?)$",
    re.IGNORECASE,
)


def compression(data: bytes) -> str:
    return next((name for name, (magic, _) in _STREAMS.items() if re.match(magic, data)), "")


def decompress(data: bytes, job: Job) -> bytes:
    name = compression(data)
    opened = _STREAMS[name][1]
    chunks, size = [], 0
    with damaged(f"{name} file"):
        with opened(io.BytesIO(data)) as stream:
            while chunk := stream.read(2**22):
                size += len(chunk)
                job.check_room(size)
                if size <= _KEPT_UNCOUNTED:
                    chunks.append(chunk)
        job.spend(size)
        if size <= _KEPT_UNCOUNTED:
            return b"".join(chunks)
        with opened(io.BytesIO(data)) as stream:
            return stream.read(size)


def zip_members(data: bytes, job: Job) -> Members:
    with damaged("zip archive or workbook"):
        _check_members(data.count(b"PK\x01\x02"))
        archive = zipfile.ZipFile(io.BytesIO(data))
        files = [info for info in archive.infolist() if not info.filename.endswith("/")]
        job.check_room(sum(info.file_size for info in files))
    files.sort(key=lambda info: -info.file_size)
    return {info.filename: cache(partial(_unzip, archive, info, job)) for info in files}


def tar_members(data: bytes, job: Job) -> Members:
    with damaged("tar archive"), tarfile.open(fileobj=io.BytesIO(data), mode="r:") as archive:
        files = list(islice(archive, _MOST_MEMBERS + 1))
        _check_members(len(files))
        files = [info for info in files if info.isfile() and not info.issparse()]
        if any(not 0 <= info.size <= len(data) - info.offset_data for info in files):
            raise EOFError
    files.sort(key=lambda info: -info.size)
    return {info.name: partial(_slice, data, info.offset_data, info.size) for info in files}


def roles(members: Members) -> dict[str, str]:
    """The name that each useful member goes by. SuiteSparse packs name.mtx with name_b.mtx."""
    stems = {
        path: PurePosixPath(path).name.partition(".")[0]
        for path in members
        if not _LITTER.search(path)
    }
    known = set(stems.values())
    names = {}
    for path, stem in stems.items():
        head, _, tail = stem.rpartition("_")
        if path.endswith(".txt") and path[:-4] + ".rb" in members:
            continue  # the description of a Rutherford-Boeing file
        suffix = tail in ("A", "b", "rhs", "x") or head in known
        names[path] = "b" if tail == "rhs1" else tail if suffix else stem
    heads = {stem.rpartition("_")[0] for stem in known}
    for path in names:
        if stems[path] in heads and "A" not in names.values():
            names[path] = "A"
    return names


def _slice(data: bytes, start: int, size: int) -> bytes:
    return data[start : start + size]


def _unzip(archive: zipfile.ZipFile, info: zipfile.ZipInfo, job: Job) -> bytes:
    # For the other methods, zipfile puts no bound on what one read unpacks.
    if info.flag_bits & 1 or info.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
        raise InputError(
            f"{quote(info.filename)} has a password or an unusual compression. "
            "Unpack the archive first."
        )
    job.spend(info.file_size)
    with damaged("zip archive or workbook"), archive.open(info) as member:
        return member.read(info.file_size + 1)


def _check_members(members: int) -> None:
    if members > _MOST_MEMBERS:
        raise InputError(
            f"The archive is past the limit of {_MOST_MEMBERS:,} files. Pack A and b alone."
        )
