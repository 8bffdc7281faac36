(** The rules derive exactly what the evaluator computes. *)
From Keller.shared Require Import Agreement.
From Keller.pl0 Require Import Semantics Rules.

(** The reasons for which a rule is stuck, and those for which the evaluator is where there is no rule. *)
Definition by_a_rule f := f = DivisionByZero \/ f = InputExhausted.
Definition without_a_rule f := f = UnsetValue \/ f = WrongType.

Lemma derived_value rho st e r : expression_rule rho st e r -> value rho st e = r.
Proof. induction 1; simpl; repeat match goal with H : _ = _ |- _ => rewrite H; clear H end; auto. Qed.

Lemma derived_truth rho st c r : condition_rule rho st c r -> truth rho st c = r.
Proof. destruct 1; simpl; repeat match goal with H : _ |- _ => apply derived_value in H; rewrite H end; auto. Qed.

(** * From the evaluator to the rules *)

Definition justified {X} (rule : X + fault -> Prop) r :=
  match r with gives _ => rule r | stuck f => by_a_rule f /\ rule r \/ without_a_rule f end.

Definition result (r : ending state) (P : state + fault -> Prop) :=
  match r with Halted st => P (gives st) | Stuck f _ => P (stuck f) | Running _ => True end.

#[local] Hint Constructors expression_rule condition_rule statement_rule : core.
#[local] Hint Unfold by_a_rule without_a_rule : core.

Lemma value_derived rho st e : justified (expression_rule rho st e) (value rho st e).
Proof.
  induction e; simpl; auto.
  - destruct (look_up rho x) eqn:?; [|destruct (nth_error _ _) eqn:?|..]; simpl; eauto.
  - destruct (value rho st e); simpl in *; intuition auto.
  - destruct (value rho st e); simpl in *; intuition auto.
  - destruct (value rho st e1) as [z1|], (value rho st e2) as [z2|]; simpl in *; try solve [intuition eauto].
    generalize (pl0_eval_operation _ _ o _ _ _ _ IHe1 IHe2). unfold operate.
    destruct o; simpl; try destruct (z2 =? 0)%Z; simpl; auto.
Qed.

Lemma truth_derived rho st c : justified (condition_rule rho st c) (truth rho st c).
Proof.
  destruct c as [e|e1 r e2]; simpl.
  - generalize (value_derived rho st e). destruct (value rho st e); simpl; intuition auto.
  - generalize (value_derived rho st e1), (value_derived rho st e2).
    destruct (value rho st e1), (value rho st e2); simpl; intuition eauto.
Qed.

Definition derivable rho st s r := result r (justified (statement_rule rho st s)).

(** Splits on the first premise that the evaluator works out, and notes that it is derivable. *)
Ltac premise :=
  match goal with
  | |- context [given (value ?rho ?st ?e)] => generalize (value_derived rho st e); destruct (value rho st e)
  | |- context [given (truth ?rho ?st ?c)] => generalize (truth_derived rho st c); destruct (truth rho st c) as [[]|]
  | |- context [look_up ?rho ?x] => destruct (look_up rho x) eqn:?
  | |- context [declare ?b ?rho ?st] => destruct (declare b rho st) eqn:?
  | IH : forall _, _ |- result (after ?r _) _ =>
      eassert (D : derivable _ _ _ r) by apply IH; revert D; destruct r
  | IH : forall _, _ |- result ?r _ =>
      eassert (D : derivable _ _ _ r) by apply IH; revert D; destruct r
  end; let Premise := fresh "Premise" in try intro Premise; cbn [given after].

Lemma evaluated_is_derived n : forall rho s st, derivable rho st s (exec n rho s st).
Proof.
  induction n as [|n IH]; [easy|]. intros rho s. cbn [exec]. pattern s.
  apply statement_mut with (P0 := fun ss => forall st, derivable rho st (Compound ss) (perform_all (exec n) rho ss st)).
  all: clear s; intros; red; cbn [perform perform_all]; fold (perform (exec n)); fold (perform_all (exec n)).
  4: destruct (inp st) eqn:?.
  all: unfold assign, activate; repeat premise.
  all: cbn [derivable result justified store inp out] in *; intuition eauto.
Qed.

(** * From the rules to the evaluator, with enough fuel for the deepest premise *)

Definition ends_as (r : state + fault) (e : ending state) :=
  match r with gives st => e = Halted st | stuck f => exists st, e = Stuck f st end.

Lemma derived_is_evaluated rho st s r : statement_rule rho st s r ->
  exists least, forall n, least <= n -> ends_as r (perform (exec n) rho s st).
Proof.
  induction 1; try destruct IHstatement_rule as [n1 IH1];
    try destruct IHstatement_rule1 as [n1 IH1], IHstatement_rule2 as [n2 IH2].
  all: first [exists (S (n1 + n2)) | exists (S n1) | exists 0]; intros n N.
  all: cbn [perform perform_all]; fold (perform (exec n)); fold (perform_all (exec n)); unfold assign, activate.
  all: try match goal with H : _ |- _ => apply derived_value in H || apply derived_truth in H end.
  all: repeat match goal with H : _ = _ |- _ => rewrite H; clear H; cbn [given] end.
  all: repeat match goal with
    | |- context [after (exec ?n _ _ _)] => destruct n; [lia|cbn [exec]]
    | IH : forall n, _ -> ends_as (gives _) _ |- _ => rewrite IH by lia; clear IH; cbn [after]
    | IH : forall n, _ -> ends_as (stuck _) _ |- context [perform (exec ?n)] => destruct (IH n) as [? ->]; [lia|]
    | |- ends_as _ (exec ?n _ _ _) => destruct n; [lia|cbn [exec]]
    end.
  all: first [apply IH2; lia | apply IH1; lia | simpl; eauto].
Qed.

(** * Programs *)

Lemma halts_by_the_rules program input o :
  halts (evaluate program input) o <-> exists st, program_rule program input (gives st) /\ show program st = o.
Proof.
  unfold program_rule, halts, evaluate, activate. destruct (declare _ _ _) as [rho st]. split.
  - intros [n E]. pose proof (evaluated_is_derived n rho (body program) st).
    destruct (exec n _ _ _); inversion E. eauto.
  - intros (st' & [n H]%derived_is_evaluated & <-). exists (S n). simpl. now rewrite H.
Qed.

Lemma stuck_is_derived program input f o : is_stuck (evaluate program input) f o ->
  by_a_rule f /\ program_rule program input (stuck f) \/ without_a_rule f.
Proof.
  unfold program_rule, is_stuck, evaluate, activate. destruct (declare _ _ _) as [rho st].
  intros [n E]. pose proof (evaluated_is_derived n rho (body program) st).
  destruct (exec n _ _ _); inversion E. now subst.
Qed.

Lemma derived_is_stuck program input f :
  program_rule program input (stuck f) -> exists o, is_stuck (evaluate program input) f o.
Proof.
  unfold program_rule, is_stuck, evaluate, activate. destruct (declare _ _ _) as [rho st].
  intros [n H]%derived_is_evaluated. destruct (H n) as [st' E]; auto. exists (show program st'), (S n). simpl. now rewrite E.
Qed.
