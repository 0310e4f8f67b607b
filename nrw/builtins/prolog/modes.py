"""When a built-in predicate gives all its solutions, and what it leaves ground.

A mode has one character for each argument:

    +   a solution may be lost unless this is ground at the call
    -   ground afterwards
    =   ground afterwards if any argument marked so is
    <   ground afterwards if one marked = is
    ?   nothing is needed and nothing is known

A predicate that raises an error for an unbound argument loses nothing by it. A predicate of the
library that is not listed is analysed through its clauses.
"""

from __future__ import annotations

from nrw.builtins.prolog.arithmetic import COMPARISONS
from nrw.builtins.prolog.output import WRITING
from nrw.terms import Symbol

ON_GROUND_TERMS = "+"
"""The mode of each argument of a built-in that is not listed."""

_NAMES = {
    "-": "current_predicate",
    "--": " ".join(COMPARISONS) + " is succ char_code atom_length string_length atom_codes "
    "atom_chars atom_string atom_number number_codes number_chars number_string name "
    "string_codes string_chars string_to_atom text_to_string upcase_atom downcase_atom "
    "string_upper string_lower atomic_list_concat current_prolog_flag",
    "---": "plus between numlist atom_concat string_concat string_code current_op "
    "atomic_list_concat",
    "----": "split_string",
    "-----": "sub_atom sub_string",
    "+-": "sort msort keysort list_to_set copy_term term_variables char_type code_type "
    "term_to_atom term_string flatten predicate_property",
    "--+-": "sort",
    "-++": "compare",
    "?-": "length",
    "?--": "functor",
    "-=<": "arg nth0 nth1",
    "-=<<": "nth0 nth1",
    "==": "=.. permutation",
    "??": "dif clause",
}
MODES: dict[Symbol, str] = {
    **{(name, len(mode)): mode for mode, names in _NAMES.items() for name in names.split()},
    **{symbol: "?" * symbol[1] for symbol in WRITING},
    ("format", 3): "??+",
}
