(** The conversion from C0 keeps the runs that halt. *)
From Keller.shared Require Import Agreement.
From Keller.c0 Require Import Table Semantics Derivations.
From Keller.h0 Require Import Rules Derivations FromC0 Converted.

Section Statements.
  Variables (d : division) (tab : nat -> entry) (m : nat) (ds : list function).
  Hypothesis in_range : forall x j, tab x = Var j -> 1 <= j <= m.
  Hypothesis numbers_differ : forall x y j, tab x = Var j -> tab y = Var j -> x = y.
  Hypothesis differ : distinct ds = true.

  (** The arguments x1 … xm, where xj has the value [X j]. *)
  Definition spread (X : nat -> Z) := map X (seq 1 m).

  (** The invariant: each name that has a value in C0 has that value in H0. *)
  Definition stands_for X st := forall x z, store st x = Some z ->
    match tab x with Var j => X j = z | Const k => k = z | Undeclared => False end.

  Definition with_value (X : nat -> Z) j z i := if i =? j then z else X i.

  Lemma stands_for_set X st x z :
    is_variable tab x = true -> stands_for X st -> stands_for (with_value X (index tab x) z) (set st x z).
  Proof.
    unfold is_variable, index, with_value. destruct (tab x) as [j| |] eqn:J; try easy. intros _ S y v. simpl.
    destruct (Nat.eqb_spec y x) as [->|N].
    - rewrite J, Nat.eqb_refl. congruence.
    - intros V%S. destruct (tab y) as [i| |] eqn:I; auto. destruct (Nat.eqb_spec i j) as [->|]; auto. destruct N. eauto.
  Qed.

  Lemma variable_spread X j : 1 <= j <= m -> variable (spread X) j = Some (X j).
  Proof.
    destruct j as [|k]; [lia|]. intro. apply map_nth_error.
    rewrite (nth_error_nth' _ 0), seq_nth by (rewrite ?seq_length; lia). reflexivity.
  Qed.

  Lemma same_value X st e z : stands_for X st ->
    expression_rule d (store st) e (gives z) -> expression_rule d (variable (spread X)) (respell tab e) (gives z).
  Proof.
    intro S. rewrite !expression_derived. revert z. induction e as [x|k|e IH|o e1 IH1 e2 IH2]; simpl; intro z; auto.
    - destruct (store st x) eqn:V; intros [= ->]. apply S in V. unfold index. destruct (tab x) as [j|k|] eqn:J; [..|easy].
      + cbn [value]. rewrite variable_spread, V; eauto.
      + subst. destruct (z <? 0)%Z; simpl; f_equal. lia.
    - destruct (value d (store st) e); [|easy]. now rewrite (IH _ eq_refl).
    - destruct (value d (store st) e1), (value d (store st) e2); try easy.
      now rewrite (IH1 _ eq_refl), (IH2 _ eq_refl).
  Qed.

  (** The call fa X has the result [z]. *)
  Definition yields a X z := exists r, In (Function a m r) ds /\ rhs_rule d ds (spread X) r (gives z).

  Lemma call_yields rho b argument X z :
    (forall j, 1 <= j <= m -> expression_rule d (variable rho) (argument j) (gives (X j))) ->
    yields b X z -> rhs_rule d ds rho (Call b (map argument (seq 1 m))) (gives z).
  Proof.
    intros A (r & B%lookup_distinct & R); auto. apply h0_eval_call with (spread X) (Function b m r); auto.
    assert (Each : forall j, In j (seq 1 m) -> 1 <= j <= m) by (intros j ?%in_seq; lia).
    unfold spread. clear R. induction (seq 1 m); constructor; simpl in *; auto. apply IHl. auto.
  Qed.

  Lemma go_yields b X z : yields b X z -> rhs_rule d ds (spread X) (go m b) (gives z).
  Proof. apply call_yields. constructor. now apply variable_spread. Qed.

  Lemma branch_yields X st c v a yes no z :
    stands_for X st -> condition_rule d (store st) c (gives v) -> In (Function a m (branch tab m c yes no)) ds ->
    yields (if v then yes else no) X z -> yields a X z.
  Proof.
    intros S C F Y%go_yields. eexists. split; [exact F|]. inversion C as [e1 r e2 z1 z2 E1 E2| |]; subst.
    pose proof (c0_eval_comparison _ _ _ r _ _ _ (same_value _ _ _ _ S E1) (same_value _ _ _ _ S E2)).
    destruct (holds r z1 z2); [apply h0_eval_if_true|apply h0_eval_if_false]; assumption.
  Qed.

  (** From any X that stands for [st], fa X comes to some fb X′ that stands for [st']. *)
  Definition comes_to a st b st' := inp st' = inp st /\ out st' = out st /\
    forall X, stands_for X st -> exists X', stands_for X' st' /\ forall z, yields b X' z -> yields a X z.

  Lemma comes_at_once a b st : (forall X z, stands_for X st -> yields b X z -> yields a X z) -> comes_to a st b st.
  Proof. repeat split. eauto. Qed.

  Lemma comes_trans a b c st st1 st2 : comes_to a st b st1 -> comes_to b st1 c st2 -> comes_to a st c st2.
  Proof.
    intros (? & ? & First) (? & ? & Second). repeat split; try congruence.
    intros X (X1 & (X2 & ? & ?)%Second & ?)%First. eauto.
  Qed.

  Lemma branch_comes st c v a yes no :
    condition_rule d (store st) c (gives v) -> In (Function a m (branch tab m c yes no)) ds ->
    comes_to a st (if v then yes else no) st.
  Proof. intros. apply comes_at_once. eauto using branch_yields. Qed.

  Ltac split_up :=
    repeat match goal with
      | H : _ && _ = true |- _ => apply andb_prop in H as []
      | H : incl (_ :: _) _ |- _ => apply incl_cons_inv in H as []
      | H : incl (_ ++ _) _ |- _ => apply incl_app_inv in H as []
      end.

  Ltac take_branch st c :=
    let E := fresh in
    destruct (truth d (store st) c) as [[]|] eqn:E; [..|discriminate]; apply condition_derived in E;
    (eapply comes_trans; [eapply branch_comes; eassumption|cbv iota]).

  Lemma statement_comes n :
    (forall s a b st st', silent s = true -> c0_checked tab s = true -> incl (sttrans tab m s a b) ds ->
       c0.Semantics.exec d n s st = Halted st' -> comes_to a st b st') /\
    (forall ss a j b st st', all_silent ss = true -> all_checked tab ss = true -> incl (seqtrans tab m ss a j b) ds ->
       exec_all d n ss st = Halted st' -> comes_to (entrance ss a j b) st b st').
  Proof.
    assert (Stay : forall b st st', Halted st = Halted st' -> comes_to b st b st').
    { intros b st st' [= <-]. now apply comes_at_once. }
    apply statement_sequence_ind; simpl; try easy.
    - intros x e a b st st' _ C F E. split_up. destruct (value _ _ e) as [v|] eqn:V; inversion E.
      apply expression_derived in V. repeat split. intros X S. eexists. split; [apply stands_for_set; eassumption|].
      intros z Y. eexists. split; [eassumption|]. revert Y. apply call_yields. intros j J. unfold with_value.
      destruct (j =? _); [eauto using same_value|constructor; now apply variable_spread].
    - intros c s IH a b st st' Q C F E. split_up. take_branch st c; auto.
    - intros c s1 IH1 s2 IH2 a b st st' Q C F E. split_up. take_branch st c; auto.
    - (* The body's b is the loop's own address. *)
      intros c s IH a b st st' Q C F. split_up. generalize n at 2. intro k. revert st.
      induction k as [|k IHk]; simpl; intros st E; [easy|]. take_branch st c; auto.
      apply after_halted in E as (st1 & ? & ?). apply comes_trans with a st1; auto.
    - intros ss IH a b st st' Q C F E. split_up. eapply comes_trans; [|eapply IH; eassumption].
      apply comes_at_once. intros X z _ Y%go_yields. eexists. eauto.
    - auto.
    - intros s IH ss IHs a j b st st' Q C F (st1 & ? & ?)%after_halted. split_up.
      eapply comes_trans; [eapply IH|eapply IHs]; eassumption.
  Qed.

  (** f1 comes to f(n+1), whose result is what C0 prints. *)
  Lemma equations_yield n st' ss : forall j some st X,
    equations tab m ss j = Some some -> all_checked tab ss = true -> incl some ds ->
    exec_all d n ss st = Halted st' -> stands_for X st ->
    exists z, yields [j] X z /\ inp st' = inp st /\ out st' = out st ++ [z].
  Proof.
    induction ss as [|s ss IH]; [easy|].
    intros j some st X [(later & Q & Later & ->)|(x & -> & -> & ->)]%equations_cases C F;
      intros (st1 & E & Rest)%after_halted S; simpl in *; split_up.
    - eapply statement_comes in E as (<- & <- & Comes); [|eassumption..]. destruct (Comes X S) as (X1 & S1 & Y).
      edestruct IH as (z & ? & ?); eauto.
    - destruct (store st x) as [z|] eqn:V; inversion E; inversion Rest; subst. exists z. repeat split.
      eexists. split; [eassumption|]. constructor.
      replace (Ident (index tab x)) with (respell tab (Ident x))
        by (unfold is_variable in *; simpl; now destruct (tab x)).
      eapply same_value; eauto using c0_eval_operand_name.
  Qed.

  (** The values that have been read, and 0 for the other variables. *)
  Definition padded rho j := match variable rho j with Some z => z | None => 0%Z end.

  Lemma padded_last rho z j : padded (rho ++ [z]) j = with_value (padded rho) (S (length rho)) z j.
  Proof.
    unfold with_value, padded. destruct j as [|k]; auto. simpl. destruct (Nat.eqb_spec k (length rho)) as [->|].
    - now rewrite nth_error_app2, Nat.sub_diag.
    - destruct (Nat.lt_ge_cases k (length rho)); [now rewrite nth_error_app1|].
      rewrite !(proj2 (nth_error_None _ _)); rewrite ?app_length; simpl; auto; lia.
  Qed.

  Definition first_call k := Call [1] (map (fun j => if j <=? k then Ident j else Number 0) (seq 1 m)).

  Lemma first_call_yields rho z : yields [1] (padded rho) z -> rhs_rule d ds rho (first_call (length rho)) (gives z).
  Proof.
    apply call_yields. intros [|k] J; [lia|]. apply expression_derived. unfold padded.
    pose proof (nth_error_None rho k) as N. destruct (Nat.leb_spec (S k) (length rho)); simpl.
    - destruct (nth_error rho k); auto. destruct N as [N _]. specialize (N eq_refl). lia.
    - now rewrite (proj2 N) by lia.
  Qed.

  Lemma program_yields n st' k rest ss : forall rho st,
    past_the_reads tab ss (length rho) = (k, rest) -> equations tab m rest 1 = Some ds -> all_checked tab ss = true ->
    exec_all d n ss st = Halted st' -> stands_for (padded rho) st ->
    exists z more, k = length rho + more /\ main_rule d ds rho (inp st) more (first_call k) (gives z) /\
                   inp st' = skipn more (inp st) /\ out st' = out st ++ [z].
  Proof.
    induction ss as [|s ss IH]; intros rho st P Eq C E X; [now inversion P; subst|].
    assert (Cases : (length rho, Then s ss) = (k, rest) \/
      exists x, s = Scanf x /\ index tab x = S (length rho) /\ past_the_reads tab ss (S (length rho)) = (k, rest)).
    { destruct s; auto. simpl in P. destruct (Nat.eqb_spec (index tab x) (S (length rho))); eauto. }
    destruct Cases as [[= <- <-]|(x & -> & J & Later)].
    - edestruct equations_yield as (z & Y & ?); eauto using incl_refl.
      exists z, 0. auto using just_print, first_call_yields.
    - simpl in C, E. split_up. destruct (inp st) as [|v input] eqn:I; [easy|].
      edestruct (IH (rho ++ [v]) (set (consume st) x v)) as (z & more & K & R); eauto.
      + now rewrite app_length, Nat.add_1_r.
      + intros y w V. eapply stands_for_set with (st := consume st) in V; [|eassumption..].
        rewrite J in V. destruct (tab y); auto. now rewrite padded_last.
      + rewrite app_length in K. simpl in K, R. rewrite I in R. destruct R as [R ?].
        exists z, (S more). split; [lia|]. auto using h0_eval_read.
  Qed.
End Statements.

(** What H0 can show of a run of C0. *)
Definition tapes o := Observation (c0.Semantics.unread o) (c0.Semantics.output o).

Lemma conversion_halts d p q input o : c0.Syntax.well_formed p = true -> convert p = Some q ->
  halts (c0.Semantics.evaluate d p input) o -> halts (evaluate d q input) (tapes o).
Proof.
  intros Good Q [n E]. pose proof (converted_is_well_formed p q Good Q) as (D & _)%Addresses.well_formed_parts.
  apply andb_prop in Good as [_ C]. unfold convert in Q. destruct (past_the_reads _ _ _) as [k rest] eqn:P.
  destruct (equations _ _ rest 1) as [ds|] eqn:Eq; inversion Q; subst q.
  unfold c0.Semantics.evaluate in E. destruct (exec_all _ _ _ _) as [st'| |] eqn:Run; inversion E.
  destruct (program_yields d _ _ ds (numbers_in_range p) (cells_differ p) D _ _ _ _ _ [] _ P Eq C Run)
    as (z & more & -> & R & I & O).
  - intros x z V. simpl in V. unfold update. now rewrite V.
  - apply halts_by_the_rules. exists z. split; [exact R|]. unfold tapes. simpl. now rewrite I, O.
Qed.

(** The order of the declarations changes only the order in which the variables are shown. *)
Lemma redeclared_halts d p order q input o :
  c0.Syntax.well_formed (redeclare p order) = true -> convert (redeclare p order) = Some q ->
  halts (c0.Semantics.evaluate d p input) o -> halts (evaluate d q input) (tapes o).
Proof.
  intros Good Q (st & R & <-)%c0.Derivations.halts_by_the_rules.
  apply (conversion_halts d _ q input (show (redeclare p order) st) Good Q), c0.Derivations.halts_by_the_rules. eauto.
Qed.
