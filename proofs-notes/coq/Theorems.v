(** What is proved about C0 → AM0: for both address schemes, both roundings, and every input.

    [evaluate d n p input] runs the program directly, and is [Running] if a loop takes [n] rounds.
    [execute how d n p input] translates and linearises it, and is [Running] if AM0 takes [n] steps.
    Otherwise each is [Halted o] or [Stuck reason o], where the observation [o] holds the final
    variables, the unread input and the output. The definitions are in C0.v, AM0.v and Translation.v. *)
Require Import Translation.
Require Addresses Correctness.

(** 1. The tree addresses are unique, and every jump target is defined. *)
Theorem addresses_are_unique_and_defined : forall how p,
  NoDup (labels (trans how p)) /\ incl (targets (trans how p)) (labels (trans how p)).
Proof. exact Addresses.addresses. Qed.

(** 2. A program halts exactly when its code does, with the same observation … *)
Theorem halts_alike : forall how d p input o, well_formed p = true ->
  (exists n, evaluate d n p input = Halted o) <-> (exists n, execute how d n p input = Halted o).
Proof. intros. now apply Correctness.ends_alike. Qed.

(** … and then the stack is empty. *)
Theorem halts_with_an_empty_stack : forall how d p input, well_formed p = true ->
  forall n c, machine how d n p input = Halted c -> dk c = [].
Proof. exact Correctness.stack_is_empty. Qed.

(** 3. It is stuck exactly when its code is, for the same reason and with the same observation. *)
Theorem is_stuck_alike : forall how d p input reason o, well_formed p = true ->
  (exists n, evaluate d n p input = Stuck reason o) <-> (exists n, execute how d n p input = Stuck reason o).
Proof. intros. now apply Correctness.ends_alike. Qed.

(** 4. It diverges exactly when its code does. *)
Theorem diverges_alike : forall how d p input, well_formed p = true ->
  (forall n, evaluate d n p input = Running) <-> (forall n, execute how d n p input = Running).
Proof. exact Correctness.diverges_alike. Qed.
