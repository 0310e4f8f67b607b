% Backtracking finds the first solution, and then tries ever larger Y with X still zero.
% try: nat(X), nat(Y), sum(X, Y, s(z))
nat(z).
nat(s(X)) :- nat(X).
sum(z, Y, Y).
sum(s(X), Y, s(Z)) :- sum(X, Y, Z).
