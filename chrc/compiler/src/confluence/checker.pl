% Builds critical pairs, and runs their sides with the rules in any order.
%
% check(Rule1, Rule2, Bound, Verdicts) has a verdict for each pair of two rules: `joins`,
% differs(Goal, Outcome1, Outcome2), or unknown(Goal, Reason).
% obstacles(Rule, Reasons) says why critical pairs cannot speak for a rule: `opaque`, or unsteady(Goal).
%
% A `symbolic` run stands for every instance of its goal, so it takes only steps that all of them could,
% and can show that a pair joins. A `concrete` run is one that a user can repeat, and can show that it does not.
:- module('$confluence', []).

% rule(Number, Heads, Action, GroundTerms, Names). The compiler fills it in.
:- dynamic rule/5.

check(First, Second, Bound, Verdicts) :-
    findall(Verdict, ( pair(First, Second, Pair), verdict(Pair, Bound, Verdict) ), Verdicts).

% A store is a list of entry(Id, Module, Constraint), and a firing is firing(Rule, Matches, Action),
% with Role-Entry for each head.
pair(First, Second, pair(Store, Firing1, Firing2, Ground1-Ground2, Names)) :-
    rule(First, Heads1, Action1, Ground1, Names1), rule(Second, Heads2, Action2, Ground2, Names2),
    overlap(Heads1, [], 1, Next, Matches1, Own1), overlap(Heads2, Matches1, Next, _, Matches2, Own2),
    \+ \+ ( member(Role1-entry(Id, _, _), Matches1), member(Role2-entry(Id, _, _), Matches2), Role1-Role2 \== kept-kept ),
    ( First == Second -> is_first_of_its_kind(Matches2, Next) ; true ),
    append(Own1, Own2, Store), append(Names1, Names2, Names),
    Firing1 = firing(First, Matches1, Action1), Firing2 = firing(Second, Matches2, Action2),
    tests([Firing1, Firing2], Tests), maplist(equate, Tests), \+ contradictory(Tests).

overlap([], _, Next, Next, [], []).
overlap([head(Role, Module, Head)|Heads], Free, Id, Next, [Role-Entry|Matches], Own) :-
    (   select(_-Entry, Free, Left), Entry = entry(_, Module, Shared), unify_with_occurs_check(Head, Shared),
        overlap(Heads, Left, Id, Next, Matches, Own)
    ;   Entry = entry(Id, Module, Head), Own = [Entry|Later], After is Id + 1,
        overlap(Heads, Free, After, Next, Matches, Later)
    ).

% A rule overlaps with itself in each way twice, and once in no way that matters.
is_first_of_its_kind(Matches, Next) :-
    findall(Position-Id, ( nth1(Position, Matches, _-entry(Id, _, _)), Id < Next ), Shared),
    findall(Id-Position, member(Position-Id, Shared), Swapped), msort(Swapped, Mirror), Shared @=< Mirror,
    \+ ( same_length(Shared, Matches), forall(member(Position-Id, Shared), Position == Id) ).

tests([], []).
tests([firing(_, _, Action)|Firings], All) :-
    ( Action = action(_, Tests, _, _) -> true ; Tests = [] ), tests(Firings, Later), append(Tests, Later, All).

equate(Test) :- ( nonvar(Test), ( Test = (A == B) ; Test = (A = B) ) -> unify_with_occurs_check(A, B) ; true ).

contradictory(Tests) :- member(Test, Tests), nonvar(Test), refuted(Test, Tests), !.
refuted(A \== B, _) :- A == B.
refuted(A \= B, _) :- A == B.
refuted(\+ Goal, Tests) :- is_among(Goal, Tests).
refuted(var(A), Tests) :- ( nonvar(A) ; member(Type, [nonvar, ground, atom, atomic, number, integer]), Test =.. [Type, A], is_among(Test, Tests) ).
refuted(A =\= B, Tests) :- reaches(A, B, Tests, []), reaches(B, A, Tests, []).
refuted(A < B, Tests) :- reaches(B, A, Tests, []).
refuted(A > B, Tests) :- reaches(A, B, Tests, []).
refuted(A =< B, Tests) :- number(A), falls_below(B, A, Tests).
refuted(A >= B, Tests) :- number(B), falls_below(A, B, Tests).
refuted(A =:= B, Tests) :- ( number(B), falls_below(A, B, Tests) ; number(A), falls_below(B, A, Tests) ).
falls_below(Term, Limit, Tests) :- step(Term, Above, Tests), number(Above), Above < Limit.

