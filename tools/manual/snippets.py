"""Runs the manual's Python and shell blocks, and compiles its C and C++ blocks, against the installed package.

docs/how-to/manual.md says how a page marks its blocks.
"""

import argparse
import contextlib
import io
import os
import re
import shutil
import signal
import subprocess
import sys
import tempfile
from collections import Counter
from collections.abc import Iterable
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
RUN, COMPILED = ("python", "sh"), ("c", "cpp")
REASONS = ("benchmark", "build", "install", "synopsis")
SECONDS_FOR_A_PAGE = 300

ITEM = re.compile(
    r"^<!--\s*(?P<comment>.*?)\s*-->$|^(?P<indent> *)(?P<fence>```+)(?P<language>\w*)\n(?P<text>.*?)^ *(?P=fence)$",
    re.MULTILINE | re.DOTALL,
)
COMMAND = re.compile(r"(\$ |\./dev |(conecut|python|pip|cmake) (?!\d))")
DECLARATION = re.compile(r"(class|struct|static) |CONECUT_PLUGIN|int \w+\(")

PREAMBLE = {
    "c": "#include <conecut/conecut.h>\n#include <stdio.h>\n#include <stdlib.h>\n",
    "cpp": "#include <conecut/conecut.hpp>\n#include <iostream>\n",
}
# The names that a fragment may use without declaring them.
SCOPE = {
    "c": "conecut_solver* solver, conecut_result* result",
    "cpp": "Model& model, Solver& solver, NodeView& node, " + ", ".join(f"Variable {name}" for name in "abcdtuvwxyz"),
}


class SnippetError(Exception):
    pass


@dataclass
class Block:
    page: Path
    line: int  # of its first line of text
    language: str
    text: str
    hidden: bool = False
    skip: str | None = None
    file: str | None = None
    is_output: bool = False

    @property
    def place(self) -> str:
        return f"{self.page}:{self.line}"

    @property
    def is_run(self) -> bool:
        return self.language in RUN and not self.skip and not self.file

    @property
    def is_fragment(self) -> bool:
        return self.language in COMPILED and not self.skip and not self.file


def read_blocks(page: Path) -> list[Block]:
    text = page.read_text("utf-8")
    blocks: list[Block] = []
    marks: dict[str, str] = {}
    skip_all = None
    for item in ITEM.finditer(text):
        line = text.count("\n", 0, item.start()) + 1
        if item["comment"] is None:
            body = re.sub(f"(?m)^{item['indent']}", "", item["text"])
            block = Block(page, line + 1, item["language"], body, file=marks.get("file"), is_output="output" in marks)
            block.skip = marks.get("skip", skip_all) if block.language else None
            blocks.append(block)
            marks = {}
            continue
        mark, _, value = (part.strip() for part in item["comment"].partition(":"))
        if mark in (f"given {language}" for language in RUN + COMPILED):
            blocks.append(Block(page, line, mark.removeprefix("given "), value + "\n", hidden=True))
        elif mark == "skip all":
            skip_all = value
        elif mark not in ("skip", "file", "output"):
            raise SnippetError(f"{page}:{line}: unknown mark '{mark}'")
        elif not re.match(r"\s*```", text[item.end() :]):
            raise SnippetError(f"{page}:{line}: the mark '{mark}' must stand right before a block")
        else:
            marks[mark] = value
    require_checked(blocks)
    return blocks


def require_checked(blocks: list[Block]) -> None:
    """No code may go unchecked without a reason."""
    for k, block in enumerate(blocks):
        if block.skip is not None:
            if block.skip not in REASONS:
                raise SnippetError(f"{block.place}: the reason '{block.skip}' is none of {', '.join(REASONS)}")
        elif not block.language:
            if not block.is_output and COMMAND.match(block.text):
                raise SnippetError(f"{block.place}: this looks like a command, so give its block the language sh")
        elif block.file:
            user = "cmake" if block.language == "cmake" else block.file
            if not any(later.is_run and user in later.text for later in blocks[k + 1 :]):
                raise SnippetError(f"{block.place}: no later block uses {block.file}")
        elif block.language not in RUN + COMPILED:
            raise SnippetError(f"{block.place}: a block of {block.language} needs the mark 'file' or 'skip'")


def require_output(expected: Block, output: str) -> None:
    lines = iter(output.splitlines())
    for line in filter(None, expected.text.splitlines()):
        pattern = ".*".join(map(re.escape, line.split("...")))
        if not any(re.fullmatch(pattern, printed) for printed in lines):
            raise SnippetError(f"{expected.place}: the line '{line}' is not in the output:\n{output}")


def run_here(page: Path) -> None:
    """Takes the page's blocks in order, in this process and its working folder."""
    names: dict[str, object] = {"__name__": "__main__"}
    output = ""
    for block in read_blocks(page):
        if block.file:
            Path(block.file).write_text(block.text, "utf-8")
        elif block.is_output:
            require_output(block, output)
        elif block.is_run and block.language == "python":
            with contextlib.redirect_stdout(io.StringIO()) as printed:
                exec(compile("\n" * (block.line - 1) + block.text, page, "exec"), names)
            output = printed.getvalue()
        elif block.is_run:
            shell = subprocess.run(["bash", "-euo", "pipefail", "-c", block.text], stdout=subprocess.PIPE, text=True)
            output = shell.stdout
            if shell.returncode != 0:
                raise SnippetError(f"{block.place}: exit status {shell.returncode}\n{output}")


