% Applying a goal to the elements of lists.

maplist(Goal, As) :- '$finite'(As), '$map'(As, Goal).
maplist(Goal, As, Bs) :- '$finite'(As, Bs), '$map'(As, Bs, Goal).
maplist(Goal, As, Bs, Cs) :- '$finite'(As, Bs, Cs), '$map'(As, Bs, Cs, Goal).
maplist(Goal, As, Bs, Cs, Ds) :- '$finite'(As, Bs, Cs, Ds), '$map'(As, Bs, Cs, Ds, Goal).
maplist(Goal, As, Bs, Cs, Ds, Es) :- '$finite'(As, Bs, Cs, Ds, Es), '$map'(As, Bs, Cs, Ds, Es, Goal).
maplist(Goal, As, Bs, Cs, Ds, Es, Fs) :- '$finite'(As, Bs, Cs, Ds, Es, Fs), '$map'(As, Bs, Cs, Ds, Es, Fs, Goal).

'$map'([], _).
'$map'([A|As], G) :- call(G, A), '$map'(As, G).
'$map'([], [], _).
'$map'([A|As], [B|Bs], G) :- call(G, A, B), '$map'(As, Bs, G).
'$map'([], [], [], _).
'$map'([A|As], [B|Bs], [C|Cs], G) :- call(G, A, B, C), '$map'(As, Bs, Cs, G).
'$map'([], [], [], [], _).
'$map'([A|As], [B|Bs], [C|Cs], [D|Ds], G) :- call(G, A, B, C, D), '$map'(As, Bs, Cs, Ds, G).
'$map'([], [], [], [], [], _).
'$map'([A|As], [B|Bs], [C|Cs], [D|Ds], [E|Es], G) :- call(G, A, B, C, D, E), '$map'(As, Bs, Cs, Ds, Es, G).
'$map'([], [], [], [], [], [], _).
'$map'([A|As], [B|Bs], [C|Cs], [D|Ds], [E|Es], [F|Fs], G) :- call(G, A, B, C, D, E, F), '$map'(As, Bs, Cs, Ds, Es, Fs, G).

foldl(Goal, As, Start, End) :- '$finite'(As), '$fold'(As, Goal, Start, End).
foldl(Goal, As, Bs, Start, End) :- '$finite'(As, Bs), '$fold'(As, Bs, Goal, Start, End).
foldl(Goal, As, Bs, Cs, Start, End) :- '$finite'(As, Bs, Cs), '$fold'(As, Bs, Cs, Goal, Start, End).
'$fold'([], _, End, End).
'$fold'([A|As], G, Sofar, End) :- call(G, A, Sofar, Next), '$fold'(As, G, Next, End).
'$fold'([], [], _, End, End).
'$fold'([A|As], [B|Bs], G, Sofar, End) :- call(G, A, B, Sofar, Next), '$fold'(As, Bs, G, Next, End).
'$fold'([], [], [], _, End, End).
'$fold'([A|As], [B|Bs], [C|Cs], G, Sofar, End) :- call(G, A, B, C, Sofar, Next), '$fold'(As, Bs, Cs, G, Next, End).

include(Test, List, In) :- partition(Test, List, In, _).
exclude(Test, List, Out) :- partition(Test, List, _, Out).
partition(Test, List, In, Out) :- '$finite'(List), '$partition'(List, Test, In, Out).
partition(Compare, List, Less, Equal, Greater) :- '$finite'(List), '$partition'(List, Compare, Less, Equal, Greater).
'$partition'([], _, [], []).
'$partition'([X|Xs], Test, In, Out) :-
    (   call(Test, X)
    ->  In = [X|More], '$partition'(Xs, Test, More, Out)
    ;   Out = [X|More], '$partition'(Xs, Test, In, More)
    ).
'$partition'([], _, [], [], []).
'$partition'([X|Xs], Compare, Less, Equal, Greater) :-
    call(Compare, X, Order),
    (   Order == (<) -> Less = [X|More], '$partition'(Xs, Compare, More, Equal, Greater)
    ;   Order == (=) -> Equal = [X|More], '$partition'(Xs, Compare, Less, More, Greater)
    ;   Greater = [X|More], '$partition'(Xs, Compare, Less, Equal, More)
    ).

convlist(Goal, Xs, Ys) :- '$finite'(Xs), '$convert'(Xs, Goal, Ys).
'$convert'([], _, []).
'$convert'([X|Xs], Goal, Ys) :- ( call(Goal, X, Y) -> Ys = [Y|More] ; Ys = More ), '$convert'(Xs, Goal, More).

map_list_to_pairs(Goal, Values, Pairs) :- maplist(Goal, Values, Keys), pairs_keys_values(Pairs, Keys, Values).

predsort(Compare, List, Sorted) :-
    length(List, Count),
    (   Count < 2
    ->  Sorted = List
    ;   Half is Count // 2, length(Front, Half), append(Front, Back, List),
        predsort(Compare, Front, Xs), predsort(Compare, Back, Ys),
        '$merge_by'(Xs, Ys, Compare, Merged) -> Sorted = Merged
    ).
'$merge_by'([], Ys, _, Ys) :- !.
'$merge_by'(Xs, [], _, Xs) :- !.
'$merge_by'([X|Xs], [Y|Ys], Compare, Merged) :-
    call(Compare, Order, X, Y),
    (   Order == (<) -> Merged = [X|More], '$merge_by'(Xs, [Y|Ys], Compare, More)
    ;   Order == (>) -> Merged = [Y|More], '$merge_by'([X|Xs], Ys, Compare, More)
    ;   Order == (=), '$merge_by'([X|Xs], Ys, Compare, Merged)
    ).
