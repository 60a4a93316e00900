"""`python -m darboux`."""

import sys

from darboux.cli import main

if __name__ == "__main__":
    sys.exit(main())
