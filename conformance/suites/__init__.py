"""Each module here is a suite: its `cases(setup)` yields the checks to run."""
