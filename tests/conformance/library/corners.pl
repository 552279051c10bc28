% Corners of the database, of text and of control.
%@ swipl
:- dynamic d/1.
holds(Goals) :- forall(member(Goal, Goals), ( catch(Goal, _, fail) -> write(y) ; write(n) )), nl.
split(Text, Separators, Padding) :- split_string(Text, Separators, Padding, Fields), print(Fields), nl.

%? assertz(d(1)), assertz(d(2)), findall(X, ( retract(d(X)), retractall(d(_)) ), Xs), print(Xs), nl
%= [1,2]
%? holds([functor([a], '[|]', 2), [a] =.. ['[|]'|_], ( functor([a], Name, _), functor([_|_], Name, 2), Name == '[|]' )])
%= yyy
%? split("a, b", ", ", " "), split("a , b", ", ", " "), split(" a   b ", " ", " "), split("a/ /b", "/", "/ "), split("a,", ",", ""), split("a,; a", ", ", " ;")
%= ["a","","b"]
%= ["a","","","b"]
%= ["a","b"]
%= ["a","b"]
%= ["a",""]
%= ["a","a"]
%? holds([atom_codes(ab, "ab"), atom_codes(ab, [a, b]), atom_string(ab, ab), atom_string(1, 1), upcase_atom(a, "A"), atom_chars(ab, [a, _])])
%= yyyyyy
%? holds([atom_chars(ab, ab), atom_codes(ab, "ac"), atom_string(a, f(x)), atom_chars(ab, [a, f(x)]), string_chars("a", [])])
%= nnnnn
%? holds([code_type(0'A, upper(a)), char_type(a, lower(0'A)), char_type('_', alpha), char_type('_', prolog_var_start), char_type(+, prolog_symbol), code_type(12, end_of_line)])
%= yynyyy
%? holds([phrase(([a] *-> [b] ; []), [a, b])]), catch(setup_call_cleanup(true, throw(x), throw(y)), Ball, true), print(Ball), nl
%= y
%= x
%? msort([a, 'Z', [], "s"], Sorted), aggregate(max(X, W), member(X-W, [1.0-a, 1-b]), Max), I is float_integer_part(3), format("~q ~k~n", [Sorted-Max-I, '$VAR'(1)])
%= ["s",[],'Z',a]-max(1.0,a)-3 '$VAR'(1)
