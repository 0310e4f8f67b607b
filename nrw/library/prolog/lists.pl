% library(lists) and library(pairs).

append([], List, List).
append([X | Xs], List, [X | Rest]) :- append(Xs, List, Rest).

append([], []).
append([List | Lists], All) :- append(List, Rest, All), append(Lists, Rest).

prefix(Part, Whole) :- append(Part, _, Whole).

% The list comes first in the helper, so that its last element leaves no choice behind.
member(X, [Y | Ys]) :- '$member'(Ys, Y, X).

'$member'(_, X, X).
'$member'([Y | Ys], _, X) :- '$member'(Ys, Y, X).

memberchk(X, [Y | Ys]) :- ( X = Y -> true ; memberchk(X, Ys) ).

length(List, N) :-
    (   var(N) -> '$count'(List, 0, N, List)
    ;   \+ integer(N) -> '$error'(type_error(integer, N), length/2)
    ;   N >= 0 -> '$of_length'(List, N)
    ;   '$error'(domain_error(not_less_than_zero, N), length/2)
    ).

'$count'(List, Before, N, Whole) :-
    (   var(List) -> '$grow'(List, Before, N)
    ;   List = [_ | Rest] -> Next is Before + 1, '$count'(Rest, Next, N, Whole)
    ;   List = [] -> N = Before
    ;   '$error'(type_error(list, Whole), length/2)
    ).

'$grow'([], N, N).
'$grow'([_ | Rest], Before, N) :- Next is Before + 1, '$grow'(Rest, Next, N).

'$of_length'(List, N) :-
    ( N =:= 0 -> List = [] ; List = [_ | Rest], M is N - 1, '$of_length'(Rest, M) ).

proper_length(List, N) :- is_list(List), length(List, N).

same_length([], []).
same_length([_ | Xs], [_ | Ys]) :- same_length(Xs, Ys).

% The second list bounds the walk, so that it ends whichever of the two is known.
reverse(Xs, Ys) :- '$reverse'(Xs, Ys, [], Ys).

'$reverse'([], [], Ys, Ys).
'$reverse'([X | Xs], [_ | Bound], Done, Ys) :- '$reverse'(Xs, Bound, [X | Done], Ys).

nth0(Index, List, X) :- '$nth'(Index, 0, List, X).
nth0(Index, List, X, Rest) :- '$nth'(Index, 0, List, X, Rest).

nth1(Index, List, X) :- '$nth'(Index, 1, List, X).
nth1(Index, List, X, Rest) :- '$nth'(Index, 1, List, X, Rest).

'$nth'(Index, Base, List, X) :-
    (   integer(Index) -> Skip is Index - Base, Skip >= 0, '$at'(List, Skip, X)
    ;   var(Index) -> List = [Y | Ys], '$numbered'(Ys, Y, Base, Index, X)
    ;   '$error'(type_error(integer, Index), nth0/3)
    ).
'$nth'(Index, Base, List, X, Rest) :-
    (   integer(Index) -> Skip is Index - Base, Skip >= 0, '$at'(List, Skip, X, Rest)
    ;   var(Index) -> '$take_numbered'(List, Base, Index, X, Rest)
    ;   '$error'(type_error(integer, Index), nth0/4)
    ).

'$at'([Y | Ys], Skip, X) :- ( Skip =:= 0 -> X = Y ; Next is Skip - 1, '$at'(Ys, Next, X) ).
'$at'([Y | Ys], Skip, X, Rest) :-
    (   Skip =:= 0 -> X = Y, Rest = Ys
    ;   Rest = [Y | Others], Next is Skip - 1, '$at'(Ys, Next, X, Others)
    ).

'$numbered'(_, X, Index, Index, X).
'$numbered'([Y | Ys], _, Here, Index, X) :- Next is Here + 1, '$numbered'(Ys, Y, Next, Index, X).

'$take_numbered'([X | Rest], Index, Index, X, Rest).
'$take_numbered'([Y | Ys], Here, Index, X, [Y | Rest]) :-
    Next is Here + 1, '$take_numbered'(Ys, Next, Index, X, Rest).

last([X | Xs], Last) :- '$last'(Xs, X, Last).

'$last'([], Last, Last).
'$last'([X | Xs], _, Last) :- '$last'(Xs, X, Last).

nextto(X, Y, [X, Y | _]).
nextto(X, Y, [_ | Rest]) :- nextto(X, Y, Rest).

select(X, [Y | Ys], Rest) :- '$select'(Ys, Y, X, Rest).
select(X, [X | Rest], Y, [Y | Rest]).
select(X, [Z | Xs], Y, [Z | Ys]) :- select(X, Xs, Y, Ys).

'$select'(Rest, X, X, Rest).
'$select'([Z | Zs], Y, X, [Y | Rest]) :- '$select'(Zs, Z, X, Rest).

selectchk(X, List, Rest) :- ( select(X, List, Found) -> Rest = Found ).

