% Conditions that wait for their values.
%@ derived
:- use_module(library(chr/control)).
show(T) :- \+ \+ ( copy_term(T, C), numbervars(C, 0, _), print(C), nl ).
small(1).
small(2).

%? if_then_else(X > 0, S = plus, S = other), negation(X = 0), X = 3, show(S)
%= plus
%? if_then_else(small(X), show(yes), show(no)), show(waiting), X = 3
%= waiting
%= no
%? negation(X = Y), X = f(A), Y = f(B), A = B
%! fails
%? negation(small(X)), findall(X, between(0, 3, X), L), show(L)
%= [0,3]
%? check(X = a), show(X), X = b
%= A
%! fails
%? lazy_or(X = 1, Y = 2), X = 0, show(Y)
%= 2
%? lazy_and(append(X, Y, [a]), small(Z)), show(X-Z), Y = [], show(X), findall(Z, chr_labeling, L), show(L)
%= A-B
%= [a]
%= [1,2]
%? findall(X, ( lazy_or(X = 1, X = 2), chr_labeling ), L), show(L)
%= [1,2]
%? check(X \= a), X = b
%? negation(X \= a), X = b
%! fails
%? if_then_else(X \== a, R = y, R = n), X = a, show(R)
%= n
%? if_then_else(( \+ small(X), X > 0 ), R = y, R = n), X = 3, show(R)
%= y
