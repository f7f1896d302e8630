"""Prints a Thumb image's flash by symbol, and the deepest stack that its call graph allows.

Usage: anatomy.py IMAGE
"""

import re
import subprocess
import sys
from dataclasses import dataclass, field

LARGEST_SHOWN = 12


@dataclass
class Function:
    name: str
    frame_bytes: int = 0
    callees: set[int] = field(default_factory=set)
    calls_pointer: bool = False
    constants: set[int] = field(default_factory=set)


def binutil(name: str, *arguments: str) -> list[str]:
    command = [f"arm-none-eabi-{name}", *arguments]
    return subprocess.run(command, check=True, capture_output=True, text=True).stdout.splitlines()


def pushed_bytes(registers: str) -> int:
    """The size of a register list such as `r4, r5, lr` or `d8-d11`."""
    total = 0
    for item in registers.split(", "):
        span = re.fullmatch(r"\w(\d+)-\w(\d+)", item)
        total += (int(span[2]) - int(span[1]) + 1 if span else 1) * (8 if item.startswith("d") else 4)
    return total


def read_functions(image: str) -> dict[int, Function]:
    """Every function by address. Its frame is the sum of all that it pushes, on any path."""
    functions: dict[int, Function] = {}
    start = 0
    low_halves: dict[str, int] = {}
    for line in binutil("objdump", "--disassemble", "--demangle", "--no-show-raw-insn", image):
        if label := re.fullmatch(r"([0-9a-f]+) <(.*)>:", line):
            start = int(label[1], 16)
            functions[start] = Function(label[2])
        elif push := re.search(r"\t(?:v?push\S*\t|stmdb\tsp!, )\{(.*)\}", line):
            functions[start].frame_bytes += pushed_bytes(push[1])
        elif grow := re.search(r"\tsub\S*\tsp, (?:sp, )?#(\d+)|\[sp, #-(\d+)\]!", line):
            functions[start].frame_bytes += int(grow[1] or grow[2])
        elif branch := re.search(r"\t(b\S*)\t([0-9a-f]+) <(?!.*\+0x)", line):
            if branch[1] == "bl" or int(branch[2], 16) != start:
                functions[start].callees.add(int(branch[2], 16))
        elif re.search(r"\t(blx|bx)\t(?!lr)", line):
            functions[start].calls_pointer = True
        elif half := re.search(r"\tmov([wt])\t(\w+), #(\d+)", line):
            if half[1] == "w":
                low_halves[half[2]] = int(half[3])
            else:
                functions[start].constants.add(int(half[3]) << 16 | low_halves.get(half[2], 0))
    # A call through a pointer may reach any function whose address this one or a caller has loaded.
    for address, function in functions.items():
        loaders = [function, *(caller for caller in functions.values() if address in caller.callees)]
        loaded = {constant - 1 for loader in loaders for constant in loader.constants} & functions.keys()
        if function.calls_pointer and loaded - {address}:
            function.callees |= loaded - {address}
            function.calls_pointer = False
    return functions


def deepest_chain(functions: dict[int, Function], root: int) -> list[Function]:
    """The calls from `root` whose frames add up to the most. Exits if any function can call itself."""
    chains: dict[int, list[Function]] = {}

    def visit(address: int, path: tuple[int, ...]) -> list[Function]:
        if address in path:
            sys.exit("recursion: " + " > ".join(functions[step].name for step in (*path, address)))
        if address not in chains:
            below = (visit(callee, (*path, address)) for callee in functions[address].callees)
            chains[address] = [functions[address], *max(below, key=stack_bytes, default=[])]
        return chains[address]

    chain = visit(root, ())
    for address in chains:
        if functions[address].calls_pointer:
            print(f"not followed: a call through a pointer in {functions[address].name}")
    return chain


def stack_bytes(chain: list[Function]) -> int:
    return sum(function.frame_bytes for function in chain)


def main() -> None:
    image = sys.argv[1]
    text, data = binutil("size", image)[1].split()[:2]
    print(f"flash: {int(text) + int(data)} bytes; the largest functions:")
    symbols = [line.split(maxsplit=3) for line in binutil("nm", "--size-sort", "-r", "-S", "--demangle", image)]
    for _, size, _, name in [symbol for symbol in symbols if symbol[2] in "tT"][:LARGEST_SHOWN]:
        print(f"{int(size, 16):8} {name}")
    functions = read_functions(image)
    chain = deepest_chain(functions, next(address for address, f in functions.items() if f.name == "main"))
    print(f"stack: at most {stack_bytes(chain)} bytes on any input, the matcher itself included; the deepest calls:")
    for function in chain:
        print(f"{function.frame_bytes:8} {function.name}")


if __name__ == "__main__":
    main()
