"""Where Python tests and benchmarks find the checkout, the built program and the recordings."""

import os
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
BUILD = Path(os.environ.get("THRUM_BUILD", ROOT / "build"))
THRUM = BUILD / "bin/thrum"
RECORDINGS = Path(os.environ.get("THRUM_RECORDINGS", ROOT.parent / "shared/recordings"))

# Progress lines appear after a set time, so they would make output depend on the machine's load.
os.environ["THRUM_PROGRESS"] = "none"
