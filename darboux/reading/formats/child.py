"""Run a library's reader in a process of its own, which a damaged file may crash or hang."""

import json
import os
import subprocess
import sys

from darboux.base import limits

_PREAMBLE = """
import contextlib, json, sys
sys.path[:] = json.loads(sys.argv[1])
with contextlib.suppress(ImportError, ValueError, OSError):  # Not every system has these limits.
    import resource
    resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
    resource.setrlimit(resource.RLIMIT_AS, (int(sys.argv[2]),) * 2)
data, output = sys.stdin.buffer.read(), sys.stdout.buffer
"""


def run_child(program: str, data: bytes) -> bytes | None:
    """The program is given `data` and writes to `output`. If it fails in any way, return None."""
    paths = json.dumps([path for path in sys.path if isinstance(path, str) and path])
    try:
        return subprocess.run(
            [sys.executable, "-I", "-c", _PREAMBLE + program, paths, str(limits.CHILD_BYTES)],
            input=data,
            capture_output=True,
            timeout=limits.CHILD_SECONDS,
            check=True,
            env=os.environ | {"OPENBLAS_NUM_THREADS": "1"},  # Each thread would reserve memory.
        ).stdout
    except (subprocess.SubprocessError, OSError):
        return None
