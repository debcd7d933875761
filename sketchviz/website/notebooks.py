"""The notebooks in homework/ are the solved versions, and the student's are cut from them."""

import json
import re
from pathlib import Path

SOLVED = sorted((Path(__file__).parent / "homework").glob("*.ipynb"))
_CODE_SOLUTION = re.compile(r"^( *)# BEGIN SOLUTION\n.*?# END SOLUTION$", re.DOTALL | re.MULTILINE)
_WRITTEN_SOLUTION = re.compile(r"\*\*Solution\.\*\*.*", re.DOTALL)


def for_students(solved: Path) -> str:
    notebook = json.loads(solved.read_text(encoding="utf-8"))
    for cell in notebook["cells"]:
        source = "".join(cell["source"])
        source = _CODE_SOLUTION.sub(r'\1raise NotImplementedError("Your code goes here.")', source)
        cell["source"] = _WRITTEN_SOLUTION.sub("*Your answer:*", source).splitlines(keepends=True)
    return json.dumps(notebook, indent=1, ensure_ascii=False) + "\n"


def title(solved: Path) -> str:
    first_cell = json.loads(solved.read_text(encoding="utf-8"))["cells"][0]
    return first_cell["source"][0].strip("# \n")
