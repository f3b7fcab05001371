"""compile_alone.py BUILD_FOLDER: has Clang check each source that standard input names.

A unity build would not notice that a source relies on its neighbour's headers, and clang-tidy does
not warn of unused functions in it. For speed, the commonest standard headers are precompiled, and
so is a large header for the sources that include it themselves."""

import json
import os
import shlex
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

COMMONEST_HEADERS = """algorithm array chrono cstdint functional map memory mutex optional span
    string string_view utility vector""".split()
LARGE_INCLUDES = ['#include "support/catch.hpp"', "#include <fmt/core.h>"]
TESTS = Path(__file__).resolve().parent.parent / "tests"


def precompile(header: Path, last_line: str = "") -> Path:
    compiled = header.with_suffix(".pch")
    header.write_text("".join(f"#include <{name}>\n" for name in COMMONEST_HEADERS) + last_line)
    options = ["-std=c++20", "-O1", "-DFMT_HEADER_ONLY=1", f"-I{TESTS}"]
    options += ["-fpch-instantiate-templates", "-x", "c++-header"]
    subprocess.run(["clang++", *options, header, "-o", compiled], check=True)
    return compiled


def main(folder: Path, sources: list[str]) -> int:
    entries = json.loads((folder / "compile_commands.json").read_text())
    commands = {entry["file"]: shlex.split(entry["command"]) for entry in entries}
    commonest = precompile(folder / "commonest.hpp")
    large = {
        line: precompile(folder / f"large_{index}.hpp", line)
        for index, line in enumerate(LARGE_INCLUDES)
    }

    def check(source: str) -> int:
        lines = Path(source).read_text().splitlines()
        precompiled = next((large[line] for line in lines if line in large), commonest)
        # The sources differ in their level of optimisation, which does not matter to their syntax.
        options = ["-fsyntax-only", "-Werror", "-Xclang", "-fno-validate-pch"]
        return subprocess.call([*commands[source], *options, "-include-pch", precompiled])

    with ThreadPoolExecutor(os.cpu_count()) as pool:
        statuses = list(pool.map(check, sources))
    return 1 if any(statuses) else 0


if __name__ == "__main__":
    sys.exit(main(Path(sys.argv[1]), sys.stdin.read().splitlines()))
