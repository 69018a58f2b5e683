"""python -m mvres_bridge, which is the command mvres."""

import sys

from .cli.main import main

if __name__ == "__main__":
    sys.exit(main())
