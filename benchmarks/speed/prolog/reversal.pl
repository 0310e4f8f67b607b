% Naive reversal of 400 elements, again and again.
app([], Ys, Ys).
app([X|Xs], Ys, [X|Zs]) :- app(Xs, Ys, Zs).

nrev([], []).
nrev([X|Xs], Ys) :- nrev(Xs, Rs), app(Rs, [X], Ys).

upto(N, N, [N]) :- !.
upto(I, N, [I|Is]) :- J is I + 1, upto(J, N, Is).

again(0, Xs, Xs) :- !.
again(N, Xs, Zs) :- nrev(Xs, Ys), M is N - 1, again(M, Ys, Zs).

main(First) :- upto(1, 400, Xs), again(601, Xs, [First|_]).
