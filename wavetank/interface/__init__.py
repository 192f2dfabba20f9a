"""The Python interface, which the commands call too.

Its messages name the commands' flags, and its arguments also take the text that those flags do.
Slow libraries are imported only by the functions that use them.
"""
