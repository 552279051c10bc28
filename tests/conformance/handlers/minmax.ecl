% The manual's goals on minimum and maximum, and chains of inequalities.
%@ derived
:- lib(chr), chr(lib(minmax)).
show(T) :- \+ \+ ( copy_term(T, C), numbervars(C, 0, _), print(C), nl ).
% The store, with the goal's variables by name.
store(Names) :- findall(T, ( find_chr_constraint(C), copy_term_nat(C-Names, T-Ns), maplist(name_it, Ns), numbervars(T, 0, _) ), Ts), msort(Ts, Sorted), forall(member(T, Sorted), show(T)).
name_it(Name = Value) :- ignore(Value = Name).

%? minimum(X,Y,Z), maximum(X,Y,Z), X == Y, Y == Z, store([])
%? minimum(X,Y,Z), maximum(X,Y,W), Z neq W, store([x=X, y=Y, z=Z, w=W])
%= x leq w
%= y leq w
%= z leq x
%= z leq y
%= z lss w
%= maximum(x, y, w)
%= minimum(x, y, z)
%? minimum(X,Y,Z), maximum(X,Y,W), Z neq W, ( chr_labeling, show([X,Y,Z,W]), store([x=X, y=Y]), fail ; true )
%= [A, B, A, B]
%= x lss y
%= [A, B, B, A]
%= y lss x
%? A leq B, B leq C, C leq A, show([A,B,C])
%= [A, A, A]
%? A leq B, B lss C, A geq C
%! fails
%? X geq 3, X leq 7, X leq 3, show(X)
%= 3
%? minimum(f(1), b, M), maximum(2, 1, N), show(M-N)
%= b - 2
%? minimum(X, 5, Z), Z lss 5, show(X-Z)
%= A - A
%? X neq Y, X = f(A), Y = f(B), A = B
%! fails
%? minimum(X, 5, 3), show(X)
%= 3