% The tests show that From is at most To.
reaches(From, To, _, _) :- ( From == To ; number(From), number(To), From =< To ), !.
reaches(From, To, Tests, Seen) :- step(From, Next, Tests), \+ is_among(Next, Seen), reaches(Next, To, Tests, [From|Seen]), !.
step(From, To, Tests) :-
    member(Test, Tests), nonvar(Test), member(Test, [Low < To, Low =< To, To > Low, To >= Low, Low =:= To, To =:= Low]),
    ( Low == From -> true ; number(Low), number(From), From =< Low ).

is_among(Term, Terms) :- member(Other, Terms), Other == Term, !.

verdict(Pair, Bound, Verdict) :-
    Pair = pair(Store, Firing1, Firing2, _, _),
    term_variables(Store, Open), foldl(assume, [Firing1, Firing2], Open-[], _-Assumed),
    catch(( joins(Pair, Assumed, Bound) -> Doubt = none ; Doubt = open ), undecided(Doubt), true),
    (   Doubt == none -> Verdict = joins
    ;   counterexample(Pair, Bound, Verdict) -> true
    ;   goal_text(Pair, _, Goal), Verdict = unknown(Goal, Doubt)
    ).

% Runs the tests that the overlap decides, and fails if one of those does.
assume(firing(_, _, opaque), State, State).
assume(firing(_, _, action(Module, Tests, _, _)), Before, After) :- once(foldl(assume_test(Module), Tests, Before, After)).
assume_test(Module, Test, Open-Assumed, State) :-
    (   mentions(Test, Open) -> term_variables(Open-Test, All), State = All-[Test|Assumed]
    ;   catch(( Module:Test, State = Open-Assumed ), _, State = Open-[Test|Assumed])
    ).

mentions(Term, Open) :- term_variables(Term, Variables), term_variables(Open, Others), member(Variable, Variables), is_among(Variable, Others), !.

% Constraints that have been in the store for a while may have lost what other rules propagated from them.
joins(Pair, Assumed, Bound) :-
    Pair = pair(Store, firing(First, _, _), firing(Second, _, _), _, _), term_variables(Store-Assumed, Variables),
    agree(Pair, run(symbolic(Assumed), Bound, 0-[]), Variables), length(Store, Size),
    ( agree(Pair, run(symbolic(Assumed), Bound, Size-[First, Second]), Variables) -> true ; throw(undecided(history)) ).

agree(Pair, Run, Variables) :- sides(Pair, Run, Variables, Outcomes1, Outcomes2), same_outcomes(Outcomes1, Outcomes2).

sides(pair(Store, Firing1, Firing2, _, _), Run, Variables, Outcomes1, Outcomes2) :-
    length(Store, Size), Run = run(_, Bound, _),
    findall(Variables-Final, finish(Firing1, Run, Bound, state(Store, [], Size), Final), Outcomes1),
    findall(Variables-Final, finish(Firing2, Run, Bound, state(Store, [], Size), Final), Outcomes2).

finish(firing(Rule, Matches, Action), Run, Fuel, state(Store, History, Last), Final) :-
    ( Fuel > 0 -> Less is Fuel - 1 ; throw(undecided(bound)) ),
    exclude(is_removed(Matches), Store, Kept), ids(Matches, Ids), Run = run(Mode, _, _),
    perform(Action, Mode, Matches), collect(Last, Newest, Added), append(Kept, Added, Next),
    ( is_waiting(Store-Added) -> throw(undecided(open)) ; true ),
    State = state(Next, [Rule-Ids|History], Newest),
    (   applicable(Run, State, Firing) -> finish(Firing, Run, Less, State, Final)
    ;   maplist(arg(3), Next, Final)
    ).

is_removed(Matches, entry(Id, _, _)) :- member(removed-entry(Id, _, _), Matches), !.
ids(Matches, Ids) :- findall(Id, member(_-entry(Id, _, _), Matches), Ids).
is_waiting(Term) :- term_variables(Term, Variables), member(Variable, Variables), attvar(Variable), !.

