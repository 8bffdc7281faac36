(** Programs for the theorems' examples. The ith function has the name [[i]]. *)
From Keller.h0 Require Export Syntax.

(** examples/collatz.h0 *)
Definition collatz :=
  let count := [1] in let step := [2] in let x1 := Ident 1 in let x2 := Ident 2 in
  Program [
    Function count 2 (Branch (Comparison x1 LessOrEqual (Number 1))
      (Result x2)
      (Call step [x1; Binary Plus x2 (Number 1)]));
    Function step 2 (Branch (Comparison (Binary Modulo x1 (Number 2)) Equal (Number 0))
      (Call count [Binary Divide x1 (Number 2); x2])
      (Call count [Binary Plus (Binary Times (Number 3) x1) (Number 1); x2]))]
    1 count [x1; Number 0].

(** No program in examples/ is known to run for ever. This one is [spin = spin]. *)
Definition spin := Program [Function [1] 0 (Call [1] [])] 0 [1] [].
