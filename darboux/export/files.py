"""A result replaces a file only once all of it is written."""

import os
import shutil
import tempfile
from pathlib import Path


def write_whole(name: str, data: bytes) -> None:
    if os.path.exists(name) and not os.path.isfile(name):  # A device or a pipe cannot be replaced.
        Path(name).write_bytes(data)
        return
    # Resolving would make A.csv of “A.csv/” and of “missing/../A.csv”, which name no file.
    os.stat(os.path.join(os.path.dirname(name), os.curdir))
    path = Path(os.path.realpath(name))
    with tempfile.TemporaryDirectory(prefix=".darboux-", dir=path.parent) as folder:
        draft = Path(folder) / path.name
        draft.write_bytes(data)
        if path.exists():
            path.open("a").close()  # A file that is protected from writing must stay so.
            shutil.copymode(path, draft)
        draft.replace(path)
