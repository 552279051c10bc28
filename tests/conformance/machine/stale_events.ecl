% An error half way through tent_set/2 leaves no event behind for a variable that is gone.
%@ derived
:- lib(repair).

broken :- length(Padding, 100), Padding = [_|_], X tent_set 0, tent_set(f(X, g(_)), f(1, h)).

%? catch(broken, _, true), Y tent_set 2, Y tent_get V, writeln(V)
%= 2
