"""Compares the declarations of two C headers, whatever their order, layout and comments.

Usage: same_declarations.py WRITTEN GENERATED
"""

import re
import sys
from pathlib import Path

# Each rewrites one way of spelling a declaration into the other header's way.
REWRITES: list[tuple[str, str]] = [
    (r"/\*.*?\*/", ""),
    (r"#ifdef __cplusplus.*?#endif", ""),
    (r"#define (EM_\w+) ([^\n]+)", r"\1 = \2;"),
    (r"#[^\n]*", ""),
    (r"\bextern ", ""),
    # cbindgen names the Rust side's aliases and generic instances.
    (r"typedef [^;{]*\b(Out_\w+|Handle_\w+|VertexId);", ""),
    (r"\bVertexId\b", "uint32_t"),
    (r"typedef struct Handle_\w+ (\w+);", r"typedef struct \1 \1;"),
    (r"(?<!typedef )\bstruct ", ""),
]


def declarations(text: str) -> set[str]:
    """One normalised string for each constant, type and function."""
    for meaning, alias in re.findall(r"typedef ([^;{]*?)\b(Out_\w+);", text):
        text = re.sub(rf"\b{alias} ", meaning, text)
    for pattern, replacement in REWRITES:
        text = re.sub(pattern, replacement, text, flags=re.DOTALL)
    text = re.sub(r"enum \{(.*?)\};", lambda enum: enum[1].replace(",", ";") + ";", text, flags=re.DOTALL)
    shared_type = re.compile(r"(?<=[{;])\s*(\w+) (\w+), ([\w, ]+;)")
    while shared_type.search(text):
        text = shared_type.sub(r"\1 \2; \1 \3", text)
    found = re.findall(r"(?:[^;{]|\{[^}]*\})+;", text)
    return {" ".join(re.findall(r"\w+|\S", declaration)) for declaration in found}


def main() -> int:
    written, generated = (declarations(Path(name).read_text()) for name in sys.argv[1:3])
    for side, extra in ("the header", written - generated), ("Rust", generated - written):
        for declaration in sorted(extra):
            print(f"only in {side}: {declaration}")
    print(f"{len(written & generated)} declarations agree")
    return int(written != generated)


if __name__ == "__main__":
    sys.exit(main())
