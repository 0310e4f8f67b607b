% The same question with a constraint, which loses nothing.
% try: free(X)
worker(a).
worker(b).
free(X) :- dif(X, a), worker(X).
