% Quicksort of pseudo-random numbers, with a difference list.
numbers(0, _, []) :- !.
numbers(N, Seed, [X|Xs]) :-
    Next is (Seed * 1103515245 + 12345) mod 1073741824,
    X is Next >> 10, M is N - 1, numbers(M, Next, Xs).

split([], _, [], []).
split([X|Xs], P, [X|Ls], Gs) :- X =< P, !, split(Xs, P, Ls, Gs).
split([X|Xs], P, Ls, [X|Gs]) :- split(Xs, P, Ls, Gs).

qsort([], Rest, Rest).
qsort([P|Xs], Sorted, Rest) :-
    split(Xs, P, Ls, Gs), qsort(Gs, Later, Rest), qsort(Ls, Sorted, [P|Later]).

least(Seed, X) :- numbers(20000, Seed, Xs), qsort(Xs, [X|_], []).

main(Xs) :- findall(X, (between(1, 30, Seed), least(Seed, X)), Xs).