% Takes what has been added out of the real store.
collect(Last, Newest, Entries) :-
    (   eclipse_language:chr_get_constraint(Constraint)
    ->  Id is Last + 1, Entries = [entry(Id, _, Constraint)|Later], collect(Id, Newest, Later)
    ;   Newest = Last, Entries = []
    ).

% Rules that remove come first, which lets most programs end.
applicable(run(Mode, _, Old-Exempt), state(Store, History, _), firing(Rule, Matches, Action)) :-
    member(Removes, [true, false]), rule(Rule, Heads, Action, _, _),
    ( memberchk(head(removed, _, _), Heads) -> Removes == true ; Removes == false ),
    match(Heads, Store, [], Matches),
    (   Removes == true -> true
    ;   ids(Matches, Ids), \+ memberchk(Rule-Ids, History), ( memberchk(Rule, Exempt) -> true ; max_list(Ids, Newest), Newest > Old )
    ),
    holds(Action, Mode, Matches).

match([], _, _, []).
match([head(Role, _, Head)|Heads], Store, Taken, [Role-entry(Id, stored, Constraint)|Matches]) :-
    member(entry(Id, _, Constraint), Store), \+ Head \= Constraint, \+ memberchk(Id-_, Taken),
    subsumes_term(Head-Taken, Constraint-Taken), Head = Constraint, match(Heads, Store, [Id-Constraint|Taken], Matches).

holds(opaque, _, _) :- throw(undecided(opaque)).
holds(action(Module, Tests, _, _), Mode, Matches) :- term_variables(Matches, Variables), maplist(passes(Mode, Module, Variables), Tests), !.

passes(symbolic(Assumed), Module, Variables, Test) :-
    (   is_among(Test, Assumed) -> true
    ;   ( stays_true(Test) -> true ; \+ mentions(Test, Variables) ), catch(Module:Test, _, fail), are_untouched(Variables)
    ).
passes(concrete, Module, Variables, Test) :- attempt(Module:Test), are_untouched(Variables).

% A goal with many solutions is most likely making up lists for a variable.
attempt(Goal) :- catch(call_nth(Goal, Count), _, throw(undecided(open))), ( Count > 32 -> throw(undecided(open)) ; true ).
are_untouched(Variables) :- term_variables(Variables, Now), Now == Variables, \+ is_waiting(Now).

% No binding can make such a test false once it is true.
stays_true(Test) :- var(Test), !, fail.
stays_true((A, B)) :- stays_true(A), stays_true(B).
stays_true((A ; B)) :- stays_true(A), stays_true(B).
stays_true(\+ Goal) :- nonvar(Goal), memberchk(Goal, [var(_), nonground(_), _ = _]).
stays_true(Test) :- memberchk(Test, [true, _ = _, _ == _, _ \= _, nonvar(_), compound(_), callable(_), is_list(_)]).
stays_true(Test) :- grounds(Test).

% Such a goal succeeds only on ground terms.
grounds(Test) :-
    memberchk(Test, [_ is _, _ < _, _ =< _, _ > _, _ >= _, _ =:= _, _ =\= _, ground(_), atom(_), atomic(_), number(_), integer(_), float(_)]).

perform(opaque, _, _) :- throw(undecided(opaque)).
perform(action(Module, _, Body, _), concrete, _) :- attempt(Module:Body).
perform(action(Module, _, Body, Adds), symbolic(Assumed), Matches) :- symbolically(Body, Module, Adds, Matches-Assumed).

symbolically(Goal, Module, Adds, Open) :-
    (   var(Goal) -> throw(undecided(open))
    ;   Goal = (A, B) -> symbolically(A, Module, Adds, Open), symbolically(B, Module, Adds, Open)
    ;   Goal = (If -> A ; B), \+ mentions(If, Open)
    ->  ( attempt(Module:If) -> symbolically(A, Module, Adds, Open) ; symbolically(B, Module, Adds, Open) )
    ;   Goal = (A ; B), A \= (_ -> _), A \= (_ *-> _) -> ( symbolically(A, Module, Adds, Open) ; symbolically(B, Module, Adds, Open) )
    ;   ( is_logical(Goal, Adds) ; Goal = (_ is Expression), ground(Expression) ; \+ mentions(Goal, Open) ) -> attempt(Module:Goal)
    ;   throw(undecided(open))
    ).

is_logical(Goal, Adds) :- functor(Goal, Name, Arity), memberchk(Name/Arity, [(=)/2|Adds]).

