% The zebra puzzle: five houses, each house(Colour, Owner, Pet, Drink, Smoke).
% try: zebra(Owner, WaterDrinker)

zebra(Owner, WaterDrinker) :-
    street(Houses),
    member(house(_, Owner, zebra, _, _), Houses),
    member(house(_, WaterDrinker, _, water, _), Houses).

street(Houses) :-
    Houses = [house(_, norwegian, _, _, _), _, house(_, _, _, milk, _), _, _],
    beside(house(_, norwegian, _, _, _), house(blue, _, _, _, _), Houses),
    nextto(house(ivory, _, _, _, _), house(green, _, _, coffee, _), Houses),
    member(house(red, english, _, _, _), Houses),
    member(house(_, spanish, dog, _, _), Houses),
    member(house(_, ukrainian, _, tea, _), Houses),
    member(house(_, japanese, _, _, parliament), Houses),
    member(house(yellow, _, _, _, kools), Houses),
    member(house(_, _, snails, _, old_gold), Houses),
    member(house(_, _, _, orange_juice, lucky_strike), Houses),
    beside(house(_, _, _, _, chesterfield), house(_, _, fox, _, _), Houses),
    beside(house(_, _, _, _, kools), house(_, _, horse, _, _), Houses).

beside(A, B, Houses) :- ( nextto(A, B, Houses) ; nextto(B, A, Houses) ).
