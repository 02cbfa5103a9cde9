"""What the benchmarks share: the built program, and the cost of running a command."""

import os
import subprocess
import sys
import tempfile
import time
from collections import namedtuple
from pathlib import Path

sys.path.append(str(Path(__file__).resolve().parents[1] / "support"))
from project import BUILD, RECORDINGS, ROOT, THRUM  # noqa: E402, F401

Cost = namedtuple("Cost", "cpu_seconds wall_seconds")


def cost(command, cwd=None):
    with tempfile.TemporaryFile() as log:
        start = time.perf_counter()
        process = subprocess.Popen(command, cwd=cwd, stdout=log, stderr=log)
        _, status, usage = os.wait4(process.pid, 0)
        wall = time.perf_counter() - start
        process.returncode = os.waitstatus_to_exitcode(status)
        if process.returncode != 0:
            log.seek(0)
            raise SystemExit(f"{command[0]} failed:\n{log.read().decode(errors='replace')}")
    return Cost(usage.ru_utime + usage.ru_stime, wall)


def build_host(source, folder):
    """Compiles a C program against libthrum, and returns its path."""
    subprocess.run(["ninja", "-C", BUILD, "thrum_shared"], check=True, stdout=subprocess.DEVNULL)
    program = Path(folder) / source.stem
    flags = [f"-I{BUILD}/include/public", f"-L{BUILD}/lib", f"-Wl,-rpath,{BUILD}/lib"]
    subprocess.run(["cc", "-O2", source, "-o", program, *flags, "-lthrum", "-lm"], check=True)
    return program


def least_cpu_seconds(command, cwd=None, runs=3):
    return min(cost(command, cwd).cpu_seconds for _ in range(runs))


def peak_megabytes(command, cwd=None):
    """Through time(1): a child of this process would start with this one's peak."""
    with tempfile.NamedTemporaryFile("r") as report:
        cost(["/usr/bin/time", "-f", "%M", "-o", report.name, *command], cwd)
        return int(report.read()) / 1000
