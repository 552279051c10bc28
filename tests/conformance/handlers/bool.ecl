% Gates, counts and formulas.
%@ derived
:- lib(chr), chr(lib(bool)).
show(T) :- \+ \+ ( copy_term(T, C), numbervars(C, 0, _), print(C), nl ).
adder(A, B, In, Sum, Out) :- xor(A, B, H), xor(H, In, Sum), and(A, B, G), and(H, In, P), or(G, P, Out).

%? sat((A + B) * -(A * C)), card(2, 2, [A, B, C]), A = 1, show([B, C])
%= [1, 0]
%? adder(1, 1, 0, S, C), show(S-C)
%= 0 - 1
%? findall([A, B, I], ( adder(A, B, I, 0, 1), chr_labeling ), L), sort(L, S), show(S)
%= [[0, 1, 1], [1, 0, 1], [1, 1, 0]]
%? neg(X, Y), neg(Y, Z), neg(Z, X)
%! fails
%? sat(-((P =< Q) =:= (-(Q) =< -(P)))), chr_labeling
%! fails
%? card(0, 1, [A, B, C]), imp(1, B), show([A, B, C])
%= [0, 1, 0]
%? and(X, _, _), X = 2
%! fails
%? truth(A xor 1, 0), show(A)
%= 1
