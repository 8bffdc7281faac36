(** A program that runs for ever, and writes as many sevens as one asks for. *)
From Keller.shared Require Import Agreement.
From Keller.c0 Require Import Semantics Examples.

Lemma sevens_loop d n : forall k st, store st 0 = Some 7%Z -> exists st',
  loop d (Comparison (Number 0) Equal (Number 0)) (exec d n (Printf 0)) k st = Running st' /\
  out st' = out st ++ repeat 7%Z k.
Proof.
  induction k as [|k IH]; intros st X.
  - exists st. simpl. now rewrite app_nil_r.
  - destruct (IH (print st 7) X) as (st' & E & O). exists st'. simpl in *. rewrite X, O, <- app_assoc. auto.
Qed.

Lemma sevens_go_on d : diverges (evaluate d sevens []) /\ forall n, writes output (evaluate d sevens []) (repeat 7%Z n).
Proof.
  split; intro n; [|exists n].
  all: destruct (sevens_loop d n n (set (initial sevens []) 0 7) eq_refl) as (st & E & O).
  all: unfold evaluate; simpl in *; rewrite E; simpl; rewrite ?O; auto.
Qed.
