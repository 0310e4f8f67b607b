% Family relations. ancestor/2 is left-recursive: Prolog never answers ancestor(ann, Who), and
% fair search does. It cannot tell that there are no more answers, so ask for some with -n.
% try: cousin(X, Y)

parent(ann, bob).
parent(ann, cat).
parent(bob, dan).
parent(bob, eve).
parent(cat, fay).

grandparent(X, Z) :- parent(X, Y), parent(Y, Z).

sibling(X, Y) :- dif(X, Y), parent(P, X), parent(P, Y).

cousin(X, Y) :- parent(P, X), sibling(P, Q), parent(Q, Y).

ancestor(X, Z) :- ancestor(X, Y), parent(Y, Z).
ancestor(X, Y) :- parent(X, Y).
