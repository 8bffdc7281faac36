(** Programs for the theorems' examples. Names are numbered in the order of their first mention. *)
From Keller.pl0 Require Export Syntax.

Definition begin ss := Compound (fold_right Then Done ss).

(** examples/hanoi.pl0 *)
Definition hanoi :=
  let n := 0 in let moves := 1 in let move := 2 in
  Block [] [n; moves]
    (Procedure move (Block [] [] NoMore
       (If (Comparison (Ident n) Greater (Number 0)) (begin [
          Assignment n (Binary Difference (Ident n) (Number 1));
          Call move;
          Assignment moves (Binary Sum (Ident moves) (Number 1));
          Call move;
          Assignment n (Binary Sum (Ident n) (Number 1))])))
     NoMore)
    (begin [Read n; Call move; Write (Ident moves)]).

(** examples/scopes.pl0 *)
Definition scopes :=
  let x := 0 in let show := 1 in let caller := 2 in
  Block [] [x]
    (Procedure show (Block [] [] NoMore (Write (Ident x)))
    (Procedure caller (Block [] [x] NoMore (begin [Assignment x (Number 2); Call show]))
     NoMore))
    (begin [Assignment x (Number 1); Call caller]).

(** Every program in examples/ ends. This one is [PROCEDURE p; BEGIN WRITE 7; CALL p END; CALL p.] *)
Definition sevens := Block [] [] (Procedure 0 (Block [] [] NoMore (begin [Write (Number 7); Call 0])) NoMore) (Call 0).