same_outcomes(Outcomes1, Outcomes2) :- covers(Outcomes1, Outcomes2), covers(Outcomes2, Outcomes1).
covers(Outcomes, Others) :- forall(member(Outcome, Outcomes), ( member(Other, Others), same_state(Outcome, Other) )).

% Equal but for the order of the store, and the names of variables that the goal does not have.
same_state(Values1-Store1, Values2-Store2) :-
    Values1 =@= Values2, sketch(Values1-Store1, Sketch), sketch(Values2-Store2, Same), Sketch == Same,
    once(paired(Store1, Store2, Values1, Values2)).
sketch(State, Sorted) :-
    copy_term(State, Values-Store), numbervars(Values, 0, _), term_variables(Store, Locals), maplist(=('$local'), Locals), msort(Store, Sorted).
paired([], [], _, _).
paired([One|Store1], Store2, Seen1, Seen2) :-
    select(Other, Store2, Left), [One|Seen1] =@= [Other|Seen2], paired(Store1, Left, [One|Seen1], [Other|Seen2]).

counterexample(Pair, Bound, differs(Goal, Text1, Text2)) :-
    Pair = pair(Store, firing(_, Matches1, Action1), firing(_, Matches2, Action2), _, _),
    Strikes = strikes(0),
    limit(80, (
        instance(Pair), term_variables(Store, Variables),
        catch(( \+ \+ maplist(post, Store), holds(Action1, concrete, Matches1), holds(Action2, concrete, Matches2) ), undecided(_), fail)
    )),
    ( Strikes = strikes(3) -> !, fail ; true ),
    catch(sides(Pair, run(concrete, Bound, 0-[]), Variables, Outcomes1, Outcomes2), undecided(Doubt), strike(Doubt, Strikes)),
    \+ same_outcomes(Outcomes1, Outcomes2),
    goal_text(Pair, Names, Goal), outcomes_text(Outcomes1, Names, Text1), outcomes_text(Outcomes2, Names, Text2).

% A run to the bound is slow, so only a few are allowed.
strike(bound, Strikes) :- arg(1, Strikes, Count), More is Count + 1, nb_setarg(1, Strikes, More), fail.

% Adding a constraint checks its types.
post(entry(_, Module, Constraint)) :- attempt(Module:Constraint).

% Gives values to as few variables as will do.
instance(pair(Store, Firing1, Firing2, Ground, _)) :-
    tests([Firing1, Firing2], Tests), term_variables(Store, All), term_variables(Ground, Needed),
    include(occurs_in(Ground-Tests), All, Tested), sort([Needed, Tested, All], Distinct),
    map_list_to_pairs(length, Distinct, Sized), keysort(Sized, Choices), member(Count-Variables, Choices),
    constants(Pool), values(Count, Pool, Variables).
occurs_in(Term, Variable) :- mentions(Variable, Term).

values(0, _, []) :- !.
values(Count, _, Values) :- numlist(1, Count, Numbers), ( Values = Numbers ; reverse(Numbers, Values) ).
values(Count, Pool, Values) :-
    length(Pool, Size),
    (   Size ** Count =< 1000 -> maplist(drawn_from(Pool), Values)
    ;   between(1, 1000, Seed), foldl(drawn(Pool, Size), Values, Seed, _)
    ).
drawn_from(Pool, Value) :- member(Value, Pool).
drawn(Pool, Size, Value, Seed, Next) :- Next is (Seed * 1103515245 + 12345) mod 2147483648, Index is (Next >> 8) mod Size, nth0(Index, Pool, Value).

% Small values, and those in and near the rules.
constants(Pool) :-
    findall(Value, ( rule(_, Heads, action(_, Tests, _, _), _, _), ( member(head(_, _, Term), Heads) ; member(Term, Tests) ), near(Term, Value) ), Own),
    list_to_set([1, 2, 0, 3, -1, a, b, [], 0.5|Own], Pool).
near(Term, Value) :-
    compound(Term), arg(_, Term, Part),
    ( number(Part) -> member(Step, [0, 1, -1]), Value is Part + Step ; atomic(Part) -> Value = Part ; near(Part, Value) ).

