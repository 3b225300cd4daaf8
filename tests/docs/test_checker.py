#!/usr/bin/python3 -B
"""The test of the pages must notice each kind of mistake, and say where it is."""
import re
import subprocess
import sys
import tempfile
from pathlib import Path

PAGE = """# Faults
[good](#faults) [bad](nowhere.md)
[bad](#nowhere) `pwlsynth render FILE -o OUT`
`pwlsynth rendr`
`pwlsynth trace --json`
```json
{"mix": {"gain_db": 1}}
```
```sh
# A comment.
pwlsynth info good.json
pwlsynth render song.mid \\
    --preset nothing -o out.wav
pwlsynth play --preset good.json --device usb
pwlsynth play --preset nothing
scripts/nothing
```
```json bad.json
"mix": {"gain_db": 99}
```
```
chip sid
```
```scl
No notes follow
3
```
```c
int nowhere(void);
```
```text
"""

with tempfile.TemporaryDirectory() as folder:
    Path(folder, "page.md").write_text(PAGE)
    run = subprocess.run([Path(__file__).with_name("test_examples.py"), sys.argv[1], f"{folder}/page.md"],
                         capture_output=True, text=True)
lines = sorted(int(line) for line in re.findall(r"page\.md:(\d+): ", run.stdout))
assert (run.returncode, lines) == (1, [2, 3, 4, 5, 12, 15, 16, 19, 22, 25, 29, 31]), (lines, run)
assert "bad.json:19: mix.gain_db" in run.stdout, run.stdout
