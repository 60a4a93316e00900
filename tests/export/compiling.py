"""Running pdflatex, for the tests that skip without it."""

import re
import shutil
import subprocess

import pytest

needs_pdflatex = pytest.mark.skipif(not shutil.which("pdflatex"), reason="pdflatex is missing")


def compiled_pages(documents, folder):
    """Compile documents that share a preamble in one run, and count the pages."""
    preamble = documents[0].partition(r"\begin{document}")[0]
    bodies = [re.search(r"begin{document}(.*)\\end{document}", d, re.DOTALL)[1] for d in documents]
    text = preamble + r"\begin{document}" + "\\clearpage\n".join(bodies) + r"\end{document}"
    (folder / "a.tex").write_text(text, "ascii")
    command = ["pdflatex", "-interaction=nonstopmode", "-halt-on-error", "a.tex"]
    done = subprocess.run(command, cwd=folder, capture_output=True, text=True, check=False)
    assert done.returncode == 0, done.stdout
    log = (folder / "a.log").read_text("latin-1")
    assert not re.findall("Overfull.*|Missing character.*", log)
    return int(re.search(r"\((\d+) pages?", log)[1])
