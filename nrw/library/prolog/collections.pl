% library(ordsets), and library(assoc) as AVL trees: t, or t(Key, Value, Height, Left, Right).

list_to_ord_set(List, Set) :- sort(List, Set).

ord_empty([]).

ord_memberchk(X, [Y | Ys]) :- ( X == Y -> true ; X @> Y, ord_memberchk(X, Ys) ).

ord_union(Xs, Ys, All) :- '$merge'(Xs, Ys, compare, All).
ord_union(Sets, All) :- append(Sets, List), sort(List, All).
ord_union(Xs, Ys, All, New) :- ord_union(Xs, Ys, All), ord_subtract(Ys, Xs, New).

ord_add_element(Set, X, Larger) :- ord_union(Set, [X], Larger).

ord_insert(Set, X, Larger) :- ord_union(Set, [X], Larger).

ord_del_element(Set, X, Smaller) :- ord_subtract(Set, [X], Smaller).

ord_subtract(Xs, Ys, Only) :- '$ord_split'(Xs, Ys, _, Only).

ord_intersection(Xs, Ys, Both) :- '$ord_split'(Xs, Ys, Both, _).

ord_subset(Xs, Ys) :- '$ord_split'(Xs, Ys, _, []).

ord_disjoint(Xs, Ys) :- '$ord_split'(Xs, Ys, [], _).

ord_intersect(Xs, Ys) :- '$ord_split'(Xs, Ys, [_ | _], _).

ord_symdiff(Xs, Ys, Either) :-
    ord_subtract(Xs, Ys, Left), ord_subtract(Ys, Xs, Right), ord_union(Left, Right, Either).

'$ord_split'([], _, [], []).
'$ord_split'([X | Xs], Set, Both, Only) :-
    (   Set = [Y | Ys], Y @=< X
    ->  (   Y == X -> Both = [X | Rest], '$ord_split'(Xs, Ys, Rest, Only)
        ;   '$ord_split'([X | Xs], Ys, Both, Only)
        )
    ;   Only = [X | Rest], '$ord_split'(Xs, Set, Both, Rest)
    ).

empty_assoc(t).

get_assoc(Key, t(K, V, _, Left, Right), Value) :-
    (   Key == K -> Value = V
    ;   Key @< K -> get_assoc(Key, Left, Value)
    ;   get_assoc(Key, Right, Value)
    ).

put_assoc(Key, Tree, Value, New) :- '$put'(Tree, Key, Value, New).

'$put'(t, Key, Value, t(Key, Value, 1, t, t)).
'$put'(t(K, V, H, Left, Right), Key, Value, New) :-
    (   Key == K -> New = t(K, Value, H, Left, Right)
    ;   Key @< K -> '$put'(Left, Key, Value, L), '$balanced'(K, V, L, Right, New)
    ;   '$put'(Right, Key, Value, R), '$balanced'(K, V, Left, R, New)
    ).

min_assoc(t(K, V, _, Left, _), Key, Value) :-
    ( Left == t -> Key = K, Value = V ; min_assoc(Left, Key, Value) ).

max_assoc(t(K, V, _, _, Right), Key, Value) :-
    ( Right == t -> Key = K, Value = V ; max_assoc(Right, Key, Value) ).

del_min_assoc(Tree, Key, Value, New) :- min_assoc(Tree, Key, Value), del_assoc(Key, Tree, _, New).

del_max_assoc(Tree, Key, Value, New) :- max_assoc(Tree, Key, Value), del_assoc(Key, Tree, _, New).

del_assoc(Key, t(K, V, _, Left, Right), Value, New) :-
    (   Key @< K -> del_assoc(Key, Left, Value, L), '$balanced'(K, V, L, Right, New)
    ;   Key @> K -> del_assoc(Key, Right, Value, R), '$balanced'(K, V, Left, R, New)
    ;   Right == t -> Value = V, New = Left
    ;   Value = V, del_min_assoc(Right, K1, V1, R), '$balanced'(K1, V1, Left, R, New)
    ).

'$height'(t, 0).
'$height'(t(_, _, H, _, _), H).

'$node'(K, V, L, R, t(K, V, H, L, R)) :- '$height'(L, A), '$height'(R, B), H is max(A, B) + 1.

'$balanced'(K, V, L, R, New) :-
    '$height'(L, A), '$height'(R, B),
    (   A > B + 1
    ->  L = t(K1, V1, _, Outer, Inner), '$height'(Outer, O),
        (   O > B -> '$node'(K, V, Inner, R, R1), '$node'(K1, V1, Outer, R1, New)
        ;   Inner = t(K2, V2, _, X, Y),
            '$node'(K1, V1, Outer, X, L1), '$node'(K, V, Y, R, R1), '$node'(K2, V2, L1, R1, New)
        )
    ;   B > A + 1
    ->  R = t(K1, V1, _, Inner, Outer), '$height'(Outer, O),
        (   O > A -> '$node'(K, V, L, Inner, L1), '$node'(K1, V1, L1, Outer, New)
        ;   Inner = t(K2, V2, _, X, Y),
            '$node'(K, V, L, X, L1), '$node'(K1, V1, Y, Outer, R1), '$node'(K2, V2, L1, R1, New)
        )
    ;   '$node'(K, V, L, R, New)
    ).

list_to_assoc(Pairs, Tree) :- foldl('$put_pair', Pairs, t, Tree).

'$put_pair'(Key-Value, Tree, New) :- '$put'(Tree, Key, Value, New).

assoc_to_list(Tree, Pairs) :- '$in_order'(Tree, Pairs, []).

'$in_order'(t, Rest, Rest).
'$in_order'(t(K, V, _, Left, Right), Pairs, Rest) :-
    '$in_order'(Left, Pairs, [K-V | Middle]), '$in_order'(Right, Middle, Rest).

assoc_to_keys(Tree, Keys) :- assoc_to_list(Tree, Pairs), pairs_keys(Pairs, Keys).

assoc_to_values(Tree, Values) :- assoc_to_list(Tree, Pairs), pairs_values(Pairs, Values).

gen_assoc(Key, Tree, Value) :- assoc_to_list(Tree, Pairs), member(Key-Value, Pairs).
