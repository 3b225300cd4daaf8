"""Takes a Markdown page apart. Everything found comes with its line, counted from 1."""
import re
from dataclasses import dataclass
from pathlib import Path
from textwrap import dedent


@dataclass
class Block:
    line: int  # of its first line of text
    words: list  # those after the opening fence
    text: str


class Page:
    def __init__(self, path):
        self.path = Path(path)
        self.lines = self.path.read_text().splitlines()
        self.blocks, self.prose, self.open_fence = [], [], None
        for number, line in enumerate(self.lines, 1):
            if not line.lstrip().startswith("```"):
                if self.open_fence is None:
                    self.prose.append((number, line))
            elif self.open_fence is None:
                self.open_fence = number
            else:
                words = self.lines[self.open_fence - 1].strip(" `").split()
                text = dedent("\n".join(self.lines[self.open_fence : number - 1]))
                self.blocks.append(Block(self.open_fence + 1, words, text + "\n"))
                self.open_fence = None

    def inline_code(self):
        return [(number, code) for number, line in self.prose for code in re.findall("`([^`]+)`", line)]

    def links(self):
        pattern = r'\]\(([^)\s]+)\)|(?:src|href)="([^"]+)"'
        return [(number, "".join(target)) for number, line in self.prose
                for target in re.findall(pattern, re.sub("`[^`]*`", "", line))]

    def anchors(self):
        headings = (re.match(r"#+ +(.*)", line) for _, line in self.prose)
        return {re.sub(r"[^\w -]", "", found[1].lower()).replace(" ", "-") for found in headings if found}

    def nearest_file_name(self, block, ending):
        """Of those with that ending and no folder; None if the page names none."""
        last = block.line + block.text.count("\n")
        named = [(max(block.line - number, number - last, 0), name)
                 for number, line in enumerate(self.lines, 1)
                 for name in re.findall(rf"(?<![\w/.-])[\w-]+\{ending}\b", line)]
        return min(named)[1] if named else None
