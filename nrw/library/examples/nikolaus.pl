% The house of Nikolaus: draw its eight lines without lifting the pen. There are 88 ways.
% try: drawing(Corners)
%
%       e
%      / \
%     c---d
%     | X |
%     a---b

lines([a-b, a-c, a-d, b-c, b-d, c-d, c-e, d-e]).

drawing(Corners) :- lines(Lines), stroke(Lines, Corners).

stroke([], [_]).
stroke(Lines, [From, To | Corners]) :-
    ( select(From-To, Lines, Left) ; select(To-From, Lines, Left) ),
    stroke(Left, [To | Corners]).
