(** The evaluator and the inference rules say the same. *)
From Keller.shared Require Import Agreement.
From Keller.fun Require Import Lists Semantics Rules.

Scheme rule_minimal := Minimality for rule Sort Prop
with in_turn_minimal := Minimality for in_turn Sort Prop.
Combined Scheme rule_induction from rule_minimal, in_turn_minimal.

(** The result [r] is out of fuel, or is a fault of which the rules do not speak, or is among the [derived]. *)
Definition among {A} (derived : A + fault -> Prop) (r : result A) :=
  match r with
  | Gives a => derived (gives a)
  | Fails why => why = DivisionByZero -> derived (stuck why)
  | OutOfFuel => True
  end.

Lemma among_bind {A B} (premise : A + fault -> Prop) (conclusion : B + fault -> Prop) r next :
  among premise r -> (forall why, premise (stuck why) -> conclusion (stuck why)) ->
  (forall a, premise (gives a) -> among conclusion (next a)) -> among conclusion (bind r next).
Proof. destruct r; simpl; auto. Qed.

Lemma among_last {A} (premise conclusion : A + fault -> Prop) r :
  among premise r -> (forall r, premise r -> conclusion r) -> among conclusion r.
Proof. destruct r; simpl; auto. Qed.

Lemma dividing_by_zero d op v1 v2 : apply_binary d op v1 v2 = stuck DivisionByZero ->
  exists o z1, op = Arithmetic o /\ v1 = Int z1 /\ v2 = Int 0 /\ (o = Divide \/ o = Modulo).
Proof. destruct op as [[]|[]| |], v1, v2 as [[]|]; try discriminate; eauto 8. Qed.

Section Derivations.
  Variables (s : strategy) (d : division) (p : program).
  Local Hint Constructors rule in_turn : core.

  Lemma derives n : forall rho e, among (rule s d p rho e) (eval s d p n rho e).
  Proof.
    induction n as [|n Below]; [easy|]. intros rho e. cbn [eval].
    induction e as [c|x|op e1 IH|op e1 e2 IH1 IH2|e0 e1 e2 IH0 IH1 IH2|f es IH] using expression_induction; cbn [eval_with].
    - constructor.
    - destruct (lookup rho x) as [[]|] eqn:X; [simpl|eapply among_last|easy]; eauto.
    - eapply among_bind; eauto. intros v1 ?. destruct (apply_unary op v1) eqn:E; simpl; eauto.
      intros ->. now destruct op, v1.
    - eapply among_bind; eauto. intros v1 ?. eapply among_bind; eauto. intros v2 ?.
      destruct (apply_binary d op v1 v2) eqn:E; simpl; eauto.
      intros ->. apply dividing_by_zero in E as (o & z1 & -> & -> & -> & ?). eauto.
    - eapply among_bind; eauto. intros [|[]] ?; [easy|eapply among_last; [exact IH1|]|eapply among_last; [exact IH2|]]; auto.
    - destruct s.
      + apply among_bind with (in_turn ByValue d p rho es); auto.
        * induction es as [|e es Rest]; [constructor|]. cbn [left_to_right].
          eapply among_bind; [apply IH; now left|auto|]. intros.
          eapply among_bind; [apply Rest; auto using in_cons|eauto|simpl; auto].
        * intros vs ?. destruct (defined p f) eqn:F; [eapply among_last; eauto|easy].
      + destruct (defined p f) eqn:F; [eapply among_last; eauto|easy].
  Qed.

  (** It holds for all fuel from some amount on. *)
  Definition finally (P : nat -> Prop) := exists least, forall n, least <= n -> P n.

  Lemma finally_both P Q : finally P -> finally Q -> finally (fun n => P n /\ Q n).
  Proof. intros [a A] [b B]. exists (a + b). split; [apply A|apply B]; lia. Qed.

  Lemma computes :
    (forall rho e r, rule s d p rho e r -> finally (fun n => eval s d p (S n) rho e = finished r)) /\
    (forall rho es r, in_turn s d p rho es r ->
       finally (fun n => left_to_right (eval_with s d p (eval s d p n) rho) es = finished r)).
  Proof.
    apply rule_induction; intros.
    all: repeat match goal with A : finally _, B : finally _ |- _ => apply (finally_both _ _ A) in B; clear A end.
    (* A premise is needed with the same fuel, or in a call with one less. *)
    all: match goal with
      | A : finally _ |- _ =>
          destruct A as [least A]; exists (S least); intros [|n] L; [lia|];
          pose proof (A n ltac:(lia)) as Less; pose proof (A (S n) ltac:(lia)) as Same; clear A L;
          revert Less Same; generalize (S n); intros k Less Same;
          change (eval s d p (S k)) with (eval_with s d p (eval s d p k)) in *
      | _ => exists 0; intros n _
      end.
    all: cbn [eval eval_with left_to_right]; repeat match goal with H : _ /\ _ |- _ => destruct H end.
    all: try match goal with H : s = _ |- _ => rewrite H in * end.
    all: repeat match goal with H : ?x = _ |- context [?x] => rewrite H; cbn [bind finished] end; auto.
    match goal with H : _ \/ _ |- _ => now destruct H as [->| ->] end.
  Qed.

  Lemma evaluated input r : derivable s d p input r -> exists n, evaluate s d p input n = as_ending (finished r).
  Proof.
    pose proof (proj1 computes) as Computes. unfold derivable, evaluate. destruct p; [easy|].
    intros [n N]%Computes. exists (S n). now rewrite N.
  Qed.

  Lemma derived input n : exists r, evaluate s d p input n = as_ending r /\ among (derivable s d p input) r.
  Proof.
    pose proof (derives n) as Derives. unfold derivable, evaluate. eexists. split; [reflexivity|].
    destruct p; [easy|apply Derives].
  Qed.

  Theorem halts_by_the_rules input v : halts (evaluate s d p input) (Some v) <-> derivable s d p input (gives v).
  Proof.
    split; [|apply evaluated]. intros [n N]. destruct (derived input n) as ([] & E & ?); simpl in *; congruence.
  Qed.

  Theorem stuck_by_the_rules input why :
    (forall n why o, evaluate s d p input n = Stuck why o -> why = DivisionByZero) ->
    is_stuck (evaluate s d p input) why None <-> derivable s d p input (stuck why).
  Proof.
    intro Only. split; [|apply evaluated]. intros [n N]. pose proof (Only _ _ _ N).
    destruct (derived input n) as ([] & E & ?); rewrite E in N; inversion N; subst; auto.
  Qed.

  Theorem diverges_by_the_rules input :
    (forall n why o, evaluate s d p input n = Stuck why o -> why = DivisionByZero) ->
    diverges (evaluate s d p input) <-> ~ exists r, derivable s d p input r.
  Proof.
    intro Only. split.
    - intros D [r [n N]%evaluated]. specialize (D n). rewrite N in D. now destruct r.
    - intros Never n. destruct (derived input n) as ([] & E & ?); rewrite E; simpl in *; eauto 6.
  Qed.
End Derivations.
