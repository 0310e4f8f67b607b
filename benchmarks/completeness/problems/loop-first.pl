% Backtracking stays in the first clause.
% try: p(X)
p(a) :- p(a).
p(b).
