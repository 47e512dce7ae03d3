"""What a case is, and how a suite of them runs."""

import re
import time
import traceback
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass

from .system import ROOT, WORK, Failure

FAILURES = WORK / "failures"


@dataclass(frozen=True)
class Case:
    """A check passes by returning, perhaps with a figure to show, and fails by raising."""

    name: str
    check: Callable[[], str | None]


def run_case(suite: str, case: Case, verbose: bool) -> bool:
    start = time.monotonic()
    try:
        remark = case.check()
    except Exception as error:  # noqa: BLE001 - whatever goes wrong in a case is that case failing
        details = str(error) if isinstance(error, Failure) else f"{error!r}\n{traceback.format_exc()}"
        log = FAILURES / suite / (re.sub(r"[^\w.-]+", "_", case.name) + ".txt")
        log.parent.mkdir(parents=True, exist_ok=True)
        log.write_text(details + "\n")
        print(f"FAIL {case.name}: {details.splitlines()[0][:200]}\n     {log.relative_to(ROOT)}", flush=True)
        return False
    if verbose or remark:
        print(f"ok   {case.name}{f': {remark}' if remark else ''} ({time.monotonic() - start:.1f} s)", flush=True)
    return True


def run_cases(suite: str, cases: list[Case], jobs: int, verbose: bool) -> list[bool]:
    start = time.monotonic()
    with ThreadPoolExecutor(jobs, thread_name_prefix="worker") as pool:
        outcomes = list(pool.map(lambda case: run_case(suite, case, verbose), cases))
    if cases:
        print(f"{suite}: {outcomes.count(True)} of {len(cases)} in {time.monotonic() - start:.0f} s", flush=True)
    return outcomes
