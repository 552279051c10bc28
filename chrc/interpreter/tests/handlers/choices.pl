
judged(Text, Verdict) :-
    trial(Case), format(atom(Text), '~q', [Case]), ( findall(Own, once(holds(Case, Own)), [Found]) -> Verdict = Found ; Verdict = wrong ).

some(Least, Most, Maker, Items) :- random_between(Least, Most, Count), length(Items, Count), maplist(Maker, Items).
one_of(Choices, Choice) :- random_member(Choice, Choices).
subset_of(All, Some) :- include([_]>>(random_between(0, 1, 1)), All, Some).

% The handler's solutions must be those of enumeration, each once.
same_solutions(Template, Handler, Enumeration, Verdict) :-
    findall(Template, Handler, Found), msort(Found, Sorted), findall(Template, Enumeration, All), sort(All, Expected),
    Sorted == Expected, ( Expected == [] -> Verdict = unsolvable ; Verdict = solvable ).
