(** The conversion gives a well-formed H0 program. *)
From Keller.shared Require Import Labels.
From Keller.c0 Require Import Table.
From Keller.h0 Require Import Addresses FromC0.

Notation c0_checked := c0.Syntax.checked.

(** * Names differ, for the same reason as labels do *)

Definition names (ds : list function) : list (item unit) := map (fun d => Label (name_of d)) ds.

Lemma names_app ds1 ds2 : names (ds1 ++ ds2) = names ds1 ++ names ds2.
Proof. apply map_app. Qed.

Lemma names_differ tab m :
  (forall s a b, owns a anywhere (names (sttrans tab m s a b))) /\
  (forall ss a j b, owns a (from j) (names (seqtrans tab m ss a j b))).
Proof. apply statement_sequence_ind; intros; simpl; rewrite ?names_app; unique_labels. Qed.

(** The two things that [equations] can do. *)
Lemma equations_cases tab m s ss j ds : equations tab m (Then s ss) j = Some ds ->
  (exists later, silent s = true /\ equations tab m ss (S j) = Some later /\ ds = sttrans tab m s [j] [S j] ++ later) \/
  (exists x, s = Printf x /\ ss = Done /\ ds = [Function [j] m (Result (Ident (index tab x)))]).
Proof.
  simpl. destruct (silent s).
  - destruct (equations tab m ss (S j)); intros [= <-]. eauto.
  - destruct s, ss; intros [= <-]. eauto.
Qed.

Lemma all_names_differ tab m ss : forall j ds, equations tab m ss j = Some ds -> owns zero (from j) (names ds).
Proof.
  pose proof (proj1 (names_differ tab m)) as Statement.
  induction ss as [|s ss IH]; [easy|]. intros j ds [(later & _ & E%IH & ->)|(x & _ & _ & ->)]%equations_cases; clear IH.
  all: simpl; rewrite ?names_app; change [j] with (dot zero j); unique_labels.
Qed.

Lemma distinct_names ds : NoDup (labels (names ds)) -> distinct ds = true.
Proof.
  replace (labels (names ds)) with (map name_of ds) by (induction ds; simpl; now f_equal).
  induction ds as [|d ds IH]; simpl; auto. intros [New U]%NoDup_cons_iff. apply lookup_misses in New as ->. auto.
Qed.

Lemma lookup_distinct ds d : distinct ds = true -> In d ds -> lookup ds (name_of d) = Some d.
Proof.
  induction ds as [|e ds IH]; simpl; [easy|]. destruct (lookup ds (name_of e)) eqn:New; [easy|].
  intros D [->|In_ds]; destruct (same_name _ _) as [E|]; auto; [easy|]. rewrite E, IH in New; easy.
Qed.

(** * Calls and variables *)

