% library(dcg/basics).
% ?- phrase(row(Name, Numbers), `total:  12 -3.5 4e2 +7`)
% ?- phrase((string(A), ",", remainder(B)), `a,b,c`)
% ?- phrase((integer(X), whites, nonblanks(W), blank, digits(D), digit(E)), `-12 ab 34`)
% ?- phrase((integer(X), white, nonblank(W), digit(E), digits(D)), `-12 a345x`, Rest)
% ?- phrase((integer(12), number(1.5)), Codes)
:- use_module(library(dcg/basics)).

row(Name, Numbers) --> string_without(":", Codes), ":", { atom_codes(Name, Codes) }, numbers(Numbers).
numbers([]) --> blanks, eos.
numbers([N | Ns]) --> blanks, number(N), numbers(Ns).
