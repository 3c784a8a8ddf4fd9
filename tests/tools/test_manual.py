"""The checks of the manual pass a sound page, and name the place of each kind of fault."""

import subprocess
import sys
from pathlib import Path

import pytest

TOOLS = Path(__file__).resolve().parents[2] / "tools" / "manual"


def run(*arguments: object) -> tuple[int, str]:
    process = subprocess.run([sys.executable, "-B", *map(str, arguments)], capture_output=True, text=True, check=False)
    return process.returncode, process.stdout + process.stderr


def check_snippets(folder: Path, text: str) -> tuple[int, str]:
    """With headers that declare next to nothing, and so compile at once."""
    headers = folder / "include" / "conecut"
    headers.mkdir(parents=True)
    (headers / "conecut.h").write_text("typedef int conecut_solver, conecut_result;\n")
    (headers / "conecut.hpp").write_text("namespace conecut { class Model; class Solver; class NodeView; }\n")
    (headers.parent / "iostream").write_text("using Variable = int;\n")
    (folder / "page.md").write_text(text)
    return run(TOOLS / "snippets.py", "--prefix", folder, folder / "page.md")


def block(language: str, text: str, mark: str = "") -> str:
    return (f"<!-- {mark} -->\n" if mark else "") + f"```{language}\n{text}\n```\n"


def test_blocks_share_their_names_and_files_and_are_counted(tmp_path: Path) -> None:
    page = [
        block("", "20", "file: number"),
        "<!-- given python: offset = 1 -->\n",
        block("python", "n = int(open('number').read()) + offset"),
        block("python", "open('twice', 'w').write(str(2 * n))"),
        block("sh", "echo first; echo is $(cat twice) today"),
        block("", "is 42 ...", "output"),
        "<!-- given cpp: int k = 0; -->\n",
        block("cpp", "struct S {\n  static constexpr int one = 1;\n};\nconst int x = S::one + k + y;"),
        block("c", "return *solver;"),
        block("sh", "exit 1", "skip: benchmark"),
    ]
    status, output = check_snippets(tmp_path, "".join(page))
    assert status == 0, output
    assert "run: 3 (2 python, 1 sh); compiled: 2 (1 c, 1 cpp); exempt: 1 (1 benchmark); outputs compared: 1" in output


@pytest.mark.parametrize(
    ("page", "message"),
    [
        (block("python", "n = 1\nn.absent"), 'page.md", line 3'),
        (block("sh", "false | cat\ntrue"), "page.md:2: exit status 1"),
        (block("sh", "echo a; echo b") + block("", "b\na", "output"), "page.md:6: the line 'a' is not in the output"),
        (block("cpp", "int k = 0;") + block("cpp", "++k;"), "page.md:5:"),
        (block("c", "undeclared();"), "page.md:2:"),
        (block("sh", "true", "skip: too hard"), "the reason 'too hard'"),
        (block("sh", "true", "skp: install"), "unknown mark 'skp'"),
        ("<!-- skip: install -->\nText.\n" + block("sh", "true"), "right before a block"),
        (block("", "conecut solve model.cbf"), "looks like a command"),
        (block("py", "1 / 0"), "a block of py needs"),
        (block("cpp", "wrong", "file: main.cpp"), "no later block uses main.cpp"),
    ],
)
def test_a_faulty_block_fails(tmp_path: Path, page: str, message: str) -> None:
    status, output = check_snippets(tmp_path, page)
    assert status == 1
    assert message in output


@pytest.mark.parametrize("fault", ["", "../README.md#absent", "../absent.py"])
def test_links_that_leave_the_manual_are_checked(tmp_path: Path, fault: str) -> None:
    (tmp_path / "docs").mkdir()
    (tmp_path / "examples").mkdir()
    (tmp_path / "examples" / "one.py").write_text("print(table[0](1))\n")
    (tmp_path / "README.md").write_text("# Home\n\n[Page](docs/page.md#page)\n")
    links = ["../README.md#home", "../examples", *filter(None, [fault])]
    page = "# Page\n\n" + " ".join(f"[`link`]({link})" for link in links) + "\n\n" + block("cpp", "[](int k) {};")
    (tmp_path / "docs" / "page.md").write_text(page)
    settings = tmp_path / "mkdocs.yml"
    settings.write_text(f"site_name: test\nhooks: ['{TOOLS / 'links.py'}']\nvalidation: {{anchors: warn}}\n")
    status, output = run("-m", "mkdocs", "build", "--strict", "-f", settings)
    assert (status != 0) == bool(fault), output
    if fault:
        assert "absent" in output
    else:
        assert (tmp_path / "site/repository/examples/one.py/index.html").exists()
        assert "[](int k)" in (tmp_path / "site/page/index.html").read_text()
