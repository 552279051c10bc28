% Libraries that share a name, the coroutine flag, macros and suspensions.
%@ derived
:- lib(listut).
:- import delete/3 from lists.
:- coroutine.
:- define_macro(secret/1, hide/2, [write]).

hide(no_macro_expansion(secret(_)), hidden).
without_a(Rest) :- delete(a, [a, b], Rest).
successor(X, Y) :- Y is X + 1.
count_to(N) :- ( for(I, 1, N) do writeln(I) ).

%? without_a(L), lists:delete(b, [a, b], M), listut:delete([a, b], b, N), writeln(L - M - N)
%= [b] - [a] - [a]
%? successor(X, Y), X = 1, writeln(Y)
%= 2
%? print(f(secret(1))), nl
%= f(hidden)
%? suspend(true, 2, _ -> inst, S), type_of(S, T), writeln(S - T)
%= 'SUSP' - goal
%? count_to(2.5)
%! error
%? functor([a], '.', 2), [a] =.. [Name|_], Name == '.', msort([a, 'Z', []], Sorted), writeq(Sorted), nl
%= ['Z', [], a]
