"""A MkDocs hook that takes into the site the README, as its home page, and each file that a page links outside docs/.

The pages can so link as plain Markdown does, and MkDocs checks those links and their anchors with the others.
"""

import posixpath
import re
from pathlib import Path

from mkdocs.config.defaults import MkDocsConfig
from mkdocs.structure.files import File, Files, InclusionLevel

# Code is matched too, and so passed over: a lambda in C++ looks like a link.
LINK = re.compile(r'(?s)(?P<ticks>`+).*?(?P=ticks)|(?P<before>\]\(|<img src=")(?![a-z]+:)(?P<path>[^)#"\s]+)')


def place_of(path: str) -> str:
    """In the site, for a path from the root of the repository."""
    if path.startswith("docs/"):
        return path.removeprefix("docs/")
    return "index.md" if path == "README.md" else f"repository/{path.removesuffix('.md')}.md"


def relink(path: str, text: str) -> tuple[str, list[str]]:
    """The page's text with links that hold in the site, and the paths that it links."""
    targets: list[str] = []

    def replace(link: re.Match[str]) -> str:
        if link["ticks"]:
            return link[0]
        targets.append(posixpath.normpath(posixpath.join(posixpath.dirname(path), link["path"])))
        return link["before"] + posixpath.relpath(place_of(targets[-1]), posixpath.dirname(place_of(path)) or ".")

    return LINK.sub(replace, text), targets


def as_page(root: Path, path: str) -> tuple[str, list[str]]:
    source = root / path
    if source.is_dir():
        names = sorted(entry.name for entry in source.iterdir() if entry.is_file())
        return relink(path, f"# {path}/\n\n" + "".join(f"- [{name}]({source.name}/{name})\n" for name in names))
    if source.suffix == ".md":
        return relink(path, source.read_text("utf-8"))
    return f"# {path}\n\n````{source.suffix.removeprefix('.')}\n{source.read_text('utf-8')}````\n", []


def on_files(files: Files, config: MkDocsConfig) -> Files:
    root = Path(config.docs_dir).parent
    waiting = {"README.md", *(f"docs/{page.src_uri}" for page in files.documentation_pages())}
    done: set[str] = set()
    while waiting:
        path = waiting.pop()
        done.add(path)
        text, targets = as_page(root, path)
        if page := files.get_file_from_path(place_of(path)):
            page.content_string = text
        else:
            files.append(File.generated(config, place_of(path), content=text, inclusion=InclusionLevel.NOT_IN_NAV))
        # A target that does not exist gets no page, so MkDocs reports its link.
        outside = {target for target in targets if not target.startswith(("docs/", "../"))}
        waiting |= {target for target in outside - done if (root / target).exists()}
    return files
