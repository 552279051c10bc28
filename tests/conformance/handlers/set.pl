% Sets of terms.
%@ derived
:- use_module(library(chr/set)).
store :- findall(T, ( find_chr_constraint(C), copy_term(C, T), numbervars(T, 0, _) ), Ts), msort(Ts, Sorted), forall(member(T, Sorted), show(T)).
show(T) :- \+ \+ ( copy_term(T, C), numbervars(C, 0, _), print(C), nl ).

%? set(A, [], [a, f(b), 3]), set_union(A, [3], [3, a]), set_card(A, 1), show(A)
%= [a]
%? set_union([b, a], [c], U), set_intersection(U, [c, a, z], I), set_difference(U, I, D), show([U, I, D])
%= [[a,b,c],[a,c],[b]]
%? set(S, [], [1, 2, 3]), set_in(1, S), set_notin(2, S), store
%= set(A,[1],[1,3])
%? findall(S, ( set(S, [], [1, 2, 3]), set_card(S, 2), chr_labeling ), L), show(L)
%= [[1,2],[1,3],[2,3]]
%? set_subset(A, B), set_in(x, A), set_disjoint(B, [x])
%! fails
%? findall(X, ( set_in(X, [b, a]), chr_labeling ), L), show(L)
%= [a,b]
%? findall(X, ( set(S, [], [a, b]), S = [X], chr_labeling ), L), show(L)
%= [a,b]
