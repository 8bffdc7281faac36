(** A state of the evaluator is one of the rules, up to the names of locations: the evaluator's
    location [i] is the rules' [i]th in the list [ls]. No name leads outside [ls], so no pointer dangles. *)
From Keller.c1 Require Import Semantics Rules.

Inductive alike (ls : list location) : option meaning -> option meaning -> Prop :=
| alike_none : alike ls None None
| alike_const z : alike ls (Some (const z)) (Some (const z))
| alike_var i l : nth_error ls i = Some l -> alike ls (Some (var i)) (Some (var l))
| alike_ptr i l : nth_error ls i = Some l -> alike ls (Some (ptr i)) (Some (ptr l)).

Definition renames ls (ρ' ρ : environment) := forall x, alike ls (ρ' x) (ρ x).

Record stored ls (values : list Z) (h : partial Z) : Prop := {
  no_two_alike : NoDup ls;
  as_many : length values = length ls;
  inside : forall i l, nth_error ls i = Some l -> h l = Some (nth i values 0%Z);
  outside : forall l, ~ In l ls -> h l = None }.

Record matches ls st ρ σ : Prop := {
  same_names : renames ls (env st) ρ;
  same_values : stored ls (store st) (heap σ);
  same_input : inp st = input_tape σ;
  same_output_tape : out st = output_tape σ }.

Lemma renames_bind ls ρ' ρ x m' m :
  renames ls ρ' ρ -> alike ls (Some m') (Some m) -> renames ls (bind ρ' x m') (bind ρ x m).
Proof. intros R A y. unfold bind. now destruct (y =? x). Qed.

Lemma renames_longer ls ls' ρ' ρ : prefix ls ls' -> renames ls ρ' ρ -> renames ls' ρ' ρ.
Proof. intros [more ->] R x. destruct (R x); constructor; now apply nth_error_longer. Qed.

Definition same_place (ls : list location) a b :=
  match a, b with Some i, Some l => nth_error ls i = Some l | None, None => True | _, _ => False end.

