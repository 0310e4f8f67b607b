% A tableau prover for propositional logic, on a chain of equivalences that is valid.
refute([and(A, B)|Fs], Ls) :- !, refute([A, B|Fs], Ls).
refute([or(A, B)|Fs], Ls) :- !, refute([A|Fs], Ls), refute([B|Fs], Ls).
refute([iff(A, B)|Fs], Ls) :- !, refute([or(and(A, B), and(no(A), no(B)))|Fs], Ls).
refute([no(F)|Fs], Ls) :- negation(F, G), !, refute([G|Fs], Ls).
refute([L|Fs], Ls) :- opposite(L, K), ( holds(K, Ls) -> true ; refute(Fs, [L|Ls]) ).

negation(no(A), A).
negation(and(A, B), or(no(A), no(B))).
negation(or(A, B), and(no(A), no(B))).
negation(iff(A, B), iff(no(A), B)).

opposite(no(A), A) :- !.
opposite(A, no(A)).

holds(L, [K|Ks]) :- ( L == K -> true ; holds(L, Ks) ).

chain([P], p(P)) :- !.
chain([P|Ps], iff(p(P), F)) :- chain(Ps, F).

main(Verdict) :-
    numlist(1, 16, Ps), append(Ps, Ps, Twice), chain(Twice, F),
    ( refute([no(F)], []) -> Verdict = valid ; Verdict = invalid ).
