(** What is proved about C1 → AM1: for both roundings [d], and every input.

    [evaluate d p input n] runs the program directly, and gives up when calls and rounds are nested [n] deep.
    [execute d p input n] translates and linearises it, and lets AM1 take up to [n] steps.
    Each gives [Halted o], [Stuck reason o] or [Running o], where the observation [o] holds the
    globals, the unread input and the output. shared/Agreement.v defines [halts], [is_stuck], [diverges]
    and [writes] from that, in a line each. The model is in Syntax.v, Environments.v, Rules.v,
    Semantics.v, AM1.v, Table.v and Translation.v. It has no limits: RET takes links beyond 2³² too. *)
From Keller.shared Require Import Agreement.
From Keller.c1 Require Import Rules Semantics Translation Examples.
From Keller.c1 Require Addresses Derivations Correctness Witnesses.

(** 1. The evaluator halts, or is stuck, exactly when the spec's inference rules say so. *)
Theorem halts_by_the_rules : forall d p input o,
  halts (evaluate d p input) o <-> program_rule d p input (gives o).
Proof. exact Derivations.halts_by_the_rules. Qed.

Theorem is_stuck_by_the_rules : forall d p input, well_formed p = true ->
  forall reason, (exists o, is_stuck (evaluate d p input) reason o) <-> program_rule d p input (stuck reason).
Proof. intros. now apply Derivations.stuck_by_the_rules, Correctness.never_ill_formed. Qed.

(** 2. The tree addresses are unique, and every target is defined, but for that of JMP 0, which is no label. *)
Theorem addresses_are_unique_and_defined : forall p, well_formed p = true ->
  NoDup (zero :: labels (trans p)) /\ incl (targets mentions (trans p)) (zero :: labels (trans p)).
Proof. exact Addresses.addresses. Qed.

(** 3. A program halts exactly when its code does, with the same observation … *)
Theorem halts_alike : forall d p input, well_formed p = true ->
  forall o, halts (evaluate d p input) o <-> halts (execute d p input) o.
Proof. intros. now eapply same_halting, Correctness.agreement. Qed.

(** … and then DK is empty, and LK holds only the globals. *)
Theorem halts_with_only_the_globals : forall d p input, well_formed p = true ->
  forall n c, machine d p input n = Halted c ->
    dk c = [] /\ ref c = 0 /\ length (lk c) = length (variables (globals p)).
Proof. exact Correctness.only_globals_are_left. Qed.

(** 4. It is stuck exactly when its code is, for the same reason and with the same observation … *)
Theorem is_stuck_alike : forall d p input, well_formed p = true ->
  forall reason o, is_stuck (evaluate d p input) reason o <-> is_stuck (execute d p input) reason o.
Proof. intros. now eapply same_faults, Correctness.agreement. Qed.

(** … and there are only two reasons. So compiled code meets no bad address and no broken frame. *)
Theorem is_stuck_for_two_reasons : forall d p input, well_formed p = true ->
  forall reason o, is_stuck (execute d p input) reason o -> reason = DivisionByZero \/ reason = InputExhausted.
Proof.
  intros d p input W reason o S%is_stuck_alike; auto.
  apply (Derivations.program_complete d p input (stuck reason)), is_stuck_by_the_rules; eauto.
Qed.

(** 5. It diverges exactly when its code does. *)
Theorem diverges_alike : forall d p input, well_formed p = true ->
  diverges (evaluate d p input) <-> diverges (execute d p input).
Proof. intros. now eapply same_divergence, Correctness.agreement. Qed.

(** 6. What one side writes sooner or later, the other does too, even in an endless run. *)
Theorem writes_alike : forall d p input, well_formed p = true ->
  forall values, writes output (evaluate d p input) values <-> writes output (execute d p input) values.
Proof. intros. now apply same_output, Correctness.agreement. Qed.

(** No theorem is empty. The first two programs are those of examples/. *)
Example swap_sorts : well_formed swap = true /\
  halts (execute Truncate swap [3; 1; 2]%Z) (Observation [2] [] [1; 2; 3])%Z.
Proof. split; [|exists 200]; now vm_compute. Qed.

Example power_by_the_rules : well_formed power = true /\
  program_rule Truncate power [-3; 5]%Z (gives (Observation [] [] [-243]%Z)).
Proof. split; [|apply halts_by_the_rules; exists 10]; now vm_compute. Qed.

Example power_is_stuck_without_an_exponent :
  is_stuck (execute Truncate power [2%Z]) InputExhausted (Observation [] [] []).
Proof. exists 10. now vm_compute. Qed.

Example sevens_are_written_for_ever : well_formed sevens = true /\
  diverges (evaluate Truncate sevens []) /\ forall n, writes output (evaluate Truncate sevens []) (repeat 7%Z n).
Proof. split; [reflexivity|apply Witnesses.sevens_go_on]. Qed.