Lemma loc_renamed {ls ρ' ρ} w : renames ls ρ' ρ -> same_place ls (loc ρ' w) (loc ρ w).
Proof. intro R. unfold loc. destruct w as [x|x]; simpl; now destruct (R x). Qed.

Lemma target_renamed {ls ρ' ρ} a : renames ls ρ' ρ -> same_place ls (target ρ' a) (target ρ a).
Proof. intro R. unfold target. destruct (addressed a); [now apply loc_renamed|easy]. Qed.

Lemma index_bound {A} (ls : list A) i l : nth_error ls i = Some l -> i < length ls.
Proof. intro. apply nth_error_Some. congruence. Qed.

Lemma stored_put ls values h i l z :
  stored ls values h -> nth_error ls i = Some l -> stored ls (put values i z) (bind h l z).
Proof.
  intros [U L I O] N. split; auto; unfold bind.
  - now rewrite put_length.
  - intros j k J. rewrite nth_put by (rewrite L; eauto using index_bound).
    destruct (Nat.eqb_spec k l), (Nat.eqb_spec j i); auto; try congruence.
    enough (j = i) by easy. eapply NoDup_nth_error; eauto using index_bound. congruence.
  - intros k K. destruct (Nat.eqb_spec k l) as [->|]; auto. now apply nth_error_In in N.
Qed.

Lemma some_location_is_new ls values h : stored ls values h -> exists l, h l = None.
Proof.
  intros S. exists (1 + list_max ls). apply S. intro I.
  apply (proj1 (Forall_forall _ _) (proj1 (list_max_le ls _) (le_n _))) in I. lia.
Qed.

Lemma matches_variable ls st ρ σ x l z : matches ls st ρ σ -> heap σ l = None ->
  matches (ls ++ [l]) (new_variable st x z) (bind ρ x (var l)) (storing σ l z).
Proof.
  intros [R [U L I O] ? ?] New. assert (Fresh : ~ In l ls) by (intros [i N%I]%In_nth_error; congruence).
  split; auto; simpl.
  - apply renames_bind; [eauto using renames_longer|]. constructor. rewrite L. apply nth_error_middle.
  - split; unfold bind.
    + apply (NoDup_Add (Add_app l _ [])). now rewrite app_nil_r.
    + now rewrite !last_length, L.
    + intros i k N. pose proof (index_bound _ _ _ N) as B. rewrite last_length in B.
      assert (i < length ls \/ i = length ls) as [Old| ->] by lia.
      * rewrite nth_error_app1 in N by auto. rewrite app_nth1 by lia.
        destruct (Nat.eqb_spec k l) as [->|]; auto. now apply nth_error_In in N.
      * rewrite nth_error_middle in N. injection N as ->. now rewrite Nat.eqb_refl, <- L, nth_middle.
    + intros k K. rewrite in_app_iff in K. simpl in K. destruct (Nat.eqb_spec k l) as [->|]; [tauto|auto].
Qed.

Lemma matches_point ls st ρ σ x i l : matches ls st ρ σ -> nth_error ls i = Some l ->
  matches ls (point st x i) (bind ρ x (ptr l)) σ.
Proof. intros [] N. split; simpl; auto using renames_bind, alike_ptr. Qed.

Lemma matches_under ls st ρ σ ρ1' ρ1 : matches ls st ρ σ -> renames ls ρ1' ρ1 -> matches ls (under ρ1' st) ρ1 σ.
Proof. intros [] R. now split. Qed.

Lemma matches_back ls ls' st ρ σ last ρ3 σ3 : matches ls st ρ σ -> prefix ls ls' -> matches ls' last ρ3 σ3 ->
  matches ls (back_in st last) ρ (only σ σ3).
Proof.
  intros [R [U L I O] _ _] [more ->] [_ [_ L' I' _] ? ?]. rewrite app_length in L'. repeat split; auto; simpl.
  - rewrite firstn_length. lia.
  - intros i l N. rewrite (I _ _ N), nth_firstn by (rewrite L; eauto using index_bound). auto using nth_error_longer.
  - intros l N. now rewrite O.
Qed.

Lemma matches_constants ls st ρ σ ks :
  matches ls st ρ σ -> matches ls (under (with_constants ks (env st)) st) (with_constants ks ρ) σ.
Proof.
  intro M. apply (matches_under _ _ _ _ _ _ M). apply same_names in M. revert M. generalize (env st) ρ.
  induction ks as [|[] ks IH]; simpl; auto using renames_bind, alike_const.
Qed.

(** Whichever new locations the rules take for a declaration, they match the evaluator's … *)
Lemma matches_declare decl new ls st ρ σ ρ' σ' : matches ls st ρ σ -> declares decl new ρ σ ρ' σ' ->
  matches (ls ++ new) (declare decl st) ρ' σ' /\ length new = length (variables decl).
Proof.
  intros M%(matches_constants _ _ _ _ (constants decl)) D. unfold declare. revert ls M.
  generalize (under (with_constants (constants decl) (env st)) st).
  induction D as [|x xs l new ? ? ? ? New _ IH]; simpl; intros st' ls M; [now rewrite app_nil_r|].
  destruct (IH _ _ (matches_variable _ _ _ _ x _ _ M New)) as [M' ->]. now rewrite <- app_assoc in M'.
Qed.

(** … and there are always some. *)
Lemma can_declare decl ls st ρ σ : matches ls st ρ σ -> exists new ρ' σ', declares decl new ρ σ ρ' σ'.
Proof.
  intros M%(matches_constants _ _ _ _ (constants decl)). unfold declares. revert ls σ M.
  generalize (under (with_constants (constants decl) (env st)) st) (with_constants (constants decl) ρ).
  induction (variables decl) as [|x xs IH]; intros st' ρ' ls σ M; [eauto using no_variable|].
  destruct (some_location_is_new _ _ _ (same_values _ _ _ _ M)) as [l New].
  destruct (IH _ _ _ _ (matches_variable _ _ _ _ x _ 0 M New)) as (? & ? & ? & ?). eauto using one_variable.
Qed.

Lemma all_values ls values h : stored ls values h -> map h ls = map Some values.
Proof.
  intros [_ L I _]. revert values L I. induction ls as [|l ls IH]; intros [|z values] L I; try easy.
  simpl. f_equal; [now apply (I 0)|]. apply IH; auto. intro i. apply (I (S i)).
Qed.
