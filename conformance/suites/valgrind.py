"""The C tests under valgrind: no invalid access, no undefined value handed to the program and no lost memory."""

from collections.abc import Iterator
from functools import partial

from ..cases import Case
from ..system import BUILD, ROOT, Environment, Setup, run

# The tests take standard error for themselves, so valgrind reports on standard output.
VALGRIND = ["valgrind", "--quiet", "--log-fd=1", "--error-exitcode=9", "--fair-sched=yes"]
SUPPRESSIONS = f"--suppressions={ROOT}/conformance/valgrind.supp"
LEAKS = ["--leak-check=full", "--show-leak-kinds=definite", "--errors-for-leak-kinds=definite"]
# A child forked after drawing inherits the memory of worker threads that it does not have.
FORKS = "host.c:"


def check(program: str, env: Environment, *selection: str) -> None:
    leaks = [] if FORKS in selection else LEAKS
    run([*VALGRIND, SUPPRESSIONS, *leaks, BUILD / "tests" / program, *selection], env, timeout=900)


def cases(setup: Setup) -> Iterator[Case]:
    for source in sorted((ROOT / "tests-c/linked").glob("*.c")):
        yield Case(source.name, partial(check, "linked", setup.on_search_path, f"{source.name}:"))
    yield Case("dlopen.c", partial(check, "dlopen", setup.on_search_path))
    yield Case("preload.c", partial(check, "preload", setup.preloaded))
