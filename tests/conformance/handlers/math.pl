% Equations and inequalities.
%@ derived
:- use_module(library(chr/math)).
store :- findall(T, ( find_chr_constraint(C), copy_term(C, T), numbervars(T, 0, _) ), Ts), msort(Ts, Sorted), forall(member(T, Sorted), show(T)).
show(T) :- \+ \+ ( copy_term(T, C), numbervars(C, 0, _), print(C), nl ).

%? {X + Y = 10, X - Y >= 4, Y >= 3}, show(X-Y)
%= 7-3
%? {2*X + 3*Y = 1, X - Y = 1/3}, show([X, Y])
%= [2r5,1r15]
%? {X + Y + Z = 3, Y + Z = 1}, show(X)
%= 2
%? {F = 1.8*C + 32, F = 212}, show(C)
%= 100.0
%? {0.1*X + 0.2*X = 0.3*X + 1}
%! fails
%? {X < Y, Y < Z, Z =< X}
%! fails
%? {X * Y = 6, X = 2}, show(Y)
%= 3
%? {X + Y =< 4, X >= 1, Y > 1}, store
%= linear([-1*A],<,-1)
%= linear([-1*A],=<,-1)
%= linear([1*A],=<,3)
%= linear([1*A,1*B],=<,4)
%? {X > 0, X < Y, Y < 1, X =\= 1/4}, witness, show([X, Y])
%= [1r8,1r2]
%? {X >= Y, Y >= X, X =\= Y}, witness
%! fails
%? {foo}
%! error
%? {X =< inf}
%! error
%? {T > 1.7e10}, witness, T > 1.7e10
%? {X * Y = 6}, witness
%! error
%? {X >= 10000000001.0, X =< 10000000000.0}
%! fails
