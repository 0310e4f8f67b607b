% SEND + MORE = MONEY by generate and test.
pick(X, [X|Xs], Xs).
pick(X, [Y|Xs], [Y|Ys]) :- pick(X, Xs, Ys).

distinct([], _).
distinct([D|Ds], Digits) :- pick(D, Digits, Rest), distinct(Ds, Rest).

number_of([], N, N).
number_of([D|Ds], Before, N) :- Now is 10 * Before + D, number_of(Ds, Now, N).

money(Send + More = Money) :-
    distinct([S, E, N, D, M, O, R, Y], [0, 1, 2, 3, 4, 5, 6, 7, 8, 9]),
    S > 0, M > 0,
    number_of([S, E, N, D], 0, Send),
    number_of([M, O, R, E], 0, More),
    number_of([M, O, N, E, Y], 0, Money),
    Send + More =:= Money.

main(Sums) :- findall(Sum, money(Sum), Sums).
