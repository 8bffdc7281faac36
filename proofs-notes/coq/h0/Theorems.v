(** What is proved about H0 → AM0 and C0 → H0: for both roundings [d], and every input.

    [evaluate d p input n] runs the program directly, and gives up after [n] calls and [if]s.
    [execute d p input n] translates and linearises it, and lets AM0 take up to [n] steps.
    Each gives [Halted o], [Stuck reason o] or [Running o], where the observation [o] holds the unread
    input and the output. shared/Agreement.v defines [halts], [is_stuck], [diverges] and [writes] from that,
    in a line each. The model is in Syntax.v, Rules.v, Semantics.v, Translation.v and FromC0.v. *)
From Keller.shared Require Import Agreement.
From Keller.c0 Require Semantics Examples.
From Keller.h0 Require Import FromC0 Rules Translation Examples.
From Keller.h0 Require Addresses Derivations Correctness Converted Conversion.

(** 1. The evaluator halts, or is stuck, exactly when the spec's inference rules say so. *)
Theorem halts_by_the_rules : forall d p input o,
  halts (evaluate d p input) o <->
  exists z, program_rule d p input (gives z) /\ o = Observation (skipn (reads p) input) [z].
Proof. exact h0.Derivations.halts_by_the_rules. Qed.

Theorem is_stuck_by_the_rules : forall d p input reason o,
  is_stuck (evaluate d p input) reason o <->
  program_rule d p input (stuck reason) /\ o = Observation (skipn (reads p) input) [].
Proof. exact h0.Derivations.stuck_by_the_rules. Qed.

(** 2. The labels are unique, and every jump target is one of them, but for that of JMP 0. *)
Theorem addresses_are_unique_and_defined : forall p, well_formed p = true ->
  NoDup (labels (trans p)) /\ ~ In zero (labels (trans p)) /\
  incl (targets mentions (trans p)) (zero :: labels (trans p)).
Proof. exact h0.Addresses.addresses. Qed.

(** 3. A program halts exactly when its code does, with the same observation … *)
Theorem halts_alike : forall d p input, well_formed p = true ->
  forall o, halts (evaluate d p input) o <-> halts (execute d p input) o.
Proof. intros. now eapply same_halting, Correctness.agreement. Qed.

(** … and then the stack is empty. *)
Theorem halts_with_an_empty_stack : forall d p input, well_formed p = true ->
  forall n c, machine d p input n = Halted c -> dk c = [].
Proof. exact Correctness.stack_is_empty. Qed.

(** 4. It is stuck exactly when its code is, for the same reason and with the same observation. *)
Theorem is_stuck_alike : forall d p input, well_formed p = true ->
  forall reason o, is_stuck (evaluate d p input) reason o <-> is_stuck (execute d p input) reason o.
Proof. intros. now eapply same_faults, Correctness.agreement. Qed.

(** 5. It diverges exactly when its code does. *)
Theorem diverges_alike : forall d p input, well_formed p = true ->
  diverges (evaluate d p input) <-> diverges (execute d p input).
Proof. intros. now eapply same_divergence, Correctness.agreement. Qed.

(** 6. What one side writes sooner or later, the other does too. *)
Theorem writes_alike : forall d p input, well_formed p = true ->
  forall values, writes output (evaluate d p input) values <-> writes output (execute d p input) values.
Proof. intros. now apply same_output, Correctness.agreement. Qed.

(** 7. The H0 form [q] of a C0 program [p] is well-formed, in whichever [order] the variables are
    numbered. If [p] halts, so does [q], with the same unread input and output. *)
Theorem conversion_keeps_halting_runs : forall p order q,
  c0.Syntax.well_formed (redeclare p order) = true -> convert (redeclare p order) = Some q ->
  well_formed q = true /\
  forall d input final rest values,
    halts (c0.Semantics.evaluate d p input) (c0.Semantics.Observation final rest values) ->
    halts (evaluate d q input) (Observation rest values).
Proof.
  intros p order q Good Q. split; [exact (Converted.converted_is_well_formed _ q Good Q)|].
  intros d input final rest values. exact (Conversion.redeclared_halts d p order q input _ Good Q).
Qed.

(** No theorem is empty. The programs but for [spin] are those of examples/. *)
Example collatz_halts : well_formed collatz = true /\ halts (execute Floor collatz [6]%Z) (Observation [] [8]%Z).
Proof. split; [|exists 300]; reflexivity. Qed.

Example collatz_is_stuck_without_input : is_stuck (evaluate Floor collatz []) InputExhausted (Observation [] []).
Proof. now exists 0. Qed.

Example spin_diverges : well_formed spin = true /\ diverges (evaluate Floor spin []).
Proof. split; [reflexivity|]. intro n. now induction n. Qed.

Example gcd_is_converted : let p := c0.Examples.gcd in
  c0.Syntax.well_formed (redeclare p [0; 1; 2]) = true /\
  exists q, convert (redeclare p [0; 1; 2]) = Some q /\ halts (evaluate Truncate q [-12; 18]%Z) (Observation [] [6]%Z).
Proof. split; [|eexists; split; [|exists 50]]; reflexivity. Qed.
