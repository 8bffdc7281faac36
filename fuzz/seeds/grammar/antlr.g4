grammar G;
s : x=W (',' ys+=W)*? ~W EOF # L ;
W : [a-z\]]+ -> skip ;
