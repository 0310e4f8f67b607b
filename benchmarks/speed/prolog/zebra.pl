% The zebra puzzle, searched to the end many times. A house is h(Colour, Owner, Pet, Drink, Smoke).
in(X, [X|_]).
in(X, [_|Xs]) :- in(X, Xs).

left_of(A, B, [A, B|_]).
left_of(A, B, [_|Hs]) :- left_of(A, B, Hs).

beside(A, B, Hs) :- left_of(A, B, Hs).
beside(A, B, Hs) :- left_of(B, A, Hs).

zebra(Owner) :-
    Hs = [_, _, _, _, _],
    in(h(red, english, _, _, _), Hs),
    in(h(_, spanish, dog, _, _), Hs),
    in(h(green, _, _, coffee, _), Hs),
    in(h(_, ukrainian, _, tea, _), Hs),
    left_of(h(ivory, _, _, _, _), h(green, _, _, _, _), Hs),
    in(h(_, _, snails, _, gold), Hs),
    in(h(yellow, _, _, _, kools), Hs),
    Hs = [h(_, norwegian, _, _, _), _, h(_, _, _, milk, _), _, _],
    beside(h(_, _, _, _, chester), h(_, _, fox, _, _), Hs),
    beside(h(_, _, _, _, kools), h(_, _, horse, _, _), Hs),
    in(h(_, _, _, juice, lucky), Hs),
    in(h(_, japanese, _, _, parliament), Hs),
    beside(h(_, norwegian, _, _, _), h(blue, _, _, _, _), Hs),
    in(h(_, Owner, zebra, _, _), Hs).

main(Owners) :- findall(Owner, (between(1, 400, _), zebra(Owner)), All), sort(All, Owners).
