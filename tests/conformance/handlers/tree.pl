% Infinite trees.
%@ derived
:- use_module(library(chr/tree)).
store :- findall(T, ( find_chr_constraint(C), copy_term(C, T), numbervars(T, 0, _) ), Ts), msort(Ts, Sorted), forall(member(T, Sorted), show(T)).
show(T) :- \+ \+ ( copy_term(T, C), numbervars(C, 0, _), print(C), nl ).

%? X ~ f(X), Y ~ f(f(Y)), X #~ Y
%! fails
%? X #~ Y, X ~ f(X), Y ~ f(f(Y))
%! fails
%? X ~ f(X), Y ~ f(g(Y)), X #~ Y, show(differ)
%= differ
%? X ~ f(X, A), Y ~ f(Y, b), X ~ Y, show(A), store
%= b
%= A~f(A,b)
%? f(X, b) ~ f(a, Y), show(X-Y)
%= a-b
%? X ~ f(X), X ~ g(X)
%! fails
%? X ~ [1|X], Y ~ [A, B|Y], X #~ Y, A = 1, B = 1
%! fails
%? X ~ [1|X], Y ~ [A, B|Y], X #~ Y, A = 1, B = 2, show(differ)
%= differ
