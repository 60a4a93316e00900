"""Start the web app from any folder."""

import signal
import subprocess
import sys
from pathlib import Path


def run_app(args: list[str]) -> int:
    """Run Streamlit on app.py, which is inside the package in a wheel and beside it in a clone."""
    package = Path(__file__).resolve().parent
    app = package / "_app" / "app.py"
    if not app.is_file():
        app = package.parent / "app.py"
    # Streamlit reads the theme and the loopback address from .streamlit/ beside the script.
    with subprocess.Popen([sys.executable, "-m", "streamlit", "run", str(app), *args]) as server:
        signal.signal(signal.SIGTERM, lambda *_: server.terminate())
        try:
            return server.wait()
        except KeyboardInterrupt:
            server.terminate()
            return 0
