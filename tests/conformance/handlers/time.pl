% Points and intervals.
%@ derived
:- use_module(library(chr/time)).
store :- findall(T, ( find_chr_constraint(C), copy_term(C, T), numbervars(T, 0, _) ), Ts), msort(Ts, Sorted), forall(member(T, Sorted), show(T)).
show(T) :- \+ \+ ( copy_term(T, C), numbervars(C, 0, _), print(C), nl ).

%? temporal(lunch, before, talk), temporal(talk, during, visit), temporal(lunch, [meets, after], visit), store
%= temporal(lunch,[before],talk)
%= temporal(lunch,[meets],visit)
%= temporal(talk,[during],visit)
%? temporal(a, meets, b), temporal(b, during, c), store
%= temporal(a,[during,overlaps,starts],c)
%= temporal(a,[meets],b)
%= temporal(b,[during],c)
%? temporal(p, [<, =], q), temporal(q, [<, =], r), temporal(r, [<, =], p), store
%= temporal(p,[=],q)
%= temporal(p,[=],r)
%= temporal(q,[=],r)
%? temporal(a, before, b), temporal(b, before, c), temporal(c, before, a)
%! fails
%? findall(x, ( temporal(a, [overlaps], b), temporal(b, [overlaps], c), chr_labeling ), L), length(L, N), show(N)
%= 3
%? temporal(a, <, b), temporal(b, meets, c)
%! error