permutation(Xs, Ys) :-
    ( is_list(Ys) -> same_length(Ys, Xs) ; same_length(Xs, Ys) ),
    '$permutation'(Xs, Ys).

'$permutation'([], []).
'$permutation'([X | Xs], [Y | Ys]) :- '$select'(Xs, X, Y, Rest), '$permutation'(Rest, Ys).

delete([], _, []).
delete([Y | Ys], X, Kept) :- ( Y \= X -> Kept = [Y | Rest] ; Kept = Rest ), delete(Ys, X, Rest).

subtract([], _, []).
subtract([X | Xs], Ys, Kept) :-
    ( memberchk(X, Ys) -> Kept = Rest ; Kept = [X | Rest] ), subtract(Xs, Ys, Rest).

intersection([], _, []).
intersection([X | Xs], Ys, Both) :-
    ( memberchk(X, Ys) -> Both = [X | Rest] ; Both = Rest ), intersection(Xs, Ys, Rest).

union([], Ys, Ys).
union([X | Xs], Ys, All) :-
    ( memberchk(X, Ys) -> All = Rest ; All = [X | Rest] ), union(Xs, Ys, Rest).

subset([], _).
subset([X | Xs], Ys) :- memberchk(X, Ys), subset(Xs, Ys).

is_set(List) :- is_list(List), sort(List, Set), same_length(List, Set).

flatten(Nested, Flat) :- '$flatten'(Nested, Found, []), Flat = Found.

'$flatten'(Term, Flat, Rest) :-
    (   var(Term) -> Flat = [Term | Rest]
    ;   Term = [] -> Flat = Rest
    ;   Term = [X | Xs] -> '$flatten'(X, Flat, Middle), '$flatten'(Xs, Middle, Rest)
    ;   Flat = [Term | Rest]
    ).

numlist(Low, High, List) :-
    (   \+ integer(Low) -> '$error'(type_error(integer, Low), numlist/3)
    ;   \+ integer(High) -> '$error'(type_error(integer, High), numlist/3)
    ;   Low =< High, '$numlist'(Low, High, List)
    ).

'$numlist'(Low, High, [Low | Rest]) :-
    ( Low < High -> Next is Low + 1, '$numlist'(Next, High, Rest) ; Rest = [] ).

sum_list(Numbers, Sum) :- '$sum'(Numbers, 0, Sum).

sumlist(Numbers, Sum) :- '$sum'(Numbers, 0, Sum).

'$sum'([], Sum, Sum).
'$sum'([X | Xs], Before, Sum) :- Next is Before + X, '$sum'(Xs, Next, Sum).

max_list([X | Xs], Max) :- '$max'(Xs, X, Max).

'$max'([], Max, Max).
'$max'([X | Xs], Before, Max) :- Next is max(Before, X), '$max'(Xs, Next, Max).

min_list([X | Xs], Min) :- '$min'(Xs, X, Min).

'$min'([], Min, Min).
'$min'([X | Xs], Before, Min) :- Next is min(Before, X), '$min'(Xs, Next, Min).

max_member(Max, [X | Xs]) :- '$extreme'(Xs, >, X, Max).

min_member(Min, [X | Xs]) :- '$extreme'(Xs, <, X, Min).

'$extreme'([], _, Best, Best).
'$extreme'([X | Xs], Order, Before, Best) :-
    ( compare(Order, X, Before) -> Next = X ; Next = Before ), '$extreme'(Xs, Order, Next, Best).

clumped([], []).
clumped([X | Xs], [X-N | Counts]) :- '$run'(Xs, X, 1, N, Rest), clumped(Rest, Counts).

'$run'(List, X, Before, N, Rest) :-
    (   List = [Y | Ys], Y == X -> Next is Before + 1, '$run'(Ys, X, Next, N, Rest)
    ;   N = Before, Rest = List
    ).

pairs_keys_values([], [], []).
pairs_keys_values([K-V | Pairs], [K | Ks], [V | Vs]) :- pairs_keys_values(Pairs, Ks, Vs).

pairs_keys(Pairs, Keys) :- pairs_keys_values(Pairs, Keys, _).

pairs_values(Pairs, Values) :- pairs_keys_values(Pairs, _, Values).

transpose_pairs(Pairs, Transposed) :-
    pairs_keys_values(Pairs, Ks, Vs), pairs_keys_values(Flipped, Vs, Ks),
    keysort(Flipped, Transposed).

group_pairs_by_key([], []).
group_pairs_by_key([K-V | Pairs], [K-[V | Vs] | Groups]) :-
    '$same_key'(Pairs, K, Vs, Rest), group_pairs_by_key(Rest, Groups).

'$same_key'(Pairs, K, Values, Rest) :-
    (   Pairs = [J-V | More], J == K -> Values = [V | Vs], '$same_key'(More, K, Vs, Rest)
    ;   Values = [], Rest = Pairs
    ).

compound_name_arguments(Term, Name, Arguments) :- Term =.. [Name | Arguments], compound(Term).

compound_name_arity(Term, Name, Arity) :- functor(Term, Name, Arity), compound(Term).
