"""Measures strandgl beside Mesa llvmpipe and memcpy. Run `make bench`, or `python3 -m benches --help`."""
