(** Programs for the theorems' examples. A name is its number among the declarations. *)
From Keller.c0 Require Export Syntax.

Definition block := fold_right Then Done.

(** examples/factorial.c0 *)
Definition factorial :=
  let n := 0 in let product := 1 in
  Program [] [n; product] (block [
    Scanf n;
    Assignment product (Number 1);
    While (Comparison (Ident n) Greater (Number 1)) (Compound (block [
      Assignment product (Binary Times (Ident product) (Ident n));
      Assignment n (Binary Minus (Ident n) (Number 1))]));
    Printf product]).

(** examples/gcd.c0 *)
Definition gcd :=
  let a := 0 in let b := 1 in let rest := 2 in
  Program [] [a; b; rest] (block [
    Scanf a;
    Scanf b;
    While (Comparison (Ident b) NotEqual (Number 0)) (Compound (block [
      Assignment rest (Binary Modulo (Ident a) (Ident b));
      Assignment a (Ident b);
      Assignment b (Ident rest)]));
    If (Comparison (Ident a) Less (Number 0)) (Assignment a (Negated (Ident a)));
    Printf a]).

(** Every program in examples/ ends. This one is [x = 7; while (0 == 0) printf("%d", x);]. *)
Definition sevens :=
  Program [] [0] (block [Assignment 0 (Number 7); While (Comparison (Number 0) Equal (Number 0)) (Printf 0)]).
