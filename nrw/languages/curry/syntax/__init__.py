"""Curry: a program becomes first-order, unconditional, left-linear constructor rules.

preprocessing, lexer, layout and the parsers         text to the syntax tree of `tree`
modules, symbols                                     what each name stands for
translation, patterns, bindings, cases               a function to rules and helpers
lifting, floats                                      closing the helpers over their variables
linking                                              everything that is reached, as a System
notation, printing, program                          goals, answers and the Python API
"""
