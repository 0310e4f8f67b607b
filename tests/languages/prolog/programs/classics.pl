% The usual benchmarks, small.
% ?- numlist(1, 30, _L), nrev(_L, R)
% ?- qsort([27,74,17,33,94,18,46,83,65,2,32,53,28,85,99,47], S, [])
% ?- tak(9, 6, 3, A), ack(2, 2, B), fib(12, C)
% ?- hanoi(3)
% ?- primes(60, Ps)
% ?- send(Digits)
% ?- serialise("ABLE WAS I", R)
% ?- cross(Path), !
% ?- dense(A, B)
% ?- bench(3)
:- mode(nrev(+, -)).

nrev([], []).
nrev([H|T], R) :- nrev(T, S), concatenate(S, [H], R).
concatenate([], L, L).
concatenate([H|T], L, [H|R]) :- concatenate(T, L, R).

qsort([], R, R).
qsort([X|L], R, R0) :- partition(L, X, A, B), qsort(B, R1, R0), qsort(A, R, [X|R1]).
partition([], _, [], []).
partition([X|L], Y, [X|A], B) :- X =< Y, !, partition(L, Y, A, B).
partition([X|L], Y, A, [X|B]) :- partition(L, Y, A, B).

tak(X, Y, Z, Z) :- X =< Y.
tak(X, Y, Z, A) :-
    X > Y, X1 is X-1, Y1 is Y-1, Z1 is Z-1,
    tak(X1, Y, Z, A1), tak(Y1, Z, X, A2), tak(Z1, X, Y, A3), tak(A1, A2, A3, A).
ack(0, N, R) :- !, R is N+1.
ack(M, 0, R) :- !, K is M-1, ack(K, 1, R).
ack(M, N, R) :- K is M-1, L is N-1, ack(M, L, S), ack(K, S, R).
fib(0, 1).
fib(1, 1).
fib(N, F) :- N > 1, A is N-1, B is N-2, fib(A, G), fib(B, H), F is G+H.

hanoi(N) :- move(N, left, centre, right).
move(0, _, _, _) :- !.
move(N, A, B, C) :- M is N-1, move(M, A, C, B), write([move, A, to, B]), nl, move(M, C, B, A).

primes(N, Ps) :- findall(I, between(2, N, I), Is), sift(Is, Ps).
sift([], []).
sift([P|Is], [P|Ps]) :- exclude([I]>>(I mod P =:= 0), Is, Js), sift(Js, Ps).

send([S,E,N,D,M,O,R,Y]) :-
    M = 1, column(0, D, E, Y, C1, [0,2,3,4,5,6,7,8,9], A), column(C1, N, R, E, C2, A, B),
    column(C2, E, O, N, C3, B, C), column(C3, S, M, O, M, C, _), S > 0, !.
column(In, X, Y, Z, Out, A, D) :-
    digit(X, A, B), digit(Y, B, C), T is In+X+Y, U is T mod 10, Out is T // 10,
    ( var(Z) -> select(U, C, D), Z = U ; Z = U, D = C ).
digit(X, L, L) :- nonvar(X), !.
digit(X, L, R) :- select(X, L, R).

serialise(Text, R) :- string_codes(Text, L), pairs(L, R, A), arrange(A, T), numbered(T, 1, _).
pairs([], [], []).
pairs([X|L], [Y|R], [pair(X,Y)|A]) :- pairs(L, R, A).
arrange([], void).
arrange([X|L], tree(T1, X, T2)) :- split(L, X, A, B), arrange(A, T1), arrange(B, T2).
split([], _, [], []).
split([X|L], X, A, B) :- !, split(L, X, A, B).
split([X|L], Y, [X|A], B) :- X @< Y, !, split(L, Y, A, B).
split([X|L], Y, A, [X|B]) :- split(L, Y, A, B).
numbered(void, N, N).
numbered(tree(A, pair(_, N1), B), N0, N) :- numbered(A, N0, N1), N2 is N1+1, numbered(B, N2, N).

cross(Path) :- walk([s(w,w,w,w)], Back), reverse(Back, Path).
walk([s(e,e,e,e)|P], [s(e,e,e,e)|P]).
walk([S|P], R) :- row(S, T), not(eaten(T)), not(member(T, P)), walk([T,S|P], R).
row(s(X,X,G,C), s(Y,Y,G,C)) :- other(X, Y).
row(s(X,W,X,C), s(Y,W,Y,C)) :- other(X, Y).
row(s(X,W,G,X), s(Y,W,G,Y)) :- other(X, Y).
row(s(X,W,G,C), s(Y,W,G,C)) :- other(X, Y).
other(e, w).
other(w, e).
eaten(s(X,Y,Y,_)) :- X \== Y.
eaten(s(X,_,Y,Y)) :- X \== Y.

land(a, 825, 338). land(b, 586, 114). land(c, 252, 102). land(d, 219, 43).
dense(A, B) :- land(A, P, S), land(B, Q, T), A \== B, D is P*100//S, E is Q*100//T, D > E, 20*D < 21*E.

bench(N) :- statistics(runtime, [_|_]), ( between(1, N, _), nrev([1,2,3], _), fail ; true ).
