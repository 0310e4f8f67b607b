% The goal succeeds for b too, but the cut drops that answer.
% try: pick(X)
item(a).
item(b).
pick(X) :- item(X), !.
