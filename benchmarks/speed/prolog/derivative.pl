% Symbolic differentiation, six times over.
d(U + V, X, DU + DV) :- !, d(U, X, DU), d(V, X, DV).
d(U - V, X, DU - DV) :- !, d(U, X, DU), d(V, X, DV).
d(U * V, X, DU * V + U * DV) :- !, d(U, X, DU), d(V, X, DV).
d(U / V, X, (DU * V - U * DV) / V ^ 2) :- !, d(U, X, DU), d(V, X, DV).
d(U ^ N, X, DU * N * U ^ M) :- !, integer(N), M is N - 1, d(U, X, DU).
d(exp(U), X, exp(U) * DU) :- !, d(U, X, DU).
d(log(U), X, DU / U) :- !, d(U, X, DU).
d(X, X, 1) :- !.
d(_, _, 0).

nth_derivative(0, F, F) :- !.
nth_derivative(N, F, H) :- d(F, x, G), M is N - 1, nth_derivative(M, G, H).

size(T, N, M) :- atomic(T), !, M is N + 1.
size(T, N, M) :- T =.. [_|Args], K is N + 1, sizes(Args, K, M).
sizes([], N, N).
sizes([T|Ts], N, M) :- size(T, N, K), sizes(Ts, K, M).

sixth(G) :- nth_derivative(6, log(x * x + 1) / exp(x ^ 3 - x), G).

main(Size) :- forall(between(1, 300, _), sixth(_)), sixth(G), size(G, 0, Size).