def failure_of(command: list[str], subject: object, folder: Path, environment: dict[str, str]) -> str | None:
    with subprocess.Popen(
        command,
        cwd=folder,
        env=environment,
        stdin=subprocess.DEVNULL,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        text=True,
        process_group=0,
    ) as process:
        try:
            output = process.communicate(timeout=SECONDS_FOR_A_PAGE)[0]
        except subprocess.TimeoutExpired:
            os.killpg(process.pid, signal.SIGKILL)
            return f"{subject}: not done after {SECONDS_FOR_A_PAGE} s"
    return f"{subject} failed:\n{output}" if process.returncode != 0 else None


def run_page(page: Path, environment: dict[str, str]) -> str | None:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        for part in ("examples", "instances/samples"):
            shutil.copytree(ROOT / part, folder / part)
        shutil.copy(ROOT / "instances/samples/knapsack_20.cbf", folder / "model.cbf")
        return failure_of([sys.executable, __file__, "--here", str(page)], page, folder, environment)


def translation_unit(language: str, blocks: Iterable[Block]) -> str:
    """Each fragment's statements become a function, and its classes and functions go before that."""
    includes, parts = [PREAMBLE[language]], []
    declarations: list[str] = []
    statements: list[str] = []
    for number, block in enumerate(blocks):
        depth, target = 0, statements
        for k, line in enumerate(block.text.splitlines(), block.line):
            if depth == 0:
                target = includes if line.startswith("#") else declarations if DECLARATION.match(line) else statements
            target.append(f'#line {k} "{block.page}"\n{line}\n')
            depth += line.count("{") - line.count("}")
        if block.hidden:
            continue
        # In C a fragment may return an exit status. The inner braces let it declare a name of the scope again.
        head = f"{'int' if language == 'c' else 'void'} fragment_{number}({SCOPE[language]})"
        code = f"{''.join(declarations)}{head} {{{{\n{''.join(statements)}}}}}\n"
        parts.append(code if language == "c" else f"namespace at_{number} {{\nusing namespace conecut;\n{code}}}\n")
        declarations, statements = [], []
    return "".join(includes + parts)


def compile_fragments(language: str, blocks: list[Block], environment: dict[str, str]) -> str | None:
    compiler = [environment.get("CXX", "c++"), "-std=c++20", f"-I{ROOT}"]
    if language == "c":
        compiler = [environment.get("CC", "cc"), "-std=c99", "-pedantic-errors"]
    with tempfile.TemporaryDirectory() as name:
        source = Path(name) / f"fragments.{language}"
        source.write_text(translation_unit(language, blocks), "utf-8")
        return failure_of([*compiler, "-fsyntax-only", source.name], source.name, source.parent, environment)


def environment_for(prefix: Path) -> dict[str, str]:
    """As if conecut were installed where the system looks."""
    environment = dict(os.environ, PYTHONDONTWRITEBYTECODE="1", MPLBACKEND="agg")
    for name, folder in (
        ("PATH", Path(sys.executable).parent),
        ("PATH", prefix / "bin"),
        ("CPATH", prefix / "include"),
        ("PKG_CONFIG_PATH", prefix / "lib/pkgconfig"),
        ("CMAKE_PREFIX_PATH", prefix),
    ):
        environment[name] = os.pathsep.join(filter(None, [str(folder), environment.get(name)]))
    return environment


def failures_in(blocks: list[Block], prefix: Path, jobs: int) -> list[str]:
    environment = environment_for(prefix)
    with ThreadPoolExecutor(jobs) as pool:
        tasks = [
            pool.submit(compile_fragments, language, fragments, environment)
            for language in COMPILED
            if (fragments := [block for block in blocks if block.is_fragment and block.language == language])
        ]
        # Pages that build programs take longest, so they go first.
        slow_first = sorted(blocks, key=lambda block: not (block.file and block.language))
        pages = dict.fromkeys(block.page for block in slow_first if block.is_run or block.file)
        tasks += [pool.submit(run_page, page, environment) for page in pages]
        return [failure for task in tasks if (failure := task.result())]


def summary(blocks: list[Block]) -> str:
    code = [block for block in blocks if block.language and not block.hidden]

    def tally(kinds: Iterable[str]) -> str:
        counts = Counter(kinds)
        parts = ", ".join(f"{count} {kind}" for kind, count in sorted(counts.items()))
        return f"{counts.total()} ({parts})" if counts else "0"

    return (
        f"Snippets run: {tally(block.language for block in code if block.is_run)}; "
        f"compiled: {tally(block.language for block in code if not block.is_run and not block.skip)}; "
        f"exempt: {tally(block.skip for block in code if block.skip)}; "
        f"outputs compared: {sum(block.is_output for block in blocks)}"
    )


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("pages", nargs="*", type=Path, help="by default the README and all of docs/")
    parser.add_argument("--prefix", type=Path, help="holds bin/, include/ and lib/; by default the Python package's")
    parser.add_argument("--jobs", type=int, default=os.cpu_count() or 1)
    parser.add_argument("--here", type=Path, help=argparse.SUPPRESS)
    arguments = parser.parse_args()
    try:
        if arguments.here:
            run_here(arguments.here)
            return 0
        pages = arguments.pages or [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]
        blocks = [block for page in pages for block in read_blocks(page.resolve())]
    except SnippetError as error:
        print(error)
        return 1
    ask = [sys.executable, "-m", "conecut", "--prefix"]
    prefix = arguments.prefix or Path(subprocess.check_output(ask, text=True).strip())
    failures = failures_in(blocks, prefix.resolve(), arguments.jobs)
    print(*failures, summary(blocks), sep="\n")
    return 1 if failures else 0


if __name__ == "__main__":
    sys.exit(main())
