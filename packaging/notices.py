"""Prints the licences of the crates that are compiled into the library, which must travel with its binaries."""

import json
import platform
import subprocess
import sys
from collections import defaultdict
from pathlib import Path


def cargo(*arguments: str) -> str:
    return subprocess.run([sys.argv[1], *arguments, "--locked"], check=True, stdout=subprocess.PIPE, text=True).stdout


def main() -> None:
    tree = cargo("tree", "--edges=normal,no-proc-macro", "--prefix=none").splitlines()
    linked = {" ".join(line.split()[:2]) for line in tree[1:]}
    target = f"{platform.machine()}-unknown-linux-gnu"
    packages = json.loads(cargo("metadata", "--format-version=1", f"--filter-platform={target}"))["packages"]
    holders = defaultdict(list)
    print("The library contains Rust's standard library (MIT OR Apache-2.0) and these crates:\n")
    for package in packages:
        crate = f"{package['name']} v{package['version']}"
        if crate in linked:
            print(f"{crate} ({package['license']}): {', '.join(package['authors']) or package['repository']}")
            for file in sorted(Path(package["manifest_path"]).parent.glob("LICENSE*")):
                holders[file.read_text(encoding="utf-8").strip()].append(crate)
    for text, crates in holders.items():
        print(f"\n\n==== {', '.join(crates)}\n\n{text}")


main()
