"""What a case is, and how a suite of them runs."""

import re
import time
import traceback
from collections.abc import Callable, Iterable, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from enum import Enum

from .system import ROOT, WORK, Failure, Options

FAILURES = WORK / "failures"


@dataclass(frozen=True)
class Case:
    """A check passes by returning, perhaps with a figure to show, and fails by raising."""

    name: str
    check: Callable[[], str | None]
    tallies: Sequence[str] = ()
    """The parts of the suite that it belongs to, if they have scores of their own."""


class Excepted(Exception):
    """A check did not hold, in just the way that a list of exceptions explains."""


class Outcome(Enum):
    PASSED = "passed"
    EXCEPTED = "excepted"
    FAILED = "failed"


def run_case(suite: str, case: Case, verbose: bool) -> Outcome:
    start = time.monotonic()
    try:
        remark = case.check()
    except Excepted:
        print(f"--   {case.name}: does not pass, as the list of exceptions says", flush=True)
        return Outcome.EXCEPTED
    except Exception as error:  # noqa: BLE001 - whatever goes wrong in a case is that case failing
        details = str(error) if isinstance(error, Failure) else f"{error!r}\n{traceback.format_exc()}"
        log = FAILURES / suite / (re.sub(r"[^\w.-]+", "_", case.name) + ".txt")
        log.parent.mkdir(parents=True, exist_ok=True)
        log.write_text(details + "\n")
        print(f"FAIL {case.name}: {details.splitlines()[0][:200]}\n     {log.relative_to(ROOT)}", flush=True)
        return Outcome.FAILED
    if verbose or remark:
        print(f"ok   {case.name}{f': {remark}' if remark else ''} ({time.monotonic() - start:.1f} s)", flush=True)
    return Outcome.PASSED


def score(outcomes: list[Outcome]) -> str:
    excepted = outcomes.count(Outcome.EXCEPTED)
    return f"{outcomes.count(Outcome.PASSED)} of {len(outcomes)}" + (f" ({excepted} excepted)" if excepted else "")


def run_cases(suite: str, offered: Iterable[Case], options: Options) -> list[Outcome]:
    start = time.monotonic()
    cases = [case for case in offered if re.search(options.pattern, case.name)]
    with ThreadPoolExecutor(options.jobs, thread_name_prefix="worker") as pool:
        outcomes = list(pool.map(lambda case: run_case(suite, case, options.verbose), cases))
    if cases:
        print(f"{suite}: {score(outcomes)} in {time.monotonic() - start:.0f} s", flush=True)
    for tally in dict.fromkeys(tally for case in cases for tally in case.tallies):
        share = [outcome for case, outcome in zip(cases, outcomes, strict=True) if tally in case.tallies]
        print(f"     {tally}: {score(share)}", flush=True)
    return outcomes
