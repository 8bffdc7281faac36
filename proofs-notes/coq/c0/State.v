(** Values for names, or on the machine for cells, and the two tapes. *)
From Keller.shared Require Export Basics.

Record state := State { store : nat -> option Z; inp : list Z; out : list Z }.

Definition set st x z := State (fun y => if y =? x then Some z else store st y) (inp st) (out st).
Definition print st z := State (store st) (inp st) (out st ++ [z]).
Definition consume st := State (store st) (tl (inp st)) (out st).
