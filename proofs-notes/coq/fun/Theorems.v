(** What is proved about Fun → FM: for both strategies [s], both roundings [d], and every input.

    [evaluate s d p input n] runs the program directly, and gives up if calls are nested [n] deep.
    [execute s d p input n] translates and linearises it, and lets FM take up to [n] steps.
    Each gives [Halted o], [Stuck reason o] or [Running o], where [o] is the value that is printed, if any.
    shared/Agreement.v defines [halts], [is_stuck] and [diverges] from that, in a line each.

    [well_formed] asks that names are declared and calls have the right number of arguments, and [takes]
    the same of the input. Only the theorems under 6 need types. The model is in Values.v, Syntax.v,
    Environments.v, Rules.v, Semantics.v, FM.v and Translation.v. *)
From Keller.shared Require Import Agreement.
From Keller.fun Require Import Rules Semantics Translation Examples.
From Keller.fun Require Addresses Derivations Correctness Typing Strategies Witnesses.

(** 1. The evaluator halts with a value exactly when the spec's inference rules derive it. *)
Theorem halts_by_the_rules : forall s d p input v,
  halts (evaluate s d p input) (Some v) <-> derivable s d p input (gives v).
Proof. exact Derivations.halts_by_the_rules. Qed.

(** 2. The tree addresses are unique, and every jump target, return address and argument address is defined. *)
Theorem addresses_are_unique_and_defined : forall s p, well_formed p = true ->
  NoDup (labels (trans s p)) /\ incl (targets mentions (trans s p)) (labels (trans s p)).
Proof. auto using Addresses.labels_are_unique, Addresses.targets_are_defined. Qed.

(** 3. A program halts exactly when its code does, with the same value … *)
Theorem halts_alike : forall s d p input, well_formed p = true -> takes p input = true ->
  forall o, halts (evaluate s d p input) o <-> halts (execute s d p input) o.
Proof. intros. now eapply same_halting, Correctness.agreement. Qed.

(** … and then that value is alone on DK, and FK is empty. *)
Theorem halts_with_nothing_left : forall s d p input, well_formed p = true -> takes p input = true ->
  forall n c, machine s d p input n = Halted c -> exists v, c = {| bz := 0; dk := [v]; fk := [] |}.
Proof. exact Correctness.nothing_is_left. Qed.

(** 4. It is stuck exactly when its code is, for the same reason. *)
Theorem is_stuck_alike : forall s d p input, well_formed p = true -> takes p input = true ->
  forall reason o, is_stuck (evaluate s d p input) reason o <-> is_stuck (execute s d p input) reason o.
Proof. intros. now eapply same_faults, Correctness.agreement. Qed.

(** 5. It diverges exactly when its code does. *)
Theorem diverges_alike : forall s d p input, well_formed p = true -> takes p input = true ->
  diverges (evaluate s d p input) <-> diverges (execute s d p input).
Proof. intros. now eapply same_divergence, Correctness.agreement. Qed.

(** 6. With types, the only reason is division by zero. The rules then also say when a program is stuck,
    and it diverges exactly when it has no derivation. *)
Theorem only_division_is_stuck : forall s d p types input, well_formed p = true -> well_typed types p input = true ->
  forall reason o, is_stuck (evaluate s d p input) reason o -> reason = DivisionByZero.
Proof. intros until o. intros [n N]. eapply Typing.only_division_fails; eauto. Qed.

Theorem is_stuck_by_the_rules : forall s d p types input, well_formed p = true -> well_typed types p input = true ->
  forall reason, is_stuck (evaluate s d p input) reason None <-> derivable s d p input (stuck reason).
Proof. eauto using Derivations.stuck_by_the_rules, Typing.only_division_fails. Qed.

Theorem diverges_by_the_rules : forall s d p types input, well_formed p = true -> well_typed types p input = true ->
  diverges (evaluate s d p input) <-> ~ exists r, derivable s d p input r.
Proof. eauto using Derivations.diverges_by_the_rules, Typing.only_division_fails. Qed.

(** 7. Where a program halts by value, it halts by name with the same value. *)
Theorem by_name_gives_what_by_value_gives : forall d p input v,
  halts (evaluate ByValue d p input) (Some v) -> halts (evaluate ByName d p input) (Some v).
Proof. intros d p input v. rewrite !halts_by_the_rules. apply Strategies.by_name_too. Qed.

(** No theorem is empty, and the converse of 7 fails. The first two programs are those of examples/. *)
Definition accepted_with input p :=
  well_formed p = true /\ takes p input = true /\ well_typed (all_integers p) p input = true.

Example ackermann_halts : accepted_with [Int 2; Int 1] ackermann /\
  forall s, halts (execute s Truncate ackermann [Int 2; Int 1]) (Some (Int 5)).
Proof. split; [easy|]. intros []; exists 2000; now vm_compute. Qed.

Example unused_halts_only_by_name : accepted_with [Int 5] unused /\
  halts (evaluate ByName Truncate unused [Int 5]) (Some (Int 5)) /\ diverges (evaluate ByValue Truncate unused [Int 5]).
Proof. split; [easy|]. split; [now exists 3|apply Witnesses.unused_diverges]. Qed.

Example reciprocal_is_stuck : accepted_with [Int 0] reciprocal /\
  forall s, is_stuck (evaluate s Truncate reciprocal [Int 0]) DivisionByZero None.
Proof. split; [easy|]. intros []; now exists 3. Qed.
