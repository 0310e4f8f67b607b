% Meta-interpreters, and a program that defines what the library has.
% ?- solve(path(a, X))
% ?- proof(path(a, c), P)
% ?- solve(cost(3, C))
% ?- member(X, [a, b]), append([X], [c], L)
% ?- subtract([a,b], [a], L), bagof(K, edge(K, V), Ks), findall(Y, edge(Y, _), Ys, [end])
% ?- is_list(tree), dif(a, b), \+ dif(_, b), permutation([1,2], P), once(X)
% ?- seen(X)
% ?- map(double, [1,2], L), current_predicate(edge/N)
% ?- type([], lam(f, lam(x, app(f, app(f, x)))), T), \+ type([], lam(x, app(x, x)), _)
:- dynamic edge/2, path/2, cost/2, seen/1.
:- discontiguous edge/2.

edge(a, b).
path(X, Y) :- edge(X, Y).
path(X, Z) :- edge(X, Y), path(Y, Z).
edge(b, c).
cost(N, C) :- C is 2*N.

solve(true) :- !.
solve((A, B)) :- !, solve(A), solve(B).
solve(G) :- predicate_property(G, built_in), !, call(G).
solve(G) :- clause(G, B), solve(B).
proof(true, true) :- !.
proof((A, B), (P, Q)) :- !, proof(A, P), proof(B, Q).
proof(G, (G :- P)) :- clause(G, B), proof(B, P).

member(X, [_|T]) :- member(X, T).
member(X, [X|_]).
append(X, Y, both(X, Y)).
memberchk(_, _).
is_list(tree).
dif(X, Y) :- X \= Y.

map(_, [], []).
map(F, [X|Xs], [Y|Ys]) :- G =.. [F, X, Y], G, map(F, Xs, Ys).
double(X, Y) :- Y is 2*X.

type(Env, V, T) :- atom(V), member(V-T, Env).
type(Env, lam(V, B), (A -> T)) :- type([V-A|Env], B, T).
type(Env, app(F, X), T) :- type(Env, F, (A -> T)), type(Env, X, A).
