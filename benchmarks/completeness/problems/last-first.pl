% The recursive clause comes first, so backtracking makes the list longer for ever.
% try: final(Xs, 0)
final([_ | Xs], E) :- final(Xs, E).
final([E], E).
