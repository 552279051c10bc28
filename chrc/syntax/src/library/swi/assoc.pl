% Finite maps as AA trees: `t`, or t(Key, Value, Level, Left, Right).

empty_assoc(t).

get_assoc(Key, Tree, Value) :-
    ( var(Tree) -> instantiation_error(Tree) ; Tree = t(Here, Stored, _, Left, Right) ),
    (   Key == Here -> Value = Stored
    ;   Key @< Here -> get_assoc(Key, Left, Value)
    ;   get_assoc(Key, Right, Value)
    ).

put_assoc(Key, Tree, Value, New) :- '$put'(Tree, Key, Value, New).
'$put'(t, Key, Value, t(Key, Value, 1, t, t)).
'$put'(t(K, V, Level, Left, Right), Key, Value, New) :-
    (   Key == K -> Grown = t(K, Value, Level, Left, Right)
    ;   Key @< K -> '$put'(Left, Key, Value, Side), Grown = t(K, V, Level, Side, Right)
    ;   '$put'(Right, Key, Value, Side), Grown = t(K, V, Level, Left, Side)
    ),
    '$skew'(Grown, Skewed), '$split'(Skewed, New).
'$skew'(t(K, V, Level, t(J, W, Level, A, B), C), New) :- !, New = t(J, W, Level, A, t(K, V, Level, B, C)).
'$skew'(Tree, Tree).
'$split'(t(K, V, Level, A, t(J, W, _, B, C)), New) :-
    C = t(_, _, Level, _, _), !,
    Above is Level + 1, New = t(J, W, Above, t(K, V, Level, A, B), C).
'$split'(Tree, Tree).

% Removing keeps the levels, so a tree is never deeper than when it was largest.
del_assoc(Key, Tree, Value, New) :-
    ( var(Tree) -> instantiation_error(Tree) ; Tree = t(K, V, Level, Left, Right) ),
    (   Key @< K -> del_assoc(Key, Left, Value, Side), New = t(K, V, Level, Side, Right)
    ;   Key @> K -> del_assoc(Key, Right, Value, Side), New = t(K, V, Level, Left, Side)
    ;   Value = V,
        ( del_min_assoc(Right, J, W, Side) -> New = t(J, W, Level, Left, Side) ; New = Left )
    ).
del_min_assoc(Tree, Key, Value, New) :- min_assoc(Tree, Key, Value), del_assoc(Key, Tree, _, New).
del_max_assoc(Tree, Key, Value, New) :- max_assoc(Tree, Key, Value), del_assoc(Key, Tree, _, New).

min_assoc(Tree, Key, Value) :- must_be(nonvar, Tree), Tree = t(K, V, _, Left, _), ( Left == t -> Key = K, Value = V ; min_assoc(Left, Key, Value) ).
max_assoc(Tree, Key, Value) :- must_be(nonvar, Tree), Tree = t(K, V, _, _, Right), ( Right == t -> Key = K, Value = V ; max_assoc(Right, Key, Value) ).

list_to_assoc(Pairs, Tree) :- must_be(list, Pairs), foldl('$put_pair', Pairs, t, Tree).
ord_list_to_assoc(Pairs, Tree) :- list_to_assoc(Pairs, Tree).
'$put_pair'(Key-Value, Tree, New) :- '$put'(Tree, Key, Value, New).

assoc_to_list(Tree, Pairs) :- must_be(nonvar, Tree), '$in_order'(Tree, Pairs, []).
assoc_to_keys(Tree, Keys) :- assoc_to_list(Tree, Pairs), pairs_keys(Pairs, Keys).
assoc_to_values(Tree, Values) :- assoc_to_list(Tree, Pairs), pairs_values(Pairs, Values).
gen_assoc(Key, Tree, Value) :- assoc_to_list(Tree, Pairs), member(Key-Value, Pairs).
'$in_order'(t, Pairs, Pairs).
'$in_order'(t(K, V, _, Left, Right), Pairs, Rest) :- '$in_order'(Left, Pairs, [K-V|More]), '$in_order'(Right, More, Rest).

map_assoc(Goal, Tree, New) :-
    assoc_to_list(Tree, Pairs), pairs_keys_values(Pairs, Keys, Values),
    maplist(Goal, Values, Mapped),
    pairs_keys_values(NewPairs, Keys, Mapped), list_to_assoc(NewPairs, New).
