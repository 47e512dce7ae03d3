"""Works out a generated program's pixels from its text, in double precision and with no driver.

It knows only as much GLSL as the generator writes, and checks nothing: the text must be valid.
"""
