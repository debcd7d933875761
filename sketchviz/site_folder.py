"""Where app.py and pages/ are."""

from functools import cache
from pathlib import Path


@cache
def site_folder() -> Path:
    """Inside the package once it is installed, and beside it in a checkout."""
    package = Path(__file__).resolve().parent
    return package / "site" if (package / "site").is_dir() else package.parent
