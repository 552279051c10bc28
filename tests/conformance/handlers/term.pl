% Terms that are built from what is known of them.
%@ derived
:- use_module(library(chr/term)).
show(T) :- \+ \+ ( copy_term(T, C), numbervars(C, 0, _), print(C), nl ).

%? functor(T, pair, N), arg(2, T, b), T =.. [_, a, _], show(T-N)
%= pair(a,b)-2
%? functor(T, N, A), T = f(x), show(N/A)
%= f/1
%? T =.. L, arg(1, T, a), functor(T, g, 1), show(T-L)
%= g(a)-[g,a]
%? functor(T, 3, A), show(T/A)
%= 3/0
%? functor(T, _, 2), arg(3, T, _)
%! fails
%? arg(1, T, a), arg(1, T, b)
%! fails
%? findall(I, ( arg(I, f(a, b, a), a), chr_labeling ), Is), show(Is)
%= [1,3]
%? T =.. [f|Args], Args = [1, 2], show(T)
%= f(1,2)
%? functor(T, N, 0), N = a, show(T)
%= a
%? _ =.. [f, a|b]
%! fails
