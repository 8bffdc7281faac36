(** The rules derive exactly what the evaluator computes. *)
From Keller.shared Require Import Agreement.
From Keller.c0 Require Import Derivations.
From Keller.h0 Require Import Rules.

(** How the evaluator shows the result of a derivation. *)
Definition shown (v : Z + fault) rest :=
  match v with gives z => Halted (Observation rest [z]) | stuck f => Stuck f (Observation rest []) end.

Section Derivations.
  Variables (d : division) (ds : list function).

  Lemma values_derived rho es :
    match values d rho es with
    | gives zs => all_give d rho es zs
    | stuck f => exists before zs e later,
        es = before ++ e :: later /\ all_give d rho before zs /\ expression_rule d (variable rho) e (stuck f)
    end.
  Proof.
    induction es as [|e es IH]; simpl; [constructor|].
    destruct (value _ _ e) as [z|] eqn:E; apply expression_derived in E.
    - destruct (values d rho es); [now constructor|].
      destruct IH as (before & zs & bad & later & -> & ? & ?). exists (e :: before), (z :: zs), bad, later.
      repeat split; auto. now constructor.
    - exists [], [], e, es. repeat split; auto. constructor.
  Qed.

  Lemma values_evaluated rho es zs later : all_give d rho es zs ->
    values d rho (es ++ later) = match values d rho later with gives more => gives (zs ++ more) | r => r end.
  Proof.
    induction 1 as [|e z es zs E%expression_derived _ IH]; simpl; rewrite ?E, ?IH; now destruct (values d rho later).
  Qed.

  Lemma rhs_evaluated rho r v rest : rhs_rule d ds rho r v -> exists n, exec d ds n rho r rest = shown v rest.
  Proof.
    induction 1; try destruct IHrhs_rule as [n IH]; first [exists (S n) | exists 1]; simpl.
    all: try match goal with H : _ |- _ => apply expression_derived in H || apply condition_derived in H end.
    all: try match goal with H : lookup _ _ = _ |- _ => rewrite H end.
    2: rewrite <- (app_nil_r es). 2, 5: erewrite values_evaluated by eassumption; simpl; rewrite ?app_nil_r.
    all: repeat match goal with H : _ = _ |- _ => rewrite H end; auto.
  Qed.

  Lemma rhs_derived n rest : forall rho r,
    is_running (exec d ds n rho r rest) \/ exists v, rhs_rule d ds rho r v /\ exec d ds n rho r rest = shown v rest.
  Proof.
    induction n as [|n IH]; intros rho [e|f es|b r1 r2]; simpl; auto.
    - right. exists (value d (variable rho) e). split; auto. now apply h0_eval_result, expression_derived.
    - pose proof (values_derived rho es) as V. destruct (values d rho es) as [zs|reason].
      + destruct (lookup ds f) as [callee|] eqn:L; simpl; auto.
        destruct (IH zs (rhs_of callee)) as [|(v & ? & ?)]; eauto using rhs_rule.
      + destruct V as (? & ? & ? & ? & -> & ? & ?). right. exists (stuck reason). eauto using rhs_rule.
    - destruct (truth _ _ b) as [[]|reason] eqn:E; apply condition_derived in E.
      + destruct (IH rho r1) as [|(v & ? & ?)]; eauto using rhs_rule.
      + destruct (IH rho r2) as [|(v & ? & ?)]; eauto using rhs_rule.
      + right. exists (stuck reason). eauto using rhs_rule.
  Qed.

  Lemma main_evaluated rho input k r v : main_rule d ds rho input k r v ->
    exists n, main d ds n k rho r input = shown v (skipn k input).
  Proof. induction 1; simpl; auto using rhs_evaluated. now exists 0. Qed.

  Lemma main_derived n r k : forall rho input, is_running (main d ds n k rho r input) \/
    exists v, main_rule d ds rho input k r v /\ main d ds n k rho r input = shown v (skipn k input).
  Proof.
    induction k as [|k IH]; intros rho input; simpl.
    - destruct (rhs_derived n input rho r) as [|(v & ? & ?)]; eauto using main_rule.
    - destruct input as [|z input]; [right; exists (stuck InputExhausted); eauto using main_rule|].
      destruct (IH (rho ++ [z]) input) as [|(v & ? & ?)]; eauto using main_rule.
  Qed.
End Derivations.

Lemma halts_by_the_rules d p input o :
  halts (evaluate d p input) o <->
  exists z, program_rule d p input (gives z) /\ o = Observation (skipn (reads p) input) [z].
Proof.
  split.
  - intros [n E]. unfold evaluate in E.
    destruct (main_derived d (functions p) n (main_call p) (reads p) [] input) as [R|([z|] & ? & R)];
      rewrite E in R; inversion R. eauto.
  - intros (z & R & ->). exact (main_evaluated _ _ _ _ _ _ _ R).
Qed.

Lemma stuck_by_the_rules d p input f o :
  is_stuck (evaluate d p input) f o <-> program_rule d p input (stuck f) /\ o = Observation (skipn (reads p) input) [].
Proof.
  split.
  - intros [n E]. unfold evaluate in E.
    destruct (main_derived d (functions p) n (main_call p) (reads p) [] input) as [R|([z|] & ? & R)];
      rewrite E in R; inversion R. auto.
  - intros [R ->]. exact (main_evaluated _ _ _ _ _ _ _ R).
Qed.
