% Rectangles.
%@ derived
:- use_module(library(chr/geons)).
show(T) :- \+ \+ ( copy_term(T, C), numbervars(C, 0, _), print(C), nl ).

%? area(5, 2), rectangle(a, 2, 2), rectangle(b, 3, 1), apart(a, b), at(a, 3, _), at(b, X, 1), show(X)
%= 0
%? area(3, 3), rectangle(a, 2, 2), rectangle(b, 2, 2), apart(a, b)
%! fails
%? area(4, 4), rectangle(r, 2, 2), rectangle(s, 1, 2), at(r, 2, 1), inside(s, r), findall(X-Y, ( at(s, X, Y), chr_labeling ), L), show(L)
%= [2-1,3-1]
%? area(2, 1), rectangle('<a>', 1, 1), rectangle(b, 1, 1), left_of(b, '<a>'), current_output(S), draw_svg(S)
%= <svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 2 1" font-family="sans-serif" font-size="0.06">
%= <rect x="1" y="0" width="1" height="1" fill="hsl(0,60%,85%)" stroke="black" stroke-width="0.007"/>
%= <text x="1.02" y="0.07">&lt;a&gt;</text>
%= <rect x="0" y="0" width="1" height="1" fill="hsl(67,60%,85%)" stroke="black" stroke-width="0.007"/>
%= <text x="0.02" y="0.07">b</text>
%= </svg>
%? area(2, 2), rectangle(a, 1, 1), rectangle(b, 1, 1), apart(a, b), findall(x, chr_labeling, L), length(L, N), show(N)
%= 12
%? area(5, 5), rectangle(a, 1, 1), apart(a, typo), chr_labeling
%! error
