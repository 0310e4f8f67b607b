% Negation as failure on an unknown fails, although the goal holds for b.
% try: free(X)
busy(a).
worker(a).
worker(b).
free(X) :- \+ busy(X), worker(X).
