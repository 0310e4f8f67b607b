"""A judge of solutions that works by enumeration and bounded evaluation.

It is worth something only while it shares no code with the engines: it may use terms and rules, and
nothing from `nrw.engines`, `nrw.rewriting` or `nrw.running`, nor definitional trees.
"""
