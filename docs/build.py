"""Run `mkdocs build` from any folder: python docs/build.py [--site DIR]"""

import argparse
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]

if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--site", type=Path, default=ROOT / "site", help="where to write it")
    command = [sys.executable, "-m", "mkdocs", "build", "-d", parser.parse_args().site.resolve()]
    sys.exit(subprocess.call(command, cwd=ROOT))
