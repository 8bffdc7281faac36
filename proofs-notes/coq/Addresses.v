(** Tree addresses are unique, and every target is one of them. *)
Require Import Translation.

Lemma labels_app c1 c2 : labels (c1 ++ c2) = labels c1 ++ labels c2.
Proof. apply flat_map_app. Qed.
Lemma targets_app c1 c2 : targets (c1 ++ c2) = targets c1 ++ targets c2.
Proof. apply flat_map_app. Qed.

Lemma expression_is_straight tab e : labels (exptrans tab e) = [] /\ targets (exptrans tab e) = [].
Proof.
  induction e as [x|z|e [L T]|o e1 [L1 T1] e2 [L2 T2]]; simpl;
    rewrite ?labels_app, ?targets_app, ?L, ?T, ?L1, ?T1, ?L2, ?T2; auto.
  destruct (tab x); auto.
Qed.
Definition expression_labels tab e := proj1 (expression_is_straight tab e).
Definition expression_targets tab e := proj2 (expression_is_straight tab e).

Ltac flatten :=
  repeat match goal with b : condition |- _ => destruct b end;
  repeat progress (simpl; rewrite ?labels_app, ?targets_app, ?expression_labels, ?expression_targets).

Lemma targets_are_labels how tab :
  (forall s a t, In t (targets (sttrans how tab s a)) -> In t (labels (sttrans how tab s a))) /\
  (forall ss a i t, In t (targets (stseqtrans how tab ss a i)) -> In t (labels (stseqtrans how tab ss a i))).
Proof.
  apply statement_sequence_ind; intros until t; flatten;
    repeat (rewrite in_app_iff; simpl); intuition eauto 6.
Qed.

(** [l] starts with [a]. *)
Definition under (a l : address) := exists rest, l = a ++ rest.

Lemma under_itself a : under a a.
Proof. exists []. now rewrite app_nil_r. Qed.

(** So an address is under at most one child of [a], and is not [a]. *)
Lemma under_child a k l : under (dot a k) l -> under a l /\ length a < length l /\ nth (length a) l 0 = k.
Proof.
  intros [rest ->]. unfold dot. rewrite <- app_assoc. simpl. repeat split.
  - now exists (k :: rest).
  - rewrite app_length. simpl. lia.
  - apply nth_middle.
Qed.

Definition count l code := count_occ same_address (labels code) l.

Lemma one_label a l :
  let n := if same_address a l then 1 else 0 in n = 0 \/ n = 1 /\ under a l /\ length l = length a.
Proof. destruct (same_address a l) as [->|]; simpl; auto using under_itself. Qed.

Lemma count_cons a l ls :
  count_occ same_address (a :: ls) l = (if same_address a l then 1 else 0) + count_occ same_address ls l.
Proof. simpl. now destruct (same_address a l). Qed.

(** Splits on which part of the code holds the label; two parts at once contradict [under_child]. *)
Ltac cases l :=
  repeat first [rewrite count_occ_app | rewrite count_cons]; cbn [count_occ];
  repeat match goal with
    | |- context [if same_address ?a l then 1 else 0] =>
        generalize (one_label a l); generalize (if same_address a l then 1 else 0); cbn zeta; intros ? ?
    | IH : forall a l, count l (sttrans ?how ?tab ?s a) = 0 \/ _ |- context [sttrans ?how ?tab ?s ?a] =>
        specialize (IH a l); unfold count in IH
    end;
  repeat match goal with
    | H : _ \/ _ |- _ => destruct H
    | H : _ /\ _ |- _ => destruct H
    | H : under (dot _ _) _ |- _ => apply under_child in H
    end;
  first [left; lia | right; repeat split; first [assumption | lia] | exfalso; lia].

Lemma each_label_once how tab :
  (forall s a l, count l (sttrans how tab s a) = 0 \/ count l (sttrans how tab s a) = 1 /\ under a l) /\
  (forall ss a i l, count l (stseqtrans how tab ss a i) = 0 \/
                    count l (stseqtrans how tab ss a i) = 1 /\ under a l /\ i <= nth (length a) l 0).
Proof.
  apply statement_sequence_ind; intros.
  7: { simpl. destruct (H a 1 l); tauto. }
  8: { specialize (H0 a (S i) l). unfold count at 1 2. unfold count in H0. simpl. rewrite labels_app. cases l. }
  all: unfold count at 1 2; remember (count_occ same_address) as c eqn:E; flatten; subst c;
    destruct how; cbn [either]; cases l.
Qed.

Theorem addresses how p :
  NoDup (labels (trans how p)) /\ incl (targets (trans how p)) (labels (trans how p)).
Proof.
  split.
  - apply (NoDup_count_occ same_address). intro l.
    destruct (proj2 (each_label_once how (update p)) (body p) [1] 1 l); unfold count, trans in *; lia.
  - intro t. apply targets_are_labels.
Qed.
