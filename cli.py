"""Runs the command line from a checkout: python cli.py query --beta 3.5 --pallet P1208"""

import sys
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parent / "catalog"))

from pinwheel_catalog.commands.app import main

if __name__ == "__main__":
    main()
