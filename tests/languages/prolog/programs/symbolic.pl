% Differentiation, simplification and a propositional prover.
% ?- d((x+1)*((x^2+2)*(x^3+3)), x, D)
% ?- d(log(log(x))/x - exp(-x), x, D), simplify(D, S)
% ?- d(3*x^2 + 2*x, x, _D), simplify(_D, S)
% ?- member(F, [p v ~p, p => q, (p => q) & (q => r) => (p => r)]), (valid(F) -> R = yes ; R = no)
% ?- nnf(~(p & ~(q v ~r)), F)
% ?- replace(x, y+1, f(x, g(x, [x]), 3), T)
:- op(100, fy, ~), op(400, xfy, &), op(500, xfy, v), op(600, xfy, =>).

d(U+V, X, DU+DV) :- !, d(U, X, DU), d(V, X, DV).
d(U-V, X, DU-DV) :- !, d(U, X, DU), d(V, X, DV).
d(U*V, X, DU*V+U*DV) :- !, d(U, X, DU), d(V, X, DV).
d(U/V, X, (DU*V-U*DV)/V^2) :- !, d(U, X, DU), d(V, X, DV).
d(U^N, X, DU*N*U^M) :- !, integer(N), M is N-1, d(U, X, DU).
d(-U, X, -DU) :- !, d(U, X, DU).
d(exp(U), X, exp(U)*DU) :- !, d(U, X, DU).
d(log(U), X, DU/U) :- !, d(U, X, DU).
d(X, X, 1) :- !.
d(_, _, 0).

simplify(E, E) :- atomic(E), !.
simplify(E, S) :- E =.. [F|As], maplist(simplify, As, Bs), T =.. [F|Bs], tidy(T, S).
tidy(T, V) :- T =.. [_, A, B], number(A), number(B), !, V is T.
tidy(0+X, X) :- !.  tidy(X+0, X) :- !.  tidy(1*X, X) :- !.  tidy(X*1, X) :- !.
tidy(0*_, 0) :- !.  tidy(_*0, 0) :- !.  tidy(X^1, X) :- !.  tidy(X, X).

nnf(A => B, F) :- !, nnf(~A v B, F).
nnf(~(A => B), F) :- !, nnf(A & ~B, F).
nnf(~ ~A, F) :- !, nnf(A, F).
nnf(~(A & B), F) :- !, nnf(~A v ~B, F).
nnf(~(A v B), F) :- !, nnf(~A & ~B, F).
nnf(A & B, F & G) :- !, nnf(A, F), nnf(B, G).
nnf(A v B, F v G) :- !, nnf(A, F), nnf(B, G).
nnf(A, A).
valid(F) :- nnf(~F, N), \+ open([N], []).
open([], _).
open([A & B|Fs], Ls) :- !, open([A, B|Fs], Ls).
open([A v B|Fs], Ls) :- !, ( open([A|Fs], Ls) ; open([B|Fs], Ls) ).
open([L|Fs], Ls) :- nnf(~L, N), \+ member(N, Ls), open(Fs, [L|Ls]).

replace(Old, New, T, New) :- T == Old, !.
replace(_, _, T, T) :- atomic(T), !.
replace(Old, New, T, U) :- functor(T, F, N), functor(U, F, N), replace(N, Old, New, T, U).
replace(0, _, _, _, _) :- !.
replace(N, Old, New, T, U) :-
    arg(N, T, A), arg(N, U, B), replace(Old, New, A, B), M is N-1, replace(M, Old, New, T, U).
