"""What other Prolog systems have and nrw refuses by name."""

from __future__ import annotations

DATABASE = "changing the database"
GLOBALS = "global variables and destructive assignment"
CONSTRAINTS = "constraint logic programming (CLP), other than dif/2"
LOADING = "loading files or changing the syntax while a goal runs"

_NAMES = {
    DATABASE: "assert asserta assertz retract retractall abolish recorda recordz recorded erase",
    GLOBALS: "nb_setval nb_getval b_setval b_getval flag setarg nb_setarg gensym",
    "tabling": "table tnot abolish_all_tables",
    CONSTRAINTS: "#= #\\= #< #> #=< #>= #<==> #==> #\\/ #/\\ ins label labeling indomain "
    "all_different all_distinct fd_domain fd_labeling fd_all_different taut chr_constraint {}",
    "coroutining and attributed variables": "freeze frozen when put_attr get_attr del_attr",
    "reading input": "read read_term get get0 get_char get_code peek_char get_single_char "
    "read_line_to_string read_line_to_codes",
    "files, streams and the operating system": "open close see seen tell told set_input "
    "set_output with_output_to exists_file delete_file shell getenv",
    LOADING: "consult ensure_loaded use_module op set_prolog_flag dynamic",
    "clean-up handlers and nested limits": "setup_call_cleanup call_cleanup "
    "call_with_depth_limit call_with_time_limit call_with_inference_limit",
    "library(solution_sequences) (try -n or --distinct)": "call_nth findnsols",
    "threads and engines": "thread_create thread_join engine_create",
    "the debugger (try --trace)": "trace notrace spy listing",
}
FEATURES = {name: feature for feature, names in _NAMES.items() for name in names.split()}
"""The feature that each predicate belongs to, by the predicate's name."""

LIBRARIES = {
    **dict.fromkeys(["clpfd", "clpz", "clpb", "clpq", "clpr", "clpqr", "chr"], CONSTRAINTS),
    "clp/clpfd": CONSTRAINTS,
    "clp/bounds": CONSTRAINTS,
    "tabling": "tabling",
}


def refusal(what: str, feature: str) -> str:
    return f"{what} is not supported: nrw does without {feature}"
