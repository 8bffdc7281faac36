(** A recursion that never ends, and writes as many sevens as one asks for. *)
From Keller.shared Require Import Agreement.
From Keller.c1 Require Import Semantics Examples.

(** The body of [echo], where [p] points to a 7 and the output is [w]. *)
Definition echo d n w :=
  exec d sevens empty n (Compound (block [Printf (Pointee 2); Call 1 [Expression (Ident (Plain 2))]]))
    (State (bind empty 2 (ptr 0)) [7%Z] [] w).

Lemma echo_goes_on d n : forall w, exists st, echo d n w = Running st /\ out st = w ++ repeat 7%Z n.
Proof.
  induction n as [|n IH]; intro w; [rewrite app_nil_r; now eexists|].
  destruct (IH (w ++ [7%Z])) as (st & E & O). exists st. rewrite <- app_assoc in O. split; auto.
  cbn. change (exec d sevens empty n _ _) with (echo d n (w ++ [7%Z])). now rewrite E.
Qed.

Lemma sevens_so_far d n : exists o, evaluate d sevens [] (S (S n)) = Running o /\ output o = repeat 7%Z n.
Proof.
  destruct (echo_goes_on d n []) as (st & E & O). exists (show sevens st). split; auto.
  unfold evaluate. cbn. change (exec d sevens _ n _ _) with (echo d n []). now rewrite E.
Qed.

Lemma sevens_go_on d : diverges (evaluate d sevens []) /\ forall n, writes output (evaluate d sevens []) (repeat 7%Z n).
Proof.
  split.
  - intros [|[|n]]; try exact I. now destruct (sevens_so_far d n) as (o & -> & _).
  - intro n. exists (S (S n)). destruct (sevens_so_far d n) as (o & -> & <-). apply prefix_refl.
Qed.
