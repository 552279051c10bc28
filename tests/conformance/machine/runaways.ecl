% Goals that never end, for the tests of the limits.
%@ derived
:- lib(ic).
:- lib(eplex).
:- lib(dbi).

grow(List) :- grow([List|List]).
spin(N) :- M is N + 1, _ = f(M, [N]), ( M < 300000 -> spin(M) ; true ).
creep :- [X, Y] #:: 0..1000000000000, X #< Y, Y #< X.
pigeons :- length(Holes, 30), Holes #:: 1..29, alldifferent(Holes), labeling(Holes).
double(Text) :- concat_atoms(Text, Text, Longer), double(Longer).
name_all(N) :- concat_atom([a, N], _), M is N + 1, name_all(M).
shared(Depth, Leaf, Sum) :- ( Depth =:= 0 -> Sum = Leaf ; Less is Depth - 1, Sum = Half + Half, shared(Less, Leaf, Half) ).
hoard :-
    session_start("", "", [dbname:":memory:"], Session),
    session_sql_query(Session, row(f(_)), "with recursive r(b) as (select 1 union all select zeroblob(1000000) from r) select b from r", _).

%? spin(0), shared(10, 1, Sum), Value is eval(Sum), writeln(Value)
%= 1024
%? Value is 2 ^ (2 ^ 40), writeln(Value)
%! error
