:- use_module(library(chr/math)).

% Each system holds at a known point. Half get one more comparison, which contradicts a sum of the others.
trial(case(Vars, Point, Goals, Verdict)) :-
    length(Vars, 3), some(3, 3, fraction, Point), some(2, 5, row(Point), Rows), one_of([solvable, unsolvable], Verdict),
    ( Verdict == solvable -> All = Rows ; foldl(add_multiple, Rows, [0, 0, 0]-0, Fs-K), All = [row(Fs, >, K)|Rows] ),
    maplist(comparison(Vars), All, Ordered), random_permutation(Ordered, Goals).

fraction(Q) :- random_between(-6, 6, N), random_between(1, 3, D), Q is N rdiv D.
row(Point, row(Fs, Relation, K)) :-
    some(3, 3, random_between(-2, 2), Fs), foldl([F, X, S0, S]>>(S is S0 + F * X), Fs, Point, 0, Value),
    one_of([(=:=)-0, (=<)-0, (=<)-1, (<)-1r2, (>=)-0, (>)-(-2), (=\=)-1], Relation-Slack), K is Value + Slack.
add_multiple(row(Fs, Relation, K), Gs-L, Hs-M) :-
    random_between(1, 2, Size), ( Relation == (=\=) -> W = 0 ; memberchk(Relation, [>=, >]) -> W is -Size ; W = Size ),
    maplist(scaled(W), [K|Fs], [L|Gs], [M|Hs]).
scaled(W, F, G, H) :- H is G + W * F.
comparison([X, Y, Z], row([A, B, C], Relation, K), Goal) :- Goal =.. [Relation, A * X + Y * B, K - C * Z].

holds(case(Vars, Point, Goals, solvable), solvable) :-
    maplist(post, Goals), \+ \+ Vars = Point, witness, term_variables(Vars, Free), maplist(=(7), Free), maplist(call, Goals).
holds(case(_, _, Goals, unsolvable), unsolvable) :- \+ maplist(post, Goals).
post(Goal) :- {Goal}.
