(** What is proved about PL/0 → M/0: for both editions [how], and every input.

    [evaluate p input n] runs the program directly, with environments, closures and a store. It gives
    up where calls and rounds of loops are nested [n] deep.
    [execute how p input n] translates and linearises it, and lets M/0 take up to [n] steps.
    Each gives [Halted o], [Stuck reason o] or [Running o], where the observation [o] holds the main
    program's variables, the unread input and the output. shared/Agreement.v defines [halts], [is_stuck],
    [diverges] and [writes] from that, in a line each. The model is in Syntax.v, Cells.v, Environments.v,
    Rules.v, Semantics.v, M0.v and Translation.v. *)
From Keller.shared Require Import Agreement.
From Keller.pl0 Require Import Rules Translation Examples.
From Keller.pl0 Require Addresses Derivations Correctness Witnesses.

(** 1. The evaluator halts, or is stuck, exactly when the spec's inference rules say so. *)
Theorem halts_by_the_rules : forall p input o,
  halts (evaluate p input) o <-> exists st, program_rule p input (gives st) /\ show p st = o.
Proof. exact Derivations.halts_by_the_rules. Qed.

Theorem is_stuck_by_the_rules : forall p input, well_formed p = true ->
  forall reason, (exists o, is_stuck (evaluate p input) reason o) <-> program_rule p input (stuck reason).
Proof. exact Correctness.stuck_by_the_rules. Qed.

(** 2. The tree addresses are unique, and every target of a jump or call is defined. *)
Theorem addresses_are_unique_and_defined : forall how p,
  NoDup (labels (trans how p)) /\ incl (targets mentions (trans how p)) (labels (trans how p)).
Proof. split; [apply Addresses.unique|apply Addresses.defined]. Qed.

(** 3. A program halts exactly when its code does, with the same observation … *)
Theorem halts_alike : forall how p input, well_formed p = true ->
  forall o, halts (evaluate p input) o <-> halts (execute how p input) o.
Proof. intros. now eapply same_halting, Correctness.agreement. Qed.

(** … and then T is where it started. *)
Theorem halts_with_an_empty_stack : forall how p input, well_formed p = true ->
  forall n c, machine how p input n = Halted c -> height c = height (start how input).
Proof. exact Correctness.stack_is_empty. Qed.

(** 4. It is stuck exactly when its code is, for the same reason and with the same observation … *)
Theorem is_stuck_alike : forall how p input, well_formed p = true ->
  forall reason o, is_stuck (evaluate p input) reason o <-> is_stuck (execute how p input) reason o.
Proof. intros. now eapply same_faults, Correctness.agreement. Qed.

(** … so the code never meets a broken frame, a bad level or address, or too short a stack. *)
Theorem is_stuck_for_two_reasons_only : forall how p input, well_formed p = true ->
  forall reason o, is_stuck (execute how p input) reason o -> reason = DivisionByZero \/ reason = InputExhausted.
Proof. exact Correctness.two_reasons. Qed.

(** 5. It diverges exactly when its code does. *)
Theorem diverges_alike : forall how p input, well_formed p = true ->
  diverges (evaluate p input) <-> diverges (execute how p input).
Proof. intros. now eapply same_divergence, Correctness.agreement. Qed.

(** 6. What one side writes sooner or later, the other does too, even in an endless run. *)
Theorem writes_alike : forall how p input, well_formed p = true ->
  forall values, writes output (evaluate p input) values <-> writes output (execute how p input) values.
Proof. intros. now apply same_output, Correctness.agreement. Qed.

(** No theorem is empty. [hanoi] and [scopes] are the programs of examples/. *)
Example hanoi_halts : well_formed hanoi = true /\
  halts (execute Kuechlin hanoi [3%Z]) (Observation [3; 7] [] [7])%Z.
Proof. split; [|exists 300]; now vm_compute. Qed.

Example scope_is_static : well_formed scopes = true /\
  halts (evaluate scopes []) (Observation [1] [] [1])%Z /\ halts (execute Wirth scopes []) (Observation [1] [] [1])%Z.
Proof. repeat split; exists 30; now vm_compute. Qed.

Example hanoi_is_stuck_without_input : well_formed hanoi = true /\
  is_stuck (execute Kuechlin hanoi []) InputExhausted (Observation [0; 0] [] [])%Z.
Proof. split; [|exists 3]; now vm_compute. Qed.

Example sevens_are_written_for_ever : well_formed sevens = true /\
  diverges (evaluate sevens []) /\ forall n, writes output (evaluate sevens []) (repeat 7%Z n).
Proof. split; [reflexivity|apply Witnesses.sevens_go_on]. Qed.
