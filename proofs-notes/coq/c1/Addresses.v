(** Tree addresses are unique, and every target is one of them. *)
From Keller.shared Require Import Labels.
From Keller.c1 Require Import Translation Functions.

Lemma access_is_straight tab w direct through :
  (forall b o, mentions (direct b o) = []) -> (forall o, mentions (through o) = []) ->
  straight mentions (access tab w direct through).
Proof. intros. unfold access. destruct w, (tab _) as [[]|]; auto with labels. Qed.
#[local] Hint Resolve access_is_straight : labels.

Lemma expression_is_straight tab e : straight mentions (simpleexptrans tab e).
Proof.
  induction e as [w| | | |]; simpl; auto with labels. destruct w; [destruct (tab _) as [[]|]|]; auto with labels.
Qed.
#[local] Hint Resolve expression_is_straight : labels.

Lemma condition_is_straight tab b : straight mentions (boolexptrans tab b).
Proof. destruct b. simpl. auto with labels. Qed.

Lemma argument_is_straight tab e : straight mentions (argumenttrans tab e).
Proof.
  unfold argumenttrans, addresstrans.
  destruct (is_address tab e); [destruct (addressed e)|destruct e]; auto with labels.
Qed.
#[local] Hint Resolve condition_is_straight argument_is_straight : labels.

Lemma assignment_is_straight tab w e a : straight mentions (sttrans tab (Assignment w e) a).
Proof. simpl. destruct w; [destruct (tab _) as [[]|]|]; auto with labels. Qed.

Lemma each_label_once tab :
  (forall s a, owns a anywhere (sttrans tab s a)) /\ (forall ss a i, owns a (from i) (stseqtrans tab ss a i)).
Proof.
  apply statement_sequence_ind; intros.
  1: now eapply owns_weaken; [eapply owns_straight, assignment_is_straight|].
  all: simpl; try destruct (tab f) as [[]|]; unique_labels.
Qed.

Definition is_entry (tab : table) t := exists f i, tab f = Some (Proc i) /\ t = [i].

Lemma targets_are_labels tab :
  (forall s a, jumps_within mentions (is_entry tab) (sttrans tab s a)) /\
  (forall ss a i, jumps_within mentions (is_entry tab) (stseqtrans tab ss a i)).
Proof.
  apply statement_sequence_ind; intros.
  1: intro t; now rewrite (proj2 (assignment_is_straight _ _ _ _)).
  all: simpl; auto; try destruct (tab f) as [[]|] eqn:E; defined_targets.
  right. red. eauto.
Qed.

Lemma program_owns p : owns zero below (trans p).
Proof.
  repeat apply owns_do. eapply owns_weaken; [apply owns_each|regions].
  intros F k _. unfold functrans. change [k] with (dot zero k).
  pose proof (proj2 (each_label_once (tab_of p F k)) (body F) (dot zero k) 1). unique_labels.
Qed.

Lemma function_has_a_label p k F : nth_error (functions p) k = Some F -> In [S k] (labels (trans p)).
Proof. intro N. eapply (labels_each _ _ _ 1 k F N). now left. Qed.

Lemma addresses p : well_formed p = true ->
  NoDup (zero :: labels (trans p)) /\ incl (targets mentions (trans p)) (zero :: labels (trans p)).
Proof.
  intro Good. split; [constructor; [apply owns_not_zero|eapply owns_unique]; apply program_owns|].
  intros t [<-|[<-|T]]; [right|now left|right].
  - destruct (main_is_last p Good) as (F & N & _). pose proof (function_has_a_label _ _ _ N).
    now destruct (functions p).
  - apply (jumps_within_each mentions (fun t => In t (labels (trans p)))) in T; [now destruct T|].
    intros F k _ u U. simpl in U. rewrite targets_app, app_nil_r in U.
    apply targets_are_labels in U as [U|(f & i & E & ->)].
    + left. right. simpl. fold (@labels (instruction address)). rewrite labels_app. auto using in_or_app.
    + apply numbers_tab_of in E as (j & G & -> & N & _). eauto using function_has_a_label.
Qed.
