"""The runtime: Python in Cython's pure mode, which runs only as compiled by `amalgamate.py`.

The modules share one namespace there, so their names must differ. Every function outside a class
becomes a C function, and is inline if it only returns an expression. One that returns a C type or
None cannot raise unless it has an `exceptval`: it reports trouble by setting `Machine.fault`.
"""
