% The manual's goal on a domain with a gap, and domains of every kind.
%@ derived
:- lib(chr), chr(lib(domain)).
show(T) :- \+ \+ ( copy_term(T, C), numbervars(C, 0, _), print(C), nl ).
% The store, with the goal's variables by name.
store(Names) :- findall(T, ( find_chr_constraint(C), copy_term_nat(C-Names, T-Ns), maplist(name_it, Ns), numbervars(T, 0, _) ), Ts), msort(Ts, Sorted), forall(member(T, Sorted), show(T)).
name_it(Name = Value) :- ignore(Value = Name).

%? X :: 1..10, X ne 5, store([x=X])
%= x :: [1, 2, 3, 4, 6, 7, 8, 9, 10]
%? [X, Y, Z] :: 1..3, X lt Y, Y lt Z, show([X, Y, Z])
%= [1, 2, 3]
%? X :: [red, green, f(x)], X ne red, X :: [green, blue, red], show(X)
%= green
%? X :: 0.0..10.0, X ge 2, X le 3, store([x=X]), X = 2.5
%= x :: 2.0 .. 3.0
%? X :: 1..inf, X gt 4, X lt 5.5, show(X)
%= 5
%? X :: a..m, X gt k, X = l, show(X)
%= l
%? findall([A, B, C], ( [A, B, C] :: [1, 2, 3], all_different([A, B, C]), A gt B, chr_labeling ), L), sort(L, S), show(S)
%= [[2, 1, 3], [3, 1, 2], [3, 2, 1]]
%? X :: 1..3, findall(X, indomain(X), L), show(L)
%= [1, 2, 3]
%? X :: 1..3, X = 2.5
%! fails
%? X :: 0.0..1.0, indomain(X)
%! error
%? N = 3, X :: 1..N+1, X ne Y + 1, X lt 2 * 2, Y = 1, store([x=X])
%= x :: [1, 3]
%? X :: [1..3, 5], X gt 2, store([x=X])
%= x :: [3, 5]
%? X :: 0.0..1.0, X :: 1.0..2.0, X :: 1..5, show(X)
%= 1
%? X :: [1-2, 2-3], X ne 1-2, show(X)
%= 2 - 3