Section Checked.
  Variables (tab : nat -> entry) (m : nat) (ds : list function).
  Hypothesis in_range : forall x j, tab x = Var j -> 1 <= j <= m.
  Hypothesis differ : distinct ds = true.

  Definition callable b := exists r, In (Function b m r) ds.
  Definition fine d := checked ds (arity d) (rhs_of d) = true.

  Lemma variable_in_scope n j : 1 <= j <= n -> in_scope n (Ident j) = true.
  Proof. intro. apply andb_true_iff. now rewrite !Nat.leb_le. Qed.

  Lemma respelled_in_scope e : declared tab e = true -> in_scope m (respell tab e) = true.
  Proof.
    induction e; simpl; rewrite ?andb_true_iff; try tauto. unfold index.
    destruct (tab x) as [j|z|] eqn:X; [|destruct (z <? 0)%Z|]; eauto using variable_in_scope.
  Qed.

  Lemma call_checked n b argument : callable b -> (forall j, 1 <= j <= m -> in_scope n (argument j) = true) ->
    checked ds n (Call b (map argument (seq 1 m))) = true.
  Proof.
    intros [r B%lookup_distinct] A; auto. simpl in *. rewrite B, map_length, seq_length, Nat.eqb_refl, andb_true_r.
    apply forallb_forall. intros e (j & <- & ?%in_seq)%in_map_iff. apply A. lia.
  Qed.

  Lemma go_checked b : callable b -> checked ds m (go m b) = true.
  Proof. intro. apply call_checked; auto using variable_in_scope. Qed.

  Lemma branch_checked c yes no :
    comparable tab c = true -> callable yes -> callable no -> checked ds m (branch tab m c yes no) = true.
  Proof.
    destruct c. intros []%andb_prop ? ?. cbn [branch checked]. now rewrite !go_checked, !respelled_in_scope.
  Qed.

  Lemma statement_callable s a b : silent s = true -> incl (sttrans tab m s a b) ds -> callable a.
  Proof. destruct s; try easy; intros _ H; eexists; apply H; now left. Qed.

  Lemma entrance_callable ss a j b :
    all_silent ss = true -> incl (seqtrans tab m ss a j b) ds -> callable b -> callable (entrance ss a j b).
  Proof. destruct ss; simpl; auto. intros []%andb_prop []%incl_app_inv _. eauto using statement_callable. Qed.

  Ltac split_up :=
    repeat match goal with
      | H : _ && _ = true |- _ => apply andb_prop in H as []
      | H : incl (_ :: _) _ |- _ => apply incl_cons_inv in H as []
      | H : incl (_ ++ _) _ |- _ => apply incl_app_inv in H as []
      | |- Forall _ (_ :: _) => constructor
      | |- Forall _ (_ ++ _) => apply Forall_app; split
      end.

  Lemma statement_fine :
    (forall s a b, silent s = true -> c0_checked tab s = true -> incl (sttrans tab m s a b) ds -> callable b ->
       Forall fine (sttrans tab m s a b)) /\
    (forall ss a j b, all_silent ss = true -> all_checked tab ss = true -> incl (seqtrans tab m ss a j b) ds ->
       callable b -> Forall fine (seqtrans tab m ss a j b)).
  Proof.
    apply statement_sequence_ind; simpl; intros; split_up; unfold fine; cbn [arity rhs_of];
      eauto using go_checked, branch_checked, statement_callable, entrance_callable.
    - apply call_checked; auto. intros j J. destruct (j =? _); auto using respelled_in_scope, variable_in_scope.
    - apply H; auto. eexists. eassumption.
  Qed.

  Lemma equations_fine ss : forall j some, equations tab m ss j = Some some -> all_checked tab ss = true ->
    incl some ds -> callable [j] /\ Forall fine some.
  Proof.
    induction ss as [|s ss IH]; [easy|].
    intros j some [(later & Silent & E & ->)|(x & -> & -> & ->)]%equations_cases; simpl; intros; split_up.
    - destruct (IH _ _ E); auto. split; split_up; eauto using statement_callable. now apply statement_fine.
    - split; [eexists; eassumption|repeat constructor]. apply variable_in_scope.
      unfold is_variable, index in *. destruct (tab x) eqn:X; try easy. eauto.
  Qed.
End Checked.

Lemma numbers_in_range p x j : update p x = Var j -> 1 <= j <= length (variables p).
Proof. unfold update. destruct (constant _ x); [easy|]. intros ?%number_in_range. lia. Qed.

Lemma the_rest_is_checked tab ss : forall k, all_checked tab ss = true ->
  all_checked tab (snd (past_the_reads tab ss k)) = true.
Proof.
  induction ss as [|[] ss IH]; auto. intros k C. simpl. destruct (_ =? _); auto. apply IH. now apply andb_prop in C.
Qed.

Lemma converted_is_well_formed p q : c0.Syntax.well_formed p = true -> convert p = Some q -> well_formed q = true.
Proof.
  intros [_ C%(the_rest_is_checked _ _ 0)]%andb_prop. unfold convert. destruct (past_the_reads _ _ _) as [k ss].
  destruct (equations _ _ ss 1) as [ds|] eqn:E; intros [= <-].
  assert (D : distinct ds = true) by eapply distinct_names, owns_unique, all_names_differ, E.
  destruct (equations_fine _ _ ds (numbers_in_range p) D _ _ _ E C (incl_refl _)) as [First Fine].
  unfold well_formed, main_call. cbn [functions reads callee arguments]. rewrite D, call_checked; auto.
  - rewrite andb_true_r. now apply forallb_forall, Forall_forall.
  - intros j J. destruct (Nat.leb_spec j k); auto. apply variable_in_scope. lia.
Qed.
