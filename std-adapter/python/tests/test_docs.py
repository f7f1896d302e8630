"""Runs every Python block of the documentation. A text block right after one is what it must print."""

import re
from pathlib import Path

import pytest

PACKAGE = Path(__file__).resolve().parents[1]
BLOCK = re.compile(r"^```python\n(.*?)^```\n(?:\n```text\n(.*?)^```)?", re.DOTALL | re.MULTILINE)


@pytest.mark.parametrize("page", ["README.md", "../../README.md", "../../docs/python.md"])
def test_examples(page, capsys):
    blocks = BLOCK.findall((PACKAGE / page).read_text(encoding="utf-8"))
    assert blocks
    for code, expected in blocks:
        exec(compile(code, page, "exec"), {"__name__": "__main__"})
        printed = capsys.readouterr().out
        assert not expected or printed == expected
