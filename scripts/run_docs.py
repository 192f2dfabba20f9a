"""Runs the wavetank commands that the README, tutorial and recipes show, and fails if any does.

    python scripts/run_docs.py [PAGE ...]

Each page gets an empty folder. A command is a line of a fenced block that starts with `wavetank`
or `$ wavetank`. A block that follows the comment `<!-- not run -->` is left out. A block whose
first line is a comment such as `# sea.yaml` is saved under that name before the commands are run.
"""

import argparse
import re
import shlex
import subprocess
import sys
import tempfile
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
PAGES = ROOT / "README.md", ROOT / "docs" / "tutorial.md", ROOT / "docs" / "recipes.md"

_BLOCK = re.compile(r"(<!-- not run -->\s*)?^ *```[^\n]*\n(.*?)^ *```", re.MULTILINE | re.DOTALL)
_COMMAND = re.compile(r"^ *(?:\$ )?wavetank (.*)", re.MULTILINE)
_CASE_NAME = re.compile(r"# (\w+\.yaml)\n")


def blocks(page: str) -> list[str]:
    return [text for skipped, text in _BLOCK.findall(page) if not skipped]


def cases(page: str) -> dict[str, str]:
    """The text of each case that a page gives a name to."""
    return {name[1]: text for text in blocks(page) if (name := _CASE_NAME.match(text))}


def commands(page: str) -> list[list[str]]:
    """The arguments of each command on a page."""
    joined = "".join(blocks(page)).replace("\\\n", " ")
    return [shlex.split(line, comments=True) for line in _COMMAND.findall(joined)]


def run_page(page: Path, folder: Path) -> None:
    text = page.read_text("utf-8")
    for name, case in cases(text).items():
        (folder / name).write_text(case, "utf-8")
    for arguments in commands(text):
        line = shlex.join(["wavetank", *arguments])
        print(f"$ {line}", flush=True)
        done = subprocess.run([sys.executable, "-m", "wavetank", *arguments], cwd=folder)
        if done.returncode:
            sys.exit(f"{page}: exit code {done.returncode} from: {line}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.partition("\n")[0])
    parser.add_argument("pages", nargs="*", type=Path, default=PAGES, metavar="PAGE")
    for page in parser.parse_args().pages:
        with tempfile.TemporaryDirectory() as folder:
            run_page(page, Path(folder))


if __name__ == "__main__":
    main()
