"""Debian's piglit: which of its tests count, and how they run."""
