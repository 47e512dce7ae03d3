"""Checks strandgl against other software. Run `make conformance`, or `python3 -m conformance --help`."""
