(** What the tables and the context conditions say about functions. *)
From Keller.c1 Require Import Table.

Lemma distinct_first xs ys : distinct (xs ++ ys) = true -> NoDup xs.
Proof.
  induction xs as [|x xs IH]; simpl; [constructor|]. intros [New Rest]%andb_prop. constructor; auto.
  intro X. rewrite (proj2 (existsb_exists _ _)) in New; [easy|]. exists x. auto using in_or_app, Nat.eqb_refl.
Qed.

Lemma functions_checked_nth p fs : forall i k F, functions_checked p fs i = true -> nth_error fs k = Some F ->
  NoDup (map name_of (parameters F)) /\ all_checked p (tab_of p F (i + k)) (body F) = true.
Proof.
  induction fs as [|G fs IH]; intros i [|k] F C N; try discriminate; simpl in *.
  all: apply andb_prop in C as [[D B]%andb_prop C].
  - injection N as ->. rewrite Nat.add_0_r. eauto using distinct_first.
  - rewrite Nat.add_succ_r. now apply (IH (S i)).
Qed.

Lemma found_by_name fs F : NoDup (map name fs) -> In F fs -> find (fun G => name G =? name F) fs = Some F.
Proof.
  induction fs as [|G fs IH]; simpl; [easy|]. intros [New U]%NoDup_cons_iff [->|I]; [now rewrite Nat.eqb_refl|].
  destruct (Nat.eqb_spec (name G) (name F)) as [E|]; auto. destruct New. rewrite E. now apply in_map.
Qed.

Lemma main_is_last p : well_formed p = true -> exists F,
  nth_error (functions p) (pred (length (functions p))) = Some F /\ name F = main /\ parameters F = [].
Proof.
  intros [[M _]%andb_prop _]%andb_prop. unfold ends_in_main in M. rewrite <- (rev_involutive (functions p)).
  destruct (rev (functions p)) as [|[f [|] decl ss] fs]; try discriminate. apply Nat.eqb_eq in M.
  exists (Void f [] decl ss). simpl. rewrite last_length. cbn [pred]. now rewrite nth_error_middle.
Qed.

Lemma named_uniquely p k F : well_formed p = true -> nth_error (functions p) k = Some F ->
  function_named p (name F) = Some F.
Proof. intros [[_ D%distinct_first]%andb_prop _]%andb_prop N. eapply found_by_name, nth_error_In; eauto. Qed.

(** [f/(proc,i)] is only in the table if the [i]th function is named [f]. *)
Definition numbers p (tab : table) :=
  forall f i, tab f = Some (Proc i) -> exists k F, i = S k /\ nth_error (functions p) k = Some F /\ name F = f.

Lemma numbers_bind p tab x e : numbers p tab -> (forall i, e <> Proc i) -> numbers p (bind tab x e).
Proof. intros N E f i. unfold bind. destruct (f =? x); auto. intros [= H]. now apply E in H. Qed.

Lemma numbers_update p decl b tab : numbers p tab -> numbers p (update decl b tab).
Proof.
  intro N. unfold update. assert (K : numbers p (enter_constants (constants decl) tab)).
  { revert tab N. induction (constants decl) as [|[] ks IH]; simpl; auto. intros. now apply IH, numbers_bind. }
  revert K. generalize (enter_constants (constants decl) tab) 1%Z.
  induction (variables decl) as [|x xs IH]; simpl; auto. intros. now apply IH, numbers_bind.
Qed.

Lemma numbers_parameters p qs : forall o tab, numbers p tab -> numbers p (enter_parameters qs o tab).
Proof. induction qs as [|[] qs IH]; simpl; auto; intros; now apply IH, numbers_bind. Qed.

Lemma numbers_functions p fs rest : forall before tab, functions p = before ++ fs ++ rest ->
  numbers p tab -> numbers p (enter_functions fs (S (length before)) tab).
Proof.
  induction fs as [|F fs IH]; simpl; auto. intros before tab E N.
  rewrite <- (last_length before F) at 1. apply IH; [now rewrite <- app_assoc|].
  intros f i. unfold bind. destruct (Nat.eqb_spec f (name F)); auto.
  intros [= <-]. exists (length before), F. now rewrite E, nth_error_middle.
Qed.

Lemma numbers_globals p : numbers p (update (globals p) Global empty).
Proof. now apply numbers_update. Qed.

Lemma numbers_tab_of p F i : numbers p (tab_of p F i).
Proof.
  assert (exists rest, functions p = firstn i (removelast (functions p)) ++ rest) as [rest E].
  { rewrite removelast_firstn_len, firstn_firstn. eexists. symmetry. apply firstn_skipn. }
  apply numbers_update, numbers_parameters, (numbers_functions p _ rest []), numbers_globals. exact E.
Qed.
