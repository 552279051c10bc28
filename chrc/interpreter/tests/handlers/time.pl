:- use_module(library(chr/time)).

% Four nodes, whose ends fit in eight moments.
trial(Kind-Goals) :- one_of([point, interval, interval], Kind), some(4, 7, goal(Kind), Goals).
goal(Kind, temporal(X, Rs, Y)) :-
    random_permutation([a, b, c, d], [X, Y|_]), findall(R, meaning(Kind, R, _, _, _), All),
    ( Kind == point -> some(1, 3, one_of(All), Rs) ; some(3, 5, one_of(All), Rs) ).

% Labeling must end in a scenario just if there is a model, and that scenario must have one too.
holds(Kind-Goals, Verdict) :-
    (   has_model(Kind, Goals, Places)
    ->  Verdict = solvable,
        \+ \+ ( maplist(call, Goals), stored(Derived), maplist(is_true(Kind, Places), Derived) ),
        maplist(call, Goals), chr_labeling, !, stored(Scenario), \+ member(temporal(_, [_, _|_], _), Scenario),
        append(Scenario, Goals, Both), has_model(Kind, Both, _)
    ;   Verdict = unsolvable, \+ ( maplist(call, Goals), chr_labeling )
    ).
stored(All) :- findall(temporal(X, Rs, Y), find_chr_constraint(temporal(X, Rs, Y)), All).

has_model(Kind, Goals, Places) :- once(foldl(place(Kind, Goals), [a, b, c, d], [], Places)).
place(Kind, Goals, Node, Before, Places) :-
    ( Kind == point -> between(1, 4, P) ; between(1, 7, S), Next is S + 1, between(Next, 8, E), P = S-E ), Places = [Node-P|Before],
    \+ ( member(Goal, Goals), Goal = temporal(X, _, Y), ( X == Node -> memberchk(Y-_, Before) ; Y == Node, memberchk(X-_, Before) ), \+ is_true(Kind, Places, Goal) ).

is_true(Kind, Places, temporal(X, Rs, Y)) :- memberchk(X-P, Places), memberchk(Y-Q, Places), member(R, Rs), meaning(Kind, R, P, Q, Test), Test, !.

meaning(point, <, P, Q, P < Q).
meaning(point, =, P, Q, P =:= Q).
meaning(point, >, P, Q, P > Q).
meaning(interval, equals, P, Q, P == Q).
meaning(interval, R, P, Q, Test) :- ( allen(R, _, P, Q, Test) ; allen(_, R, Q, P, Test) ).
allen(before, after, _-B, C-_, B < C).
allen(meets, met_by, _-B, C-_, B =:= C).
allen(overlaps, overlapped_by, A-B, C-D, ( A < C, C < B, B < D )).
allen(starts, started_by, A-B, C-D, ( A =:= C, B < D )).
allen(during, contains, A-B, C-D, ( C < A, B < D )).
allen(finishes, finished_by, A-B, C-D, ( C < A, B =:= D )).
