"""Reads the links and the commands of Markdown pages."""

import re
import shlex

from support import ROOT

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
FENCED = re.compile(r"^```(\w*)\n(.*?)^```", re.MULTILINE | re.DOTALL)


def prose(page):
    return FENCED.sub("", page.read_text())


def links_in(page):
    """The links that stay on this machine."""
    links = re.findall(r"\]\(([^)\s]+)\)", re.sub(r"`[^`\n]*`", "code", prose(page)))
    return [link for link in links if "://" not in link]


def leads_somewhere(page, link):
    path, _, anchor = link.partition("#")
    target = page.parent / path if path else page
    if not (anchor and target.is_file()):
        return target.exists()
    headings = re.findall(r"^#+ (.*)", prose(target), re.MULTILINE)
    return anchor in [re.sub(r"[^\w -]", "", text.lower()).replace(" ", "-") for text in headings]


def commands_in(page):
    """The words of each line in a block of shell code. Of an indented block, which may also be
    mathematics, only lines that start with a known program count."""
    blocks = re.finditer(
        r"^```(\w*)\n(.*?)^```|^    ((?:apint|build/\S+|mpirun|make) (?:\\\n|[^\n])*)",
        page.read_text(), re.MULTILINE | re.DOTALL)
    code = "\n".join(block[3] or block[2] for block in blocks if block[3] or block[1] == "sh")
    lines = (shlex.split(line, comments=True) for line in code.replace("\\\n", " ").splitlines())
    return [words for words in lines if words]


def cut_down(words):
    """The ranks of a command, at most two, and its words without the launcher. A search gets one
    second."""
    ranks = 1
    if words[0] in ("mpirun", "mpiexec"):
        ranks, words = min(int(words[2]), 2), words[3:]
    if words[1:2] == ["tune"]:
        at = words.index("--seconds") if "--seconds" in words else len(words)
        words = [*words[:at], "--seconds", "1", *words[at + 2:]]
    return ranks, words
