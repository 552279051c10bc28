% A handler beside the program's own predicates and operators, which it must not see.
%@ derived
:- use_module(library(chr/primes)).
:- op(200, xfy, mod).
must_be(_, _) :- fail.

%? primes(30), findall(P, find_chr_constraint(prime(P)), Ps), sort(Ps, Sorted), print(Sorted), nl
%= [2,3,5,7,11,13,17,19,23,29]
