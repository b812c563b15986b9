"""`python -m tests.benchmarks [TOPIC...]` prints the figures of docs/operations/performance.md.

Each `bench_TOPIC.py` has a `run()` that returns rows of what was measured and the figure. Each runs
in a process and a throw-away store of its own.
"""

import json
import os
import subprocess
import sys
import tempfile
from pathlib import Path

HERE = Path(__file__).parent
TOPICS = sorted(path.stem.removeprefix("bench_") for path in HERE.glob("bench_*.py"))


def rows_of(topic):
    code = f"from tests.benchmarks.bench_{topic} import run\n"
    code += "import json; print(json.dumps(run()))"
    with tempfile.TemporaryDirectory(prefix="taram-benchmark-") as home:
        own = {
            "TARAM_HOME": home,
            "DATABASE_URL": "",
            "DJANGO_SETTINGS_MODULE": "taram_site.settings",
        }
        done = subprocess.run(
            [sys.executable, "-c", code],
            cwd=HERE.parents[1],
            env=os.environ | own,
            capture_output=True,
            text=True,
        )
    if done.returncode:
        sys.exit(f"The {topic} benchmark failed:\n{done.stderr[-3000:]}")
    return json.loads(done.stdout.splitlines()[-1])


def main(topics):
    if unknown := set(topics) - set(TOPICS):
        sys.exit(f"No benchmark is named {min(unknown)}. There are: {', '.join(TOPICS)}.")
    print("| What | Measured |\n| --- | --- |")
    for topic in topics or TOPICS:
        for what, measured in rows_of(topic):
            print(f"| {what} | {measured} |", flush=True)


main(sys.argv[1:])
