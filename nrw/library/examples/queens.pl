% N queens on an N by N board, none attacking another. The answer has the row of each column.
% try: queens(6, Rows)

queens(N, Rows) :- numlist(1, N, Free), place(Free, [], Rows).

place([], Rows, Rows).
place(Free, Placed, Rows) :-
    select(Row, Free, Left),
    safe(Placed, Row, 1),
    place(Left, [Row | Placed], Rows).

safe([], _, _).
safe([Other | Placed], Row, Distance) :-
    abs(Row - Other) =\= Distance,
    Further is Distance + 1,
    safe(Placed, Row, Further).
