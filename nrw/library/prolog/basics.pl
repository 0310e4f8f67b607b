% library(dcg/basics), on lists of codes. Each takes as much as it can, except string//1.

eos([], []).

remainder(Rest, Rest, []).

string([], Rest, Rest).
string([C | Cs], [C | Text], Rest) :- string(Cs, Text, Rest).

string_without(Stops, Codes, Text, Rest) :-
    ( string(Stops) -> string_codes(Stops, Ends) ; Ends = Stops ),
    '$span'(outside(Ends), Codes, Text, Rest).

'$span'(Class, Codes, Text, Rest) :-
    (   Text = [C | More], '$in_class'(Class, C) -> Codes = [C | Cs], '$span'(Class, Cs, More, Rest)
    ;   Codes = [], Rest = Text
    ).

'$in_class'(outside(Ends), C) :- \+ memberchk(C, Ends).
'$in_class'(type(Type), C) :- '$of_type'(Type, C).

'$of_type'(Type, C) :- nonvar(C), code_type(C, Type).

blank([C | Rest], Rest) :- '$of_type'(space, C).

blanks(Text, Rest) :- '$span'(type(space), _, Text, Rest).

white([C | Rest], Rest) :- '$of_type'(white, C).

whites(Text, Rest) :- '$span'(type(white), _, Text, Rest).

nonblank(C, [C | Rest], Rest) :- code_type(C, graph).

nonblanks(Codes, Text, Rest) :- '$span'(type(graph), Codes, Text, Rest).

digit(C, [C | Rest], Rest) :- code_type(C, digit).

digits(Codes, Text, Rest) :- '$span'(type(digit), Codes, Text, Rest).

integer(N, Text, Rest) :-
    (   integer(N) -> number_codes(N, Codes), append(Codes, Rest, Text)
    ;   '$signed'(Codes, [], Text, Rest), number_codes(N, Codes)
    ).

number(N, Text, Rest) :-
    (   number(N) -> number_codes(N, Codes), append(Codes, Rest, Text)
    ;   '$signed'(Codes, Fraction, Text, Point),
        (   Point = [0'., D | More], '$of_type'(digit, D)
        ->  digits(Ds, More, Mark), append([0'., D | Ds], Exponent, Fraction)
        ;   Mark = Point, Fraction = Exponent
        ),
        (   Mark = [E | Power], memberchk(E, `eE`), '$signed'(Es, [], Power, After)
        ->  Exponent = [0'e | Es], Rest = After
        ;   Exponent = [], Rest = Mark
        ),
        number_codes(N, Codes)
    ).

'$signed'(Codes, Tail, Text, Rest) :-
    (   Text = [Sign | Unsigned], memberchk(Sign, `+-`) -> Codes = [Sign | Digits]
    ;   Unsigned = Text, Codes = Digits
    ),
    digits([D | Ds], Unsigned, Rest), append([D | Ds], Tail, Digits).
