"""The instructions, with their operands: `r` is a register read and `d` one written.

Negative registers hold the constants. `cost` is 1 where a rule is counted as a step. A frame
operand is the header of the frame, whose return point is `d next r*`.
"""

# The inner loop runs these itself.
FAIL = 0
JUMP = 1  # target
CASE = 2  # r base otherwise unevaluated n (key target)* 0: branch, and unpack r from base
WIDE_CASE = 3  # the same with sorted keys
EVAL = 4  # r done: go to done unless r is an unknown or a call
FORCE = 5  # r unknown frame: evaluate r. An unknown goes to its target, or waits if that is 0
BUILD = 6  # d tag header r*
BUILD_1 = 7  # the same with one argument
BUILD_2 = 8  # the same with two
FRESH = 9  # d
FRESH_LOOSE = 10  # d
CAPTURE = 11  # r: it is about to be put in a structure
PUSH = 12  # frame
CALL = 13  # cost address symbol arity n (d r)*: move the arguments into place, and go
CALL_1 = 14  # the same with one move
CALL_2 = 15  # the same with two
PUSH_CALL = 16  # frame, then the operands of CALL
CALL_TERM = 17  # call the structure in register 0
RETURN = 18  # cost r: give r, once it is evaluated, to the frame on top
RETURN_NEW = 19  # cost header r*
TRY = 20  # alternative is_barrier n r*: leave a choice point that saves the registers
RESTORE = 21  # n r*: the first instruction of an alternative
SELECT = 22  # arity candidate* 0: go to the first clause whose filters pass; remember the next
RETRY = 23  # symbol n (kind a b)*: a candidate, and where backtracking comes back to it
GET = 24  # r header (r << 1 | is_new)*: unify r with a structure
GET_OLD_OLD = 25  # the same with two arguments, for each way that they can be new
GET_OLD_NEW = 26
GET_NEW_OLD = 27
GET_NEW_NEW = 28
GUARD = 29  # otherwise: until COMMIT, failure undoes the bindings and goes there
COMMIT = 30
UNIFY = 31  # r r
SAME = 32  # r r otherwise: whether the two are identical
TYPE = 33  # r mask otherwise
COMPARE = 34  # r r mask yes no: on small integers; else go on
ORDER = 35  # d r r mask done: the same, giving a Boolean
ADD = 36  # d r r operation done: go on where Python must do it
SUBTRACT = 37  # the same
CALCULATE = 38  # the same
SPECULATE = 39  # d r r operation header: calculate now if that is trivial, else build the call
NOW = 40  # d: what to cut to, to drop the choices made from here on
LEVEL = 41  # d: what to cut to, to drop the other clauses too
CUT = 42  # r

# These stop the machine, and are in the order of their events.
ANSWER = 43  # the answer is in register 0
COMPILE = 44  # the entry of every symbol that has no code yet
PYTHON = 45  # service n: have Python do the call whose arguments are the first n registers
ASK = 46  # service d r r: have Python calculate

# These are in `runtime/functional.py`. A frame operand is pushed once for each pair of arguments.
STRICT_HEADS = 47  # frame
MATCH_UNKNOWN = 48  # go on unless the pattern in register 0 is an unknown
MATCH_HEADS = 49  # frame
EQUAL_HEADS = 50  # frame: go on if a side is an unknown
COMPARE_HEADS = 51  # frame
NORMAL_ARGUMENTS = 52  # frame last_frame
SEAL = 53  # note that register 0 is ground, if it is, and return it
CONTAINS = 54  # r mask otherwise: whether r holds an unknown or a call
APPLY = 55
TIE = 56  # bind register 0 to register 1, unevaluated
BINDINGS = 57  # d: a count that every binding and choice raises
DOUBT = 58  # n: add to the count of suspended branches
WAIT = 59
WAIT_WITHIN = 60  # r: wait for an unknown that r holds
YIELD = 61  # let the other side of an enclosing `&` run first
RESUME_FRAMES = 62
NO_VALUE = 63  # the expression fails. FAIL drops the branch, even in a set function's argument
OUTER_HEAD = 64

# These are in `runtime/bags.py`.
OPEN_BAG = 65  # skip: start a bag for the choice point on top. A negative skip is for `findall`
COLLECT = 66  # r: add a copy to the bag, and fail
CLOSE_BAG = 67  # d

# These are in `runtime/logic.py`. Built-ins go on where Python must take over.
DIFFER = 68  # r r
UNIFIABLE = 69  # r r otherwise
SOFT_CUT = 70  # r
LEAVE_CATCH = 71  # r
CALL_GOAL = 72  # n: call register 0 with n more arguments
STANDARD_ORDER = 73  # d r r
FUNCTOR = 74
ARG = 75
UNIV = 76
COPY_TERM = 77
IS_LIST = 78
SORT = 79  # drops_repeats pair_header

# These are in `runtime/arguments.py`, as NO_VALUE and OUTER_HEAD are.
FAIL_AGAIN = 80  # the code of FAILURE
ENTER_ARGUMENT = 81  # d: whether the branch was in one already
LEAVE_ARGUMENT = 82  # r: that same answer

DISEQUALITIES = 83  # d: the list of those that Curry has made since the bag was opened

# Every program starts with these instructions.
FAIL_AT, COMPILE_AT, CALL_TERM_AT, ANSWER_AT, RETURN_AT = range(5)
NO_VALUE_AT = 7
PROLOGUE = (FAIL, COMPILE, CALL_TERM, ANSWER, RETURN, 0, 0, NO_VALUE)
