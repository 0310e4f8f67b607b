"""The runtime: Python in Cython's pure mode, which runs only as compiled by `amalgamate.py`.

The modules share one namespace there, so their names must differ. A `cfunc` that returns a C type
cannot raise unless it has an `exceptval`: it reports trouble by setting `Machine.fault`.
"""
