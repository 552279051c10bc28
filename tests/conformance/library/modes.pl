% The list predicates with arguments that are unbound, partial or already given.
%@ swipl
show(Term) :- \+ \+ ( numbervars(Term, 0, _), print(Term), nl ).
first(Count, Template, Goal) :- findall(Template, limit(Count, Goal), All), show(All).
open_ended(Table) :- memberchk(a-1, Table), memberchk(b-2, Table), once(member(c-3, Table)), memberchk(a-_, Table).
insert(X, Set, More) :- ord_add_element(Set, X, More).
store(Key, Tree, More) :- put_assoc(Key, Tree, new, More).

%? open_ended(Table), show(Table)
%= [a-1,b-2,c-3|A]
%? first(3, L, member(a, L)), first(2, X, member(X, [a|b])), first(2, I-L, nth1(I, L, a)), subset([a, b], M), show(M)
%= [[a|A],[B,a|C],[D,E,a|F]]
%= [a]
%= [1-[a|A],2-[B,a|C]]
%= [a,b|A]
%? first(5, L, reverse(L, [1, 2])), first(5, T, reverse([a|T], []))
%= [[2,1]]
%= []
%? first(5, yes, selectchk(a, [a, b, a], [a, b])), first(5, X, selectchk(X, [a, b, a], [a|_]))
%= []
%= []
%? first(5, L, nth0(1, L, x, [a, b])), first(5, I-L, nth1(I, L, x, [a])), random_select(x, L, []), show(L)
%= [[a,x,b]]
%= [1-[x,a],2-[a,x]]
%= [x]
%? foldl(insert, [3, 1, 2, 3, 5], [], Set), ord_union(Set, [0, 2, 4, 9], Both), show(Set-Both)
%= [1,2,3,5]-[0,1,2,3,4,5,9]
%? list_to_assoc([d-4, a-1, f-6, b-2, e-5, c-3], T), foldl(store, [g, aa, c], T, U), del_assoc(d, U, _, V), assoc_to_list(V, L), gen_assoc(e, V, E), show(L-E)
%= [a-1,aa-new,b-2,c-new,e-5,f-6,g-new]-5
%? catch(list_to_assoc([a-1, a-2], _), error(domain_error(Kind, _), _), true), show(Kind)
%= unique_key_pairs
