% Lays out a flat with the handler for rectangles. `chrc run floor_plan.ecl -g draw > plan.svg` draws it.
%@ derived
:- lib(chr), chr(lib(geons)).

room(hall, 2, 6).
room(living, 5, 4).
room(kitchen, 3, 4).
room(bedroom, 5, 2).
room(bath, 3, 2).

plan :-
    area(10, 6),
    findall(Name-Width-Depth, room(Name, Width, Depth), Rooms),
    ( foreach(Name-Width-Depth, Rooms), foreach(Name, Names) do rectangle(Name, Width, Depth) ),
    all_apart(Names),
    left_of(living, hall), left_of(hall, kitchen), above(kitchen, bath), above(bedroom, living),
    rectangle(table, 2, 1), inside(table, kitchen),
    once(chr_labeling).

draw :- plan, draw_svg(output).

%? plan, findall(Name, room(Name, _, _), Names), ( foreach(Name, Names) do at(Name, X, Y), writeln(Name-X-Y) )
%= hall - 5 - 0
%= living - 0 - 2
%= kitchen - 7 - 0
%= bedroom - 0 - 0
%= bath - 7 - 4
