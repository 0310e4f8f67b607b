% All the ways to place twelve queens.
pick(X, [X|Xs], Xs).
pick(X, [Y|Xs], [Y|Ys]) :- pick(X, Xs, Ys).

safe(_, _, []).
safe(Q, D, [P|Ps]) :- Q =\= P + D, Q =\= P - D, E is D + 1, safe(Q, E, Ps).

place([], Qs, Qs).
place(Rows, Placed, Qs) :- pick(Q, Rows, Rest), safe(Q, 1, Placed), place(Rest, [Q|Placed], Qs).

queens(N, Qs) :- numlist(1, N, Rows), place(Rows, [], Qs).

main(Count) :- findall(Qs, queens(12, Qs), All), length(All, Count).
