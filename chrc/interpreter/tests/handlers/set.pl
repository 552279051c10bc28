:- use_module(library(chr/set)).

universe([1, a, f(b)]).

trial(Vars-Goals) :-
    length(Vars, 3), maplist(bounded, Vars, Bounds), some(1, 4, goal(Vars), Others), append(Bounds, Others, All), random_permutation(All, Goals).
bounded(S, set(S, G, L)) :- universe(All), subset_of(All, Some), one_of([All, All, Some], L), subset_of(L, Few), one_of([[], [], Few], G).
goal(Vars, Goal) :-
    universe(All), subset_of(All, Known), some(3, 3, one_of([Known|Vars]), [A, B, C]), one_of(All, X), random_between(0, 3, N),
    one_of([set_in(X, A), set_notin(X, A), set_card(A, N), set_subset(A, B), set_disjoint(A, B), A = B,
            set_union(A, B, C), set_intersection(A, B, C), set_difference(A, B, C)], Goal).

holds(Vars-Goals, Verdict) :-
    universe(All), same_solutions(Vars, ( maplist(call, Goals), chr_labeling ), ( maplist(part_of(All), Vars), maplist(is_true, Goals) ), Verdict).
part_of([], []).
part_of([X|Xs], Part) :- part_of(Xs, Rest), ( Part = Rest ; Part = [X|Rest] ).

is_true(set(S, G, L)) :- subset(G, S), subset(S, L).
is_true(set_in(X, S)) :- memberchk(X, S).
is_true(set_notin(X, S)) :- \+ memberchk(X, S).
is_true(set_card(S, N)) :- length(S, N).
is_true(set_subset(A, B)) :- subset(A, B).
is_true(set_disjoint(A, B)) :- intersection(A, B, []).
is_true(A = A).
is_true(set_union(A, B, C)) :- append(A, B, Both), sort(Both, C).
is_true(set_intersection(A, B, C)) :- intersection(A, B, Both), Both == C.
is_true(set_difference(A, B, C)) :- subtract(A, B, Rest), Rest == C.
