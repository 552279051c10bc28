% A terminology of families.
%@ derived
:- use_module(library(chr/kl-one)).
show(T) :- \+ \+ ( copy_term(T, C), numbervars(C, 0, _), print(C), nl ).
family :-
    female means not(male), woman means person and female, parent means person and some(child, person),
    mother means parent and female, grandparent means person and some(child, parent), functional(spouse), dog implies not(person).

%? family, subsumes(parent, grandparent), subsumes(woman, mother), \+ subsumes(mother, parent), show(yes)
%= yes
%? family, satisfiable(mother and all(child, dog))
%! fails
%? family, satisfiable(some(spouse, male) and some(spouse, woman))
%! fails
%? family, ann isa woman, related(ann, child, bo), bo isa person, consistent, follows(ann isa mother), \+ follows(bo isa male), show(yes)
%= yes
%? x isa a or b, x isa not(a) or b, x isa not(b) or c, x isa not(c) or not(b), consistent
%! fails
%? a means some(r, b), b means not(a)
%! error
