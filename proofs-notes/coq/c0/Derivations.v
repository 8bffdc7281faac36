(** The rules derive exactly what the evaluator computes. *)
From Keller.shared Require Import Agreement.
From Keller.c0 Require Import Semantics Rules.

Section Derivations.
  Variable d : division.

  Lemma expression_derived h e r : expression_rule d h e r <-> value d h e = r.
  Proof.
    split.
    - induction 1; simpl; repeat match goal with H : _ = _ |- _ => rewrite H; clear H end; auto.
    - intros <-. induction e; simpl.
      + destruct (h x) eqn:?; now constructor.
      + constructor.
      + destruct (value d h e); now constructor.
      + destruct (value d h e1), (value d h e2); eauto using expression_rule.
  Qed.

  Lemma condition_derived h b r : condition_rule d h b r <-> truth d h b = r.
  Proof.
    split.
    - destruct 1; simpl; repeat match goal with H : _ |- _ => apply expression_derived in H; rewrite H end; auto.
    - intros <-. destruct b as [e1 r e2]. simpl.
      destruct (value d h e1) eqn:E1, (value d h e2) eqn:E2; apply expression_derived in E1, E2;
        eauto using condition_rule.
  Qed.

  Definition derivable st s (r : ending state) :=
    match r with
    | Halted st' => statement_rule d st s (gives st')
    | Stuck f _ => statement_rule d st s (stuck f)
    | Running _ => True
    end.

  Ltac decide_condition :=
    match goal with |- context [truth d ?h ?b] =>
      let E := fresh in destruct (truth d h b) as [[]|] eqn:E; apply condition_derived in E
    end.

  Lemma evaluated_is_derived n :
    (forall s st, derivable st s (exec d n s st)) /\ (forall ss st, derivable st (Compound ss) (exec_all d n ss st)).
  Proof.
    apply statement_sequence_ind; simpl; auto.
    - intros. destruct (value _ _ e) eqn:E; apply expression_derived in E; now constructor.
    - intros b s IH st. specialize (IH st).
      decide_condition; [destruct (exec d n s st)|..]; simpl in *; eauto using statement_rule.
    - intros b s1 IH1 s2 IH2 st. specialize (IH1 st). specialize (IH2 st).
      decide_condition; [destruct (exec d n s1 st)|destruct (exec d n s2 st)|]; simpl in *; eauto using statement_rule.
    - intros b s IH. generalize n at 2. intro k. induction k as [|k IHk]; simpl; intro st; auto. specialize (IH st).
      decide_condition; [destruct (exec d n s st) as [st1| |]|..]; simpl in *; eauto using statement_rule.
      specialize (IHk st1). destruct (loop _ _ _ k st1); simpl in *; eauto using statement_rule.
    - intros. destruct (inp st) eqn:?; econstructor; eauto.
    - intros. destruct (store st x) eqn:?; now constructor.
    - constructor.
    - intros s IH ss IHs st. specialize (IH st).
      destruct (exec d n s st) as [st1| |]; simpl in *; eauto using statement_rule.
      specialize (IHs st1). destruct (exec_all d n ss st1); simpl in *; eauto using statement_rule.
  Qed.

  Definition ends_as (r : state + fault) (e : ending state) :=
    match r with gives st => e = Halted st | stuck f => exists st, e = Stuck f st end.

  (** The outermost loop has [rounds] of its own, so that the induction can count them down. *)
  Definition exec_rounds n rounds s := match s with While b s => loop d b (exec d n s) rounds | _ => exec d n s end.

  Lemma derived_with_rounds st s r : statement_rule d st s r ->
    exists least, forall n rounds, least <= n -> least <= rounds -> ends_as r (exec_rounds n rounds s st).
  Proof.
    assert (Same : forall n s, exec d n s = exec_rounds n n s) by now intros ? [].
    induction 1; try destruct IHstatement_rule as [k1 IH1];
      try destruct IHstatement_rule1 as [k1 IH1], IHstatement_rule2 as [k2 IH2].
    all: first [exists (S (k1 + k2)) | exists (S k1) | exists 1]; intros n [|rounds] N R; [lia|]; simpl.
    all: try match goal with H : _ |- _ => apply expression_derived in H || apply condition_derived in H end.
    all: try match goal with H : _ = _ |- _ => rewrite H end; eauto.
    all: try (specialize (IH1 n n ltac:(lia) ltac:(lia)); rewrite <- Same in IH1); auto.
    1, 2: rewrite IH1; apply (IH2 n rounds) || apply (IH2 n n); lia.
    all: destruct IH1 as [? ->]; simpl; eauto.
  Qed.

  Lemma derived_is_evaluated st ss r : statement_rule d st (Compound ss) r -> exists n, ends_as r (exec_all d n ss st).
  Proof. intros [n H]%derived_with_rounds. exists n. now apply (H n n). Qed.

  Lemma halts_by_the_rules p input o :
    halts (evaluate d p input) o <->
    exists st, statement_rule d (initial p input) (Compound (body p)) (gives st) /\ show p st = o.
  Proof.
    unfold halts, evaluate. split.
    - intros [n E]. pose proof (proj2 (evaluated_is_derived n) (body p) (initial p input)).
      destruct (exec_all _ _ _ _); inversion E. eauto.
    - intros (st & [n E]%derived_is_evaluated & <-). exists n. now rewrite E.
  Qed.

  Lemma stuck_by_the_rules p input f :
    (exists o, is_stuck (evaluate d p input) f o) <-> statement_rule d (initial p input) (Compound (body p)) (stuck f).
  Proof.
    unfold is_stuck, evaluate. split.
    - intros (o & n & E). pose proof (proj2 (evaluated_is_derived n) (body p) (initial p input)).
      destruct (exec_all _ _ _ _); inversion E. now subst.
    - intros (n & st & E)%derived_is_evaluated. exists (show p st), n. now rewrite E.
  Qed.
End Derivations.
