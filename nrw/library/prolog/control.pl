% Control, and predicates over all the solutions of a goal.
%
% In all these files a clause starts in the first column with its predicate's name, and has no
% cut. CLOSURES, in analysis/calls.py, must list each predicate that calls an argument, and
% analysis/exactness.py must say when each is exact.

otherwise.

repeat.
repeat :- repeat.

once(Goal) :- ( Goal -> true ).

ignore(Goal) :- ( Goal -> true ; true ).

not(Goal) :- \+ Goal.

forall(Condition, Action) :- \+ ( Condition, \+ Action ).

foreach(Generator, Goal) :-
    term_variables(Generator, Own), term_variables(Own-Goal, All), append(Own, Shared, All),
    findall(Shared-Goal, Generator, Instances), '$each_instance'(Instances, Shared).

'$each_instance'([], _).
'$each_instance'([Shared-Goal | Instances], Shared) :- Goal, '$each_instance'(Instances, Shared).

time(Goal) :- Goal.

apply(Goal, Arguments) :- Call =.. [call, Goal | Arguments], Call.

assertion(Goal) :- ( \+ Goal -> '$error'(assertion_failed(Goal), assertion/1) ; true ).

unify_with_occurs_check(X, X).

'?='(X, Y) :- ( X == Y -> true ; X \= Y ).

'|'(Either, Or) :- call(( Either ; Or )).

'^'(_, Goal) :- Goal.

% There is one name space, so a module's name is passed over.
':'(_, G) :- G.
':'(_, G, A) :- call(G, A).
':'(_, G, A, B) :- call(G, A, B).
':'(_, G, A, B, C) :- call(G, A, B, C).
':'(_, G, A, B, C, D) :- call(G, A, B, C, D).

'>>'(Ps, G) :- '$lambda'(Ps, G, []).
'>>'(Ps, G, A) :- '$lambda'(Ps, G, [A]).
'>>'(Ps, G, A, B) :- '$lambda'(Ps, G, [A, B]).
'>>'(Ps, G, A, B, C) :- '$lambda'(Ps, G, [A, B, C]).
'>>'(Ps, G, A, B, C, D) :- '$lambda'(Ps, G, [A, B, C, D]).
'>>'(Ps, G, A, B, C, D, E) :- '$lambda'(Ps, G, [A, B, C, D, E]).
'>>'(Ps, G, A, B, C, D, E, F) :- '$lambda'(Ps, G, [A, B, C, D, E, F]).

'$lambda'(Head, Body, Arguments) :-
    copy_term(Head-Body, Head1-Body1),
    (   var(Head) -> '$error'(instantiation_error, (>>)/2)
    ;   Head = Free/_ -> Head1 = Free/Parameters
    ;   Head1 = Parameters
    ),
    '$pass'(Parameters, Arguments, Rest),
    ( Rest == [] -> Body1 ; apply(Body1, Rest) ).

'$pass'([], Rest, Rest).
'$pass'([P | Ps], Arguments, Rest) :-
    (   Arguments = [A | As] -> P = A, '$pass'(Ps, As, Rest)
    ;   '$error'(domain_error(lambda_parameters, [P | Ps]), (>>)/2)
    ).

phrase(Body, List) :- phrase(Body, List, []).
phrase(Body, List, Rest) :-
    (   \+ List = [], \+ List = [_ | _] -> '$error'(type_error(list, List), phrase/3)
    ;   '$grammar_body'(Body, Before, After, Goal), Before = List, After = Rest, Goal
    ).

findall(Template, Goal, List, Tail) :- findall(Template, Goal, Found), append(Found, Tail, List).

bagof(Template, Goal, Bag) :-
    '$free_variables'(Template, Goal, Inner, Free),
    (   Free == []
    ->  findall(Template, Inner, Found), Found \== [], Bag = Found
    ;   findall(Free-Template, Inner, Pairs), '$bags'(Pairs, Bags), member(Free-Bag, Bags)
    ).

setof(Template, Goal, Set) :- bagof(Template, Goal, Bag), sort(Bag, Set).

aggregate_all(Operation, Goal, Result) :-
    '$aggregated'(Operation, Item), findall(Item, Goal, Items),
    '$aggregate'(Operation, Items, Result).

aggregate_all(Operation, Key, Goal, Result) :-
    '$aggregated'(Operation, Item), findall(Key-Item, Goal, Found), sort(Found, Pairs),
    pairs_values(Pairs, Items), '$aggregate'(Operation, Items, Result).

