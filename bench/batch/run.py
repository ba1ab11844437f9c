#!/usr/bin/env python3
"""Times `jingu batch` beside Python Jinja2, and measures its memory. Needs Jinja2, Linux, and `npm run build` first."""

import argparse
import filecmp
import os
import pathlib
import shutil
import statistics
import subprocess
import sys
import tempfile
import time

from devices import write_devices

HERE = pathlib.Path(__file__).resolve().parent
ROOT = HERE.parent.parent
TEMPLATES = ROOT / "examples/network/templates"


def python(records, out):
    return [sys.executable, HERE / "with_jinja2.py", TEMPLATES, records, out]


def jingu(records, out, *flags):
    call = ["node", ROOT / "dist/cli/main.js", "batch", f"{TEMPLATES}/{{{{ role }}}}.j2", "--each", records]
    return [*call, "--out", f"{out}/{{{{ inventory_hostname }}}}.cfg", "--trim-blocks", "--lstrip-blocks", "--quiet", *flags]


def measure(command):
    """Seconds on the clock, seconds of all processors, and the peak of resident memory in MB."""
    start = time.perf_counter()
    process = subprocess.Popen(command)
    _, status, usage = os.wait4(process.pid, 0)
    if status != 0:
        sys.exit(f"failed: {command}")
    return time.perf_counter() - start, usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024


def require_same_files(left, right, count):
    same, _, _ = filecmp.cmpfiles(left, right, os.listdir(left), shallow=False)
    if not len(same) == len(os.listdir(right)) == count:
        sys.exit(f"only {len(same)} of {count} files are the same in {left} and {right}")


def compare_speed(scratch, count, rounds):
    records = scratch / "devices.jsonl"
    write_devices(records, count)
    runners = {"Python Jinja2": python, "jingu batch": jingu, "jingu batch --jobs 1": lambda *paths: jingu(*paths, "-j", "1")}
    samples = {name: [] for name in runners}
    for turn in range(rounds):
        # Each run gets a new folder, and none is removed in between: freed inodes slow ext4 down for a while.
        folders = [scratch / f"out-{turn}-{index}" for index in range(len(runners))]
        for (name, runner), out in zip(runners.items(), folders):
            samples[name].append(measure(runner(records, out)))
            require_same_files(folders[0], out, count)
    medians = {name: [statistics.median(column) for column in zip(*runs)] for name, runs in samples.items()}
    base_clock, base_cpu, _ = medians["Python Jinja2"]
    print(f"{count:,} devices, the median of {rounds} runs; all write the same bytes")
    for name, (clock, cpu, _) in medians.items():
        print(f"  {name:22} {clock:6.2f} s ({base_clock / clock:4.1f} x)   CPU {cpu:6.2f} s ({base_cpu / cpu:4.1f} x)")


def compare_memory(scratch, counts):
    print("Peak resident memory of jingu batch --jobs 1")
    for count in counts:
        records, out = scratch / "many.jsonl", scratch / "many"
        write_devices(records, count)
        _, _, peak = measure(jingu(records, out, "-j", "1"))
        print(f"  {count:9,} records ({records.stat().st_size / 2**20:4.0f} MB) {peak:5.0f} MB")
        shutil.rmtree(out)


parser = argparse.ArgumentParser(description=__doc__)
parser.add_argument("--devices", type=int, default=10_000)
parser.add_argument("--rounds", type=int, default=5, help="0 skips the timing")
parser.add_argument("--memory", type=int, nargs="*", default=[10_000, 100_000], help="the numbers of records to try")
options = parser.parse_args()
with tempfile.TemporaryDirectory(prefix="jingu-bench-") as folder:
    if options.rounds:
        compare_speed(pathlib.Path(folder), options.devices, options.rounds)
    if options.memory:
        compare_memory(pathlib.Path(folder), options.memory)
