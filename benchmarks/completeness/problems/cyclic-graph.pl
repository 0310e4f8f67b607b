% Backtracking goes round the cycle, answering all the time, and never takes the way out.
% try: path(a, X)
edge(a, b).
edge(b, a).
edge(a, c).
path(X, X).
path(X, Z) :- edge(X, Y), path(Y, Z).