aggregate(Operation, Goal, Result) :-
    '$aggregated'(Operation, Item), bagof(Item, Goal, Items),
    '$aggregate'(Operation, Items, Result).

'$aggregated'(Operation, Item) :-
    (   var(Operation) -> '$error'(instantiation_error, aggregate_all/3)
    ;   Operation = count -> Item = 1
    ;   memberchk(Operation, [sum(X), max(X), min(X), bag(X), set(X)]) -> Item = X
    ;   memberchk(Operation, [max(X, Witness), min(X, Witness)]) -> Item = X-Witness
    ;   '$error'(domain_error(aggregate_template, Operation), aggregate_all/3)
    ).

'$aggregate'(count, Items, Count) :- length(Items, Count).
'$aggregate'(sum(_), Items, Sum) :- sum_list(Items, Sum).
'$aggregate'(max(_), Items, Max) :- max_list(Items, Found), Max is Found.
'$aggregate'(min(_), Items, Min) :- min_list(Items, Found), Min is Found.
'$aggregate'(bag(_), Items, Items).
'$aggregate'(set(_), Items, Set) :- sort(Items, Set).
'$aggregate'(max(_, _), [X-W | Items], max(Y, V)) :- X1 is X, '$best'(Items, 1, X1-W, Y-V).
'$aggregate'(min(_, _), [X-W | Items], min(Y, V)) :- X1 is X, '$best'(Items, -1, X1-W, Y-V).

'$best'([], _, Best, Best).
'$best'([X-W | Items], Sign, Y-V, Best) :-
    X1 is X,
    ( Sign * X1 > Sign * Y -> Next = X1-W ; Next = Y-V ),
    '$best'(Items, Sign, Next, Best).

between(Low, High, X) :-
    (   \+ integer(Low) -> '$error'(type_error(integer, Low), between/3)
    ;   nonvar(X), \+ integer(X) -> '$error'(type_error(integer, X), between/3)
    ;   integer(High) -> ( var(X) -> Low =< High, '$between'(Low, High, X) ; Low =< X, X =< High )
    ;   High \== inf, High \== infinite -> '$error'(type_error(integer, High), between/3)
    ;   var(X) -> '$from'(Low, X)
    ;   Low =< X
    ).

'$between'(Low, High, X) :-
    ( Low < High -> ( X = Low ; Next is Low + 1, '$between'(Next, High, X) ) ; X = Low ).

'$from'(Low, X) :- ( X = Low ; Next is Low + 1, '$from'(Next, X) ).

must_be(Type, X) :- ( is_of_type(Type, X) -> true ; '$error'(type_error(Type, X), must_be/2) ).

is_of_type(Type, X) :-
    (   var(Type) -> '$error'(instantiation_error, must_be/2)
    ;   memberchk(Type, [atom, atomic, callable, compound, float, ground, integer, nonvar, number,
                         string, var])
    ->  call(Type, X)
    ;   Type = positive_integer -> integer(X), X > 0
    ;   Type = nonneg -> integer(X), X >= 0
    ;   Type = boolean -> ( X == true -> true ; X == false )
    ;   Type = list -> is_list(X)
    ;   Type = list(Element) -> is_list(X), maplist(is_of_type(Element), X)
    ;   Type = between(Low, High) -> number(X), Low =< X, X =< High
    ;   Type = oneof(Options) -> nonvar(X), memberchk(X, Options)
    ;   Type = any -> true
    ;   '$error'(existence_error(type, Type), must_be/2)
    ).

type_error(Type, Culprit) :- throw(error(type_error(Type, Culprit), _)).

domain_error(Domain, Culprit) :- throw(error(domain_error(Domain, Culprit), _)).

instantiation_error(_) :- throw(error(instantiation_error, _)).

divmod(X, Y, Quotient, Remainder) :- Quotient is X div Y, Remainder is X mod Y.

sub_term(Term, Term).
sub_term(Part, Term) :- compound(Term), arg(_, Term, Argument), sub_term(Part, Argument).

acyclic_term(_).

current_output(user_output).

random(X) :- X is random_float.

random_between(Low, High, X) :- Low =< High, X is Low + random(High - Low + 1).

random_member(X, List) :- length(List, N), N > 0, I is random(N), nth0(I, List, X).

random_permutation(List, Shuffled) :-
    maplist('$random_key', List, Keyed), keysort(Keyed, Sorted), pairs_values(Sorted, Shuffled).

'$random_key'(X, Key-X) :- Key is random_float.
