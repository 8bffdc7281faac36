(** What is proved about C0 → AM0: for both address schemes [how], both roundings [d], and every input.

    [evaluate d p input n] runs the program directly, and gives up if a loop takes [n] rounds.
    [execute how d p input n] translates and linearises it, and lets AM0 take up to [n] steps.
    Each gives [Halted o], [Stuck reason o] or [Running o], where the observation [o] holds the
    variables, the unread input and the output. shared/Agreement.v defines [halts], [is_stuck], [diverges]
    and [writes] from that, in a line each. The model is in Expressions.v, Syntax.v, State.v, Rules.v,
    Semantics.v, AM0.v and Translation.v. *)
From Keller.shared Require Import Agreement.
From Keller.c0 Require Import Rules Translation Examples.
From Keller.c0 Require Addresses Derivations Correctness Witnesses.

(** 1. The evaluator halts, or is stuck, exactly when the spec's inference rules say so. *)
Theorem halts_by_the_rules : forall d p input o,
  halts (evaluate d p input) o <->
  exists st, statement_rule d (initial p input) (Compound (body p)) (gives st) /\ show p st = o.
Proof. exact Derivations.halts_by_the_rules. Qed.

Theorem is_stuck_by_the_rules : forall d p input reason,
  (exists o, is_stuck (evaluate d p input) reason o) <->
  statement_rule d (initial p input) (Compound (body p)) (stuck reason).
Proof. exact Derivations.stuck_by_the_rules. Qed.

(** 2. The tree addresses are unique, and every jump target is defined. *)
Theorem addresses_are_unique_and_defined : forall how p,
  NoDup (labels (trans how p)) /\ incl (targets mentions (trans how p)) (labels (trans how p)).
Proof. exact Addresses.addresses. Qed.

(** 3. A program halts exactly when its code does, with the same observation … *)
Theorem halts_alike : forall how d p input, well_formed p = true ->
  forall o, halts (evaluate d p input) o <-> halts (execute how d p input) o.
Proof. intros. now eapply same_halting, Correctness.agreement. Qed.

(** … and then the stack is empty. *)
Theorem halts_with_an_empty_stack : forall how d p input, well_formed p = true ->
  forall n c, machine how d p input n = Halted c -> dk c = [].
Proof. exact Correctness.stack_is_empty. Qed.

(** 4. It is stuck exactly when its code is, for the same reason and with the same observation. *)
Theorem is_stuck_alike : forall how d p input, well_formed p = true ->
  forall reason o, is_stuck (evaluate d p input) reason o <-> is_stuck (execute how d p input) reason o.
Proof. intros. now eapply same_faults, Correctness.agreement. Qed.

(** 5. It diverges exactly when its code does. *)
Theorem diverges_alike : forall how d p input, well_formed p = true ->
  diverges (evaluate d p input) <-> diverges (execute how d p input).
Proof. intros. now eapply same_divergence, Correctness.agreement. Qed.

(** 6. What one side writes sooner or later, the other does too, even in an endless run. *)
Theorem writes_alike : forall how d p input, well_formed p = true ->
  forall values, writes output (evaluate d p input) values <-> writes output (execute how d p input) values.
Proof. intros. now apply same_output, Correctness.agreement. Qed.

(** No theorem is empty. The first two programs are those of examples/. *)
Example gcd_halts : well_formed gcd = true /\
  halts (execute Vogler Truncate gcd [-12; 18]%Z) (Observation [Some 6; Some 0; Some 0] [] [6])%Z.
Proof. split; [|exists 100]; reflexivity. Qed.

Example factorial_is_stuck_without_input : well_formed factorial = true /\
  is_stuck (evaluate Truncate factorial []) InputExhausted (Observation [None; None] [] []).
Proof. split; [|exists 0]; reflexivity. Qed.

Example sevens_are_written_for_ever : well_formed sevens = true /\
  diverges (evaluate Truncate sevens []) /\ forall n, writes output (evaluate Truncate sevens []) (repeat 7%Z n).
Proof. split; [reflexivity|apply Witnesses.sevens_go_on]. Qed.
