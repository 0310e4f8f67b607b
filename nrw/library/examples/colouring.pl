% Colour the states of Australia so that no two neighbours look alike.
% The constraints come first, and reject a colour as soon as it is chosen.
% try: australia(WA, NT, SA, Q, NSW, V)

colour(red).
colour(green).
colour(blue).

australia(WA, NT, SA, Q, NSW, V) :-
    maplist(dif(SA), [WA, NT, Q, NSW, V]),
    dif(WA, NT), dif(NT, Q), dif(Q, NSW), dif(NSW, V),
    maplist(colour, [WA, NT, SA, Q, NSW, V]).