obstacles(Rule, Reasons) :- findall(Reason, obstacle(Rule, Reason), Reasons).
obstacle(Rule, Reason) :-
    rule(Rule, Heads, Action, Ground, Names),
    (   Action = action(_, Tests, Body, Adds)
    ->  copy_term(Tests-Body-Names, Shown-ShownBody-ShownNames), make_ground(Ground),
        (   unsteady_test(Tests, Shown, Heads, Culprit) -> true
        ;   maplist(learn, Tests), once(unsteady_goal(Body, ShownBody, Adds, Heads, Culprit))
        ),
        name_rest(Culprit, ShownNames, All), text(Culprit, All, Text), Reason = unsteady(Text)
    ;   Reason = opaque
    ).
make_ground(Term) :- term_variables(Term, Variables), maplist(=(0), Variables).
learn(Test) :- ( nonvar(Test), grounds(Test) -> make_ground(Test) ; true ).

% Each walks the rule, in which what is known to be ground has a value, beside a copy to show.
unsteady_test([Test|Tests], [Shown|Later], Heads, Culprit) :-
    ( \+ stays_true(Test), mentions(Test, Heads) -> Culprit = Shown ; learn(Test), unsteady_test(Tests, Later, Heads, Culprit) ).
unsteady_goal(Goal, Shown, Adds, Heads, Culprit) :-
    (   nonvar(Shown), memberchk(Shown, [(_, _), (_ ; _), (_ -> _)])
    ->  arg(Position, Shown, Part), arg(Position, Goal, Own),
        ( Shown = (_ -> _), Position == 1 -> Logical = none ; Logical = Adds ), unsteady_goal(Own, Part, Logical, Heads, Culprit)
    ;   mentions(Goal, Heads), ( var(Goal) -> true ; \+ is_arithmetic(Goal), ( Adds == none -> true ; \+ is_logical(Goal, Adds) ) ), Culprit = Shown
    ).
is_arithmetic(Goal) :- grounds(Goal), functor(Goal, _, 2).

% Each variable gets its name in one of the rules, with a number if another has that.
goal_text(pair(Store, _, _, _, Known), Names, Text) :-
    maplist(arg(3), Store, Constraints), term_variables(Constraints, Variables), foldl(name_variable(Known), Variables, [], Reversed),
    reverse(Reversed, Names), conjunction_text(Constraints, Names, Text).
name_variable(Known, Variable, Names, [Name = Variable|Names]) :-
    ( member(Stem = Other, Known), Other == Variable -> true ; Stem = 'V' ),
    once(( ( Name = Stem ; between(2, inf, Number), atom_concat(Stem, Number, Name) ), \+ memberchk(Name = _, Names) )).

outcomes_text([], _, false).
outcomes_text([Outcome|Outcomes], Names, Text) :- maplist(outcome_text(Names), [Outcome|Outcomes], Texts), atomic_list_concat(Texts, ' ; ', Text).
outcome_text(Names, Values-Store, Text) :-
    foldl(name_value, Names, Values, []-[], Named-Bound), reverse(Bound, Equations), name_rest(Values-Store, Named, All),
    findall(Line, ( member(Name = Value, Equations), text(Value, All, 699, Right), atomic_list_concat([Name, ' = ', Right], Line) ), Lines),
    ( Store == [] -> Parts = Lines ; conjunction_text(Store, All, Rest), append(Lines, [Rest], Parts) ),
    ( Parts == [] -> Text = true ; atomic_list_concat(Parts, ', ', Text) ).
name_value(Name = _, Value, Named-Bound, State) :-
    ( var(Value), \+ mentions(Value, Named) -> State = [Name = Value|Named]-Bound ; State = Named-[Name = Value|Bound] ).
name_rest(Term, Named, All) :-
    term_variables(Term, Variables), exclude(occurs_in(Named), Variables, Unnamed), foldl(name_local, Unnamed, 1-Named, _-All).
name_local(Variable, Number-Names, Next-[Name = Variable|Names]) :- atom_concat('_G', Number, Name), Next is Number + 1.

conjunction_text(Terms, Names, Text) :- findall(One, ( member(Term, Terms), text(Term, Names, One) ), Texts), atomic_list_concat(Texts, ', ', Text).
text(Term, Names, Text) :- text(Term, Names, 999, Text).
text(Term, Names, Priority, Text) :- with_output_to(atom(Text), write_term(Term, [quoted(true), priority(Priority), variable_names(Names)])).
