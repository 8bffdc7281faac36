(** Tree addresses are unique, and every target is one of them. *)
From Keller.shared Require Import Labels.
From Keller.c0 Require Import Translation.

Lemma expression_is_straight tab e : straight mentions (exptrans tab e).
Proof. induction e; simpl; try destruct (tab x); auto with labels. Qed.
#[export] Hint Resolve expression_is_straight : labels.

Lemma condition_is_straight tab b : straight mentions (boolexptrans tab b).
Proof. destruct b. simpl. auto with labels. Qed.
#[export] Hint Resolve condition_is_straight : labels.

Lemma each_label_once how tab :
  (forall s a, owns a anywhere (sttrans how tab s a)) /\ (forall ss a i, owns a (from i) (stseqtrans how tab ss a i)).
Proof. apply statement_sequence_ind; intros; destruct how; simpl; unique_labels. Qed.

Lemma targets_are_labels how tab :
  (forall s a, jumps_within mentions (fun _ => False) (sttrans how tab s a)) /\
  (forall ss a i, jumps_within mentions (fun _ => False) (stseqtrans how tab ss a i)).
Proof. apply statement_sequence_ind; intros; simpl; auto; defined_targets. Qed.

Lemma addresses how p :
  NoDup (labels (trans how p)) /\ incl (targets mentions (trans how p)) (labels (trans how p)).
Proof.
  split.
  - eapply owns_unique, each_label_once.
  - intros t T. now apply targets_are_labels in T as [].
Qed.
