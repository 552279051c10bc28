:- use_module(library(chr/minmax)).

trial(Vars-Goals) :- length(Vars, 4), some(2, 6, goal([2|Vars]), Goals).
goal(Terms, Goal) :-
    some(3, 3, one_of(Terms), [X, Y, Z]), one_of([X leq Y, X lss Y, X neq Y, X geq Y, minimum(X, Y, Z), maximum(X, Y, Z)], Goal).

holds(Vars-Goals, Verdict) :-
    Values = maplist(among([1, 2, 3, a]), Vars),
    same_solutions(Vars, ( maplist(call, Goals), chr_labeling, Values ), ( Values, maplist(is_true, Goals) ), Verdict).
among(All, X) :- member(X, All).

is_true(X leq Y) :- X @=< Y.
is_true(X lss Y) :- X @< Y.
is_true(X neq Y) :- X \== Y.
is_true(X geq Y) :- X @>= Y.
is_true(minimum(X, Y, Z)) :- msort([X, Y], [Z, _]).
is_true(maximum(X, Y, Z)) :- msort([X, Y], [_, Z]).
