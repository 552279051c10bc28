:- use_module(library(chr/bool)).

trial(Vars-Goals) :- length(Vars, 5), some(2, 6, goal([0, 1|Vars]), Goals).
goal(Terms, Goal) :-
    some(3, 3, one_of(Terms), [X, Y, Z]), some(0, 4, one_of(Terms), Xs), random_between(0, 2, Least), random_between(1, 3, Most),
    formula(Terms, 2, F),
    one_of([and(X, Y, Z), or(X, Y, Z), xor(X, Y, Z), neg(X, Y), imp(X, Y), X = Y, card(Least, Most, Xs), truth(F, Z)], Goal).
formula(Terms, 0, F) :- !, one_of(Terms, F).
formula(Terms, Depth, F) :-
    Less is Depth - 1, formula(Terms, Less, A), formula(Terms, Less, B), one_of([A * B, A + B, xor(A, B), -(A), A =< B, A =:= B], F).

holds(Vars-Goals, Verdict) :-
    same_solutions(Vars, ( maplist(call, Goals), maplist(boolean, Vars), chr_labeling ), ( maplist(between(0, 1), Vars), maplist(is_true, Goals) ), Verdict).

is_true(and(X, Y, Z)) :- Z =:= X /\ Y.
is_true(or(X, Y, Z)) :- Z =:= X \/ Y.
is_true(xor(X, Y, Z)) :- Z =:= (X + Y) mod 2.
is_true(neg(X, Y)) :- X =\= Y.
is_true(imp(X, Y)) :- X =< Y.
is_true(X = X).
is_true(card(Least, Most, Xs)) :- sum_list(Xs, Sum), between(Least, Most, Sum).
is_true(truth(F, Z)) :- value(F, Z).

value(F, F) :- integer(F), !.
value(-(A), V) :- !, value(A, X), V is 1 - X.
value(F, V) :-
    F =.. [Name, A, B], value(A, X), value(B, Y),
    memberchk(Name-Test, [(*)-(X + Y =:= 2), (+)-(X + Y > 0), (xor)-(X =\= Y), (=<)-(X =< Y), (=:=)-(X =:= Y)]), ( Test -> V = 1 ; V = 0 ).
