% Grammar rules, with text as codes.
% ?- phrase(sentence(T), [the, cat, sees, a, dog])
% ?- length(S, 3), phrase(sentence(_), S)
% ?- phrase(expression(V), "2*(3+14)-5")
% ?- phrase(abc, L), length(L, 6), !
% ?- phrase((peek(X), many(letter, Cs)), "ab1", Rest)
% ?- sentence(_, [the, dogs, sleep], [])
% ?- X = "ab", format("~s", [X])
:- set_prolog_flag(double_quotes, codes).

sentence(s(NP, VP)) --> noun_phrase(N, NP), verb_phrase(N, VP).
noun_phrase(N, np(D, W)) --> [D], { article(D, N) }, [W], { noun(W, N) }.
verb_phrase(N, vp(V)) --> verb(N, V).
verb_phrase(N, vp(V, NP)) --> verb(N, V), noun_phrase(_, NP).
verb(one, see) --> [sees].
verb(many, sleep) --> [sleep] | [doze].
article(the, _).  article(a, one).
noun(cat, one).  noun(dog, one).  noun(dogs, many).

expression(V) --> term(A), sums(A, V).
sums(A, V) --> "+", !, term(B), { C is A+B }, sums(C, V).
sums(A, V) --> "-", !, term(B), { C is A-B }, sums(C, V).
sums(V, V) --> [].
term(V) --> factor(A), ( "*" -> term(B), { V is A*B } ; { V = A } ).
factor(V) --> "(", !, expression(V), ")".
factor(V) --> many(digit, [D|Ds]), !, { number_codes(V, [D|Ds]) }.
digit(D) --> [D], { D >= 0'0, D =< 0'9 }.
letter(C) --> \+ digit(_), [C].
many(P, [X|Xs]) --> call(P, X), many(P, Xs).
many(_, []) --> "".
peek(X), [X] --> [X].

abc --> run(a, N), run(b, N), run(c, N).
run(_, 0) --> [].
run(X, s(N)) --> [X], run(X, N).
