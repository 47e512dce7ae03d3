"""Random GLSL programs whose pictures are known to agree between correct implementations.

Floats come in two kinds. Exact ones have so few bits that no order of operations rounds them, and only they may decide
a branch or an index. Rough ones carry a bound on their error. Signed integers stay small, and unsigned ones use all
their bits. A program adds its exact results to a checksum, its rough ones to a sum and their errors to a tolerance, and
draws the three as its colour.
"""
