"""Fills stored/vX.Y.Z from that release's own checkout, whose build is in its folder build.

    python3 tests/release/record.py vX.Y.Z CHECKOUT
"""

import json
import pickle
import sys
import tarfile
from pathlib import Path

sys.path.append(str(Path(__file__).resolve().parent.parent))

from release_files import commands  # noqa: E402
from release_interface import flags, listed, signatures  # noqa: E402
from release_truth import STORED  # noqa: E402
from support.binding import import_binding  # noqa: E402
from support.projects import shell  # noqa: E402
from support.ranks import ONE_MACHINE  # noqa: E402

folder, checkout = STORED / sys.argv[1], Path(sys.argv[2]).resolve()
programs = checkout / "build/bin"
lgf = import_binding(checkout, checkout / "build")
assert f"v{lgf.__version__}" == folder.name

for status, (program, *arguments) in commands(folder):
    shell([programs / program, *arguments], folder, ONE_MACHINE, status)
for plot in folder.glob("*.svg"):
    plot.unlink()

interface = {
    "flags": {path.name: flags(path) for path in sorted(programs.iterdir())
              if not path.name.startswith("lgf-bench")},
    "lists": {name: listed(programs / name) for name in ("lgf-compare", "lgf-paper")},
    "python": signatures(lgf),
}
rows = (f' "{part}": {{\n' + ",\n".join(f'  "{name}": {json.dumps(value)}'
                                        for name, value in members.items()) + "}"
        for part, members in interface.items())
(folder / "interface.json").write_text("{\n" + ",\n".join(rows) + "\n}\n")

for name, keywords in json.loads((folder / "solvers.json").read_text()).items():
    if "screening_squared" in keywords:
        keywords["screening_squared"] = complex(*keywords["screening_squared"])
    (folder / f"solver_{name}.pickle").write_bytes(pickle.dumps(lgf.Solver(**keywords)))

with tarfile.open(folder / "results.tar.xz", "w:xz") as archive:
    for path in sorted((checkout / "results").iterdir()):
        if path.suffix in (".csv", ".md", ".tex"):
            member = tarfile.TarInfo(path.name)
            member.size = path.stat().st_size
            with open(path, "rb") as stream:
                archive.addfile(member, stream)
