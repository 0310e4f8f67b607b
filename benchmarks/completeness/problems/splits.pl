% A finite search that every procedure should finish.
% try: join(Xs, Ys, [a, b, c])
join([], Ys, Ys).
join([X | Xs], Ys, [X | Zs]) :- join(Xs, Ys, Zs).
