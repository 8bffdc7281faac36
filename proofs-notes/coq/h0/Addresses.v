(** Labels are unique, and every target is one of them or 0. *)
From Keller.shared Require Import Labels.
From Keller.h0 Require Import Translation.

Lemma expression_is_straight e : straight mentions (exptrans e).
Proof. induction e; simpl; auto with labels. Qed.
#[export] Hint Resolve expression_is_straight : labels.

Lemma condition_is_straight b : straight mentions (bexptrans b).
Proof. destruct b. simpl. auto with labels. Qed.

Lemma stores_are_straight n : straight mentions (stores n).
Proof. induction n; simpl; auto with labels. Qed.

Lemma reads_are_straight cells : straight mentions (map (fun i => Do (READ i)) cells).
Proof. auto with labels. Qed.
#[export] Hint Resolve condition_is_straight stores_are_straight reads_are_straight : labels.

Lemma lookup_finds ds f d : lookup ds f = Some d -> In d ds /\ name_of d = f.
Proof. induction ds as [|e ds IH]; simpl; [easy|]. destruct (same_name _ f); [intros [= <-]|]; tauto. Qed.

Lemma lookup_misses ds f : lookup ds f = None <-> ~ In f (map name_of ds).
Proof. induction ds as [|d ds IH]; simpl; [tauto|]. destruct (same_name _ f); [split; [easy|]|]; tauto. Qed.

Lemma rhs_labels ds r : forall a, owns a below (rhstrans ds r a).
Proof. induction r; intro a; simpl; unique_labels. Qed.

(** When names differ, the function in place [i] has the number [i]. *)
Lemma numbered (part : function -> nat -> code) ds : distinct ds = true -> forall i,
  flat_map (fun d => part d (number ds i (name_of d))) ds = each part ds i.
Proof.
  induction ds as [|d ds IH]; simpl; auto. destruct (lookup ds _) eqn:New; [easy|]. intros D i.
  destruct (same_name _ _); [|easy]. f_equal. rewrite <- IH, !flat_map_concat_map by auto. f_equal.
  apply map_ext_in. intros other Other. destruct (same_name _ _) as [E|]; auto.
  apply lookup_misses in New as []. rewrite E. now apply in_map.
Qed.

Lemma program_labels p : distinct (functions p) = true -> owns zero below (trans p).
Proof.
  intro D. unfold trans, funtrans, label. set (ds := functions p) in *.
  rewrite (numbered (fun d i => Label [i] :: rhstrans ds (rhs_of d) [i])) by auto.
  pose proof (rhs_labels ds).
  assert (owns zero (children 1 (1 + length ds)) (each (fun d i => Label [i] :: rhstrans ds (rhs_of d) [i]) ds 1)).
  { apply owns_each. intros. change [k] with (dot zero k). unique_labels. }
  unique_labels.
Qed.

Definition defined ds t := t = zero \/ exists d, In d ds /\ t = label ds (name_of d).

Lemma rhs_targets ds n r : checked ds n r = true -> forall a, jumps_within mentions (defined ds) (rhstrans ds r a).
Proof.
  induction r as [e|f es|[e1 rel e2] r1 IH1 r2 IH2]; cbn [checked rhstrans]; rewrite ?andb_true_iff; intros C a.
  - assert (defined ds zero) by now left. defined_targets.
  - destruct (lookup ds f) as [d|] eqn:L; [|easy]. apply lookup_finds in L as [? <-].
    assert (defined ds (label ds (name_of d))) by (right; eauto). defined_targets.
  - destruct C as [[_ C1] C2]. specialize (IH1 C1). specialize (IH2 C2). clear C1 C2.
    generalize (condition_is_straight (Comparison e1 rel e2)). generalize (bexptrans (Comparison e1 rel e2)).
    intros. defined_targets.
Qed.

Lemma well_formed_parts p : well_formed p = true ->
  distinct (functions p) = true /\ checked (functions p) (reads p) (main_call p) = true /\
  forall d, In d (functions p) -> checked (functions p) (arity d) (rhs_of d) = true.
Proof. unfold well_formed. rewrite !andb_true_iff, forallb_forall. tauto. Qed.

Lemma addresses p : well_formed p = true ->
  NoDup (labels (trans p)) /\ ~ In zero (labels (trans p)) /\
  incl (targets mentions (trans p)) (zero :: labels (trans p)).
Proof.
  intros (D & Main & Functions)%well_formed_parts. pose proof (program_labels p D) as Owns.
  split; [eapply owns_unique, Owns|split; [apply owns_not_zero, Owns|]].
  set (ds := functions p) in *.
  assert (Inside : forall d l, In d ds -> In l (labels (funtrans ds d)) -> In l (labels (trans p))).
  { intros d l In_ds (it & ? & ?)%in_flat_map. unfold trans. rewrite !labels_app, !in_app_iff. do 2 right.
    apply in_flat_map. exists it. split; auto. apply in_flat_map. eauto. }
  assert (Known : forall t, defined ds t -> In t (zero :: labels (trans p))).
  { intros t [->|(d & ? & ->)]; [now left|right]. apply (Inside d); simpl; auto. }
  apply aims_app; [apply aims_straight; auto with labels|apply aims_app].
  - eapply aims_within; [eapply rhs_targets, Main|]. intros t [L|]; auto.
    right. unfold trans. rewrite !labels_app, !in_app_iff. auto.
  - intros t (it & (d & In_ds & ?)%in_flat_map & ?)%in_flat_map.
    assert (T : In t (targets mentions (funtrans ds d))) by (apply in_flat_map; eauto).
    apply (rhs_targets _ _ _ (Functions d In_ds)) in T as [|]; auto. right. apply (Inside d); simpl; auto.
Qed.
