(** Environments and states of PL/0 (spec/pl0.md). They know nothing of frames or links. *)
From Keller.pl0 Require Export Syntax Cells.

Notation location := nat (only parsing).

(** The visible declarations, the latest first. *)
Inductive environment :=
| Nothing
| WithConstant (k : name) (z : Z) (earlier : environment)
| WithVariable (x : name) (l : location) (earlier : environment)
| WithProcedure (p : name) (b : block) (earlier : environment).

Inductive denotation := Constant (z : Z) | Location (l : location) | Closure (b : block) (rho : environment) | Unbound.

(** ρ(y). A procedure's closure has the environment just after its declaration. *)
Fixpoint look_up rho y :=
  match rho with
  | Nothing => Unbound
  | WithConstant k z earlier => if y =? k then Constant z else look_up earlier y
  | WithVariable x l earlier => if y =? x then Location l else look_up earlier y
  | WithProcedure p b earlier => if y =? p then Closure b rho else look_up earlier y
  end.

(** σ = (h, inp, out). The locations in use are 0, 1, …, and [store] lists their values. *)
Record state := State { store : list Z; inp : list Z; out : list Z }.

Fixpoint with_constants ks rho :=
  match ks with [] => rho | (k, z) :: ks => with_constants ks (WithConstant k z rho) end.
Fixpoint with_variables xs l rho :=
  match xs with [] => rho | x :: xs => with_variables xs (S l) (WithVariable x l rho) end.
Fixpoint with_procedures ps rho :=
  match ps with NoMore => rho | Procedure p b ps => with_procedures ps (WithProcedure p b rho) end.

(** declare(decl, ρ, σ) *)
Definition declare '(Block ks xs ps _) rho st :=
  (with_procedures ps (with_variables xs (length (store st)) (with_constants ks rho)),
   State (store st ++ zeros (length xs)) (inp st) (out st)).

(** [later] with only the locations of [st]. *)
Definition restrict st later := State (firstn (length (store st)) (store later)) (inp later) (out later).

Definition operate o :=
  calculate Truncate match o with Sum => Plus | Difference => Minus | Product => Times | Quotient => Divide end.
