% The predicate calls itself before anything else.
% try: above(top, X)
on(top, middle).
on(middle, bottom).
above(X, Z) :- above(X, Y), on(Y, Z).
above(X, Y) :- on(X, Y).
