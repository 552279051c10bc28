% What keeps a walk over a cyclic term from going on for ever.
%
% A predicate that needs all of a list calls '$finite'/1 first. One that may stop early counts its
% steps instead, and looks for a cycle once, when it has come so far that looking costs little.

'$each_finite'([]).
'$each_finite'([List|Lists]) :- '$finite'(List), '$each_finite'(Lists).

'$walk'(List, Steps, More) :- ( Steps == 65536 -> '$finite'(List) ; true ), More is Steps + 1.

'$descend'(Term, Depth, Deeper) :- ( Depth == 1000 -> '$acyclic'(Term) ; true ), Deeper is Depth + 1.

'$acyclic'(Term) :- ( cyclic_term(Term) -> type_error(acyclic_term, Term) ; true ).
