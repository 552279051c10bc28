% Lists that are joined and measured before they are known.
%@ derived
:- use_module(library(chr/list)).
show(T) :- \+ \+ ( copy_term(T, C), numbervars(C, 0, _), print(C), nl ).

%? findall(A-B, ( conc([A, B, A], [1, 2, 3, 1, 2]), len(B, 1), chr_labeling ), L), show(L)
%= [[1,2]-[3]]
%? conc(A, [c], [a, b, c]), show(A)
%= [a,b]
%? conc(A, B, C), A = [1|T], T = [], B = [2], show(C)
%= [1,2]
%? len(L, N), N = 2, show(L)
%= [A,B]
%? conc([a|X], _, X)
%! fails
%? findall(A-B, ( conc(A, B, [1, 2]), chr_labeling ), L), show(L)
%= [[]-[1,2],[1]-[2],[1,2]-[]]
%? conc(A, B, C), len(A, N), len(C, N), show(B)
%= []
%? conc(a, _, _)
%! fails
%? conc([a], X, [a, b|X])
%! fails
