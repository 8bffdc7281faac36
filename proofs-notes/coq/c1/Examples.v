(** Programs for the theorems' examples. After [main], names are numbered as they are first declared. *)
From Keller.c1 Require Export Syntax.

Definition block := fold_right Then Done.
Definition ints := Declarations [].

Local Notation "# x" := (Ident (Plain x)) (at level 1).
Local Notation "^ p" := (Ident (Pointee p)) (at level 1).

(** examples/power.c1 *)
Definition power :=
  let power := 1 in let base := 2 in let n := 3 in let result := 4 in let half := 5 in
  Program (ints []) [
    Void power [Value base; Value n; Reference result] (ints [half]) (block [
      IfElse (Comparison #n Equal (Number 0))
        (Assignment (Pointee result) (Expression (Number 1)))
        (Compound (block [
          Call power [Expression #base; Expression (Binary Divide #n (Number 2)); AddressOf half];
          Assignment (Pointee result) (Expression (Binary Times #half #half));
          If (Comparison (Binary Modulo #n (Number 2)) Equal (Number 1))
            (Assignment (Pointee result) (Expression (Binary Times (^result) #base)))]))]);
    Void main [] (ints [base; n]) (block [
      Scanf (Plain base);
      Scanf (Plain n);
      Call power [Expression #base; Expression #n; AddressOf n];
      Printf (Plain n)])].

(** examples/swap.c1 *)
Definition swap :=
  let swaps := 1 in let order := 2 in let p := 3 in let q := 4 in let t := 5 in
  let a := 6 in let b := 7 in let c := 8 in
  Program (ints [swaps]) [
    Void order [Reference p; Reference q] (ints [t]) (block [
      If (Comparison (^p) Greater (^q)) (Compound (block [
        Assignment (Plain t) (Expression (^p));
        Assignment (Pointee p) (Expression (^q));
        Assignment (Pointee q) (Expression #t);
        Assignment (Plain swaps) (Expression (Binary Plus #swaps (Number 1)))]))]);
    Void main [] (ints [a; b; c]) (block [
      Scanf (Plain a); Scanf (Plain b); Scanf (Plain c);
      Call order [AddressOf a; AddressOf b];
      Call order [AddressOf b; AddressOf c];
      Call order [AddressOf a; AddressOf b];
      Printf (Plain a); Printf (Plain b); Printf (Plain c)])].

(** [void echo(int *p) { printf("%d", *p); echo(p); }  void main() { int x; x = 7; echo(&x); }] *)
Definition sevens :=
  let echo := 1 in let p := 2 in let x := 3 in
  Program (ints []) [
    Void echo [Reference p] (ints []) (block [Printf (Pointee p); Call echo [Expression #p]]);
    Void main [] (ints [x]) (block [Assignment (Plain x) (Expression (Number 7)); Call echo [AddressOf x]])].
