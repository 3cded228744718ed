#!/usr/bin/env python3
"""Stands in for the executable, notes each attempt on a host, and spoils the first on two of them.

On `busy`, the second row group is damaged, so the task fails once it has given Spark the first. On `stopped`, a signal
ends wiredump early, which leaves a whole file of too few records and the status 0.
"""

import os
import subprocess
import sys
import time
from pathlib import Path

folder, words = Path(os.environ["TEST_FOLDER"]), sys.argv[1:]
if "--origin" not in words:
    os.execv(folder / "wiredump", ["wiredump", *words])

host, records = words[words.index("--origin") + 1], Path(words[words.index("--parquet") + 1])
with (folder / "attempts").open("a+") as log:
    log.seek(0)
    is_first = host not in log.read().split()
    print(host, Path(sys.argv[0]).parent, file=log)

untouched = records.parent.stat().st_mtime_ns
child = subprocess.Popen([folder / "wiredump", *words], stderr=subprocess.PIPE, text=True)
if is_first and host == "stopped":
    # wiredump tries out the folder just before it begins to read.
    while child.poll() is None and records.parent.stat().st_mtime_ns == untouched:
        time.sleep(0.005)
    child.terminate()
messages = child.communicate()[1]
sys.stderr.write(messages)
if is_first and host == "stopped" and "stopped by a signal" not in messages:
    sys.exit("the signal came too late")

if is_first and host == "busy":
    import pyarrow.parquet as pq

    with records.open("r+b") as file:
        file.seek(pq.read_metadata(records).row_group(1).column(1).data_page_offset)
        file.write(bytes(64))
sys.exit(child.returncode)
