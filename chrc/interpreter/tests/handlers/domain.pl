:- use_module(library(chr/domain)).

universe([-1, 0, 1, 2, 3, 4, a, b, f(a)]).

trial(Vars-Goals) :-
    length(Vars, 3), maplist(finite, Vars, Domains), some(1, 4, goal(Vars), Others), append(Domains, Others, All), random_permutation(All, Goals).
finite(X, X :: D) :- universe(All), subset_of(All, Some), random_between(-1, 1, Low), random_between(1, 4, High), one_of([Some, Low..High], D).
goal(Vars, Goal) :-
    universe(All), one_of([1.5, 2.0|All], V), one_of(Vars, X), one_of([V|Vars], Y), one_of(Vars, Z), one_of([0..inf, -inf..2, 0.5..3.0, 1..b], D),
    one_of([X lt Y, X le Y, X gt Y, X ge Y, X ne Y, Y ne X, X = Z, X :: D, all_different(Vars)], Goal).

holds(Vars-Goals, Verdict) :-
    universe(All), same_solutions(Vars, ( maplist(call, Goals), chr_labeling ), ( maplist(among(All), Vars), maplist(is_true, Goals) ), Verdict).
among(All, X) :- member(X, All).

is_true(X :: D) :- ( is_list(D) -> memberchk(X, D) ; D = 0..inf -> integer(X), X >= 0 ; D = -inf..High -> integer(X), X =< High ; D = Low..High, is_true(Low le X), is_true(X le High) ).
is_true(X lt Y) :- ( number(X), number(Y) -> X < Y ; X @< Y ).
is_true(X le Y) :- \+ is_true(Y lt X).
is_true(X gt Y) :- is_true(Y lt X).
is_true(X ge Y) :- \+ is_true(X lt Y).
is_true(X ne Y) :- ( is_true(X lt Y) -> true ; is_true(Y lt X) ).
is_true(X = X).
is_true(all_different(Xs)) :- sort(Xs, Set), same_length(Xs, Set).
