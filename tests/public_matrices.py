"""The public matrices are other people's data, so they are kept outside the project."""

import json
import os
from pathlib import Path

import pytest

FOLDER = Path(os.environ.get("DARBOUX_MATRICES", "DARBOUX_MATRICES is not set"))
EXPECTED = json.loads((FOLDER / "expected.json").read_text("utf-8")) if FOLDER.is_dir() else {}
needs_public_matrices = pytest.mark.skipif(
    not FOLDER.is_dir(), reason="DARBOUX_MATRICES does not name the folder of public matrices"
)
