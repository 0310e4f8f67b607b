% library(apply). The helpers take a list first, where indexing sees it.

maplist(G, As) :- '$maplist'(As, G).
maplist(G, As, Bs) :- '$maplist'(As, Bs, G).
maplist(G, As, Bs, Cs) :- '$maplist'(As, Bs, Cs, G).
maplist(G, As, Bs, Cs, Ds) :- '$maplist'(As, Bs, Cs, Ds, G).

'$maplist'([], _).
'$maplist'([A | As], G) :- call(G, A), '$maplist'(As, G).
'$maplist'([], [], _).
'$maplist'([A | As], [B | Bs], G) :- call(G, A, B), '$maplist'(As, Bs, G).
'$maplist'([], [], [], _).
'$maplist'([A | As], [B | Bs], [C | Cs], G) :- call(G, A, B, C), '$maplist'(As, Bs, Cs, G).
'$maplist'([], [], [], [], _).
'$maplist'([A | As], [B | Bs], [C | Cs], [D | Ds], G) :-
    call(G, A, B, C, D), '$maplist'(As, Bs, Cs, Ds, G).

foldl(G, As, V0, V) :- '$foldl'(As, G, V0, V).
foldl(G, As, Bs, V0, V) :- '$foldl'(As, Bs, G, V0, V).
foldl(G, As, Bs, Cs, V0, V) :- '$foldl'(As, Bs, Cs, G, V0, V).

'$foldl'([], _, V, V).
'$foldl'([A | As], G, V0, V) :- call(G, A, V0, V1), '$foldl'(As, G, V1, V).
'$foldl'([], [], _, V, V).
'$foldl'([A | As], [B | Bs], G, V0, V) :- call(G, A, B, V0, V1), '$foldl'(As, Bs, G, V1, V).
'$foldl'([], [], [], _, V, V).
'$foldl'([A | As], [B | Bs], [C | Cs], G, V0, V) :-
    call(G, A, B, C, V0, V1), '$foldl'(As, Bs, Cs, G, V1, V).

scanl(G, As, V0, [V0 | Vs]) :- '$scanl'(As, G, V0, Vs).

'$scanl'([], _, _, []).
'$scanl'([A | As], G, V0, [V | Vs]) :- call(G, A, V0, V), '$scanl'(As, G, V, Vs).

include(G, List, Kept) :- '$partition'(List, G, Kept, _).

exclude(G, List, Kept) :- '$partition'(List, G, _, Kept).

partition(G, List, In, Out) :- '$partition'(List, G, In, Out).
partition(G, List, Less, Equal, Greater) :- '$partition'(List, G, Less, Equal, Greater).

'$partition'([], _, [], []).
'$partition'([X | Xs], G, In, Out) :-
    ( call(G, X) -> In = [X | Is], Out = Os ; In = Is, Out = [X | Os] ),
    '$partition'(Xs, G, Is, Os).
'$partition'([], _, [], [], []).
'$partition'([X | Xs], G, Less, Equal, Greater) :-
    call(G, X, Order),
    (   Order == (<) -> Less = [X | Ls], Equal = Es, Greater = Gs
    ;   Order == (=) -> Less = Ls, Equal = [X | Es], Greater = Gs
    ;   Order == (>) -> Less = Ls, Equal = Es, Greater = [X | Gs]
    ;   '$error'(domain_error(order, Order), partition/5)
    ),
    '$partition'(Xs, G, Ls, Es, Gs).

convlist(G, As, Bs) :- '$convlist'(As, G, Bs).

'$convlist'([], _, []).
'$convlist'([A | As], G, Out) :-
    ( call(G, A, B) -> Out = [B | Bs] ; Out = Bs ), '$convlist'(As, G, Bs).

map_list_to_pairs(G, Values, Pairs) :-
    maplist(G, Values, Keys), pairs_keys_values(Pairs, Keys, Values).

predsort(G, List, Sorted) :- length(List, N), ( '$merge_sort'(N, G, List, [], S) -> Sorted = S ).

'$merge_sort'(N, G, List, Rest, Sorted) :-
    (   N =:= 0 -> Rest = List, Sorted = []
    ;   N =:= 1 -> List = [X | Rest], Sorted = [X]
    ;   Half is N // 2, Other is N - Half,
        '$merge_sort'(Half, G, List, Middle, Xs), '$merge_sort'(Other, G, Middle, Rest, Ys),
        '$merge'(Xs, Ys, G, Sorted)
    ).

'$merge'([], Ys, _, Ys).
'$merge'([X | Xs], List, G, Merged) :-
    (   List = [Y | Ys]
    ->  call(G, Order, X, Y),
        (   Order = (<) -> Merged = [X | Rest], '$merge'(Xs, List, G, Rest)
        ;   Order = (>) -> Merged = [Y | Rest], '$merge'([X | Xs], Ys, G, Rest)
        ;   Order = (=), '$merge'([X | Xs], Ys, G, Merged)
        )
    ;   Merged = [X | Xs]
    ).
