%token N "n"
%start s
%%
e : e '+' N { $$ = '}'; } | "n" %prec N ;
s : %empty | s e
