(** Types rule out every fault but division by zero. *)
From Keller.fun Require Import Lists Semantics.

Lemma same_type a b : type_beq a b = true <-> a = b.
Proof. now destruct a, b. Qed.

Definition safe {A} (good : A -> Prop) (r : result A) :=
  match r with Gives a => good a | Fails why => why = DivisionByZero | OutOfFuel => True end.

Lemma safe_bind {A B} (middle : A -> Prop) (good : B -> Prop) r next :
  safe middle r -> (forall a, middle a -> safe good (next a)) -> safe good (bind r next).
Proof. destruct r; simpl; auto. Qed.

Lemma safe_operation d op v1 v2 t : In (type_of v1, t) (typings op) -> type_of v2 = type_of v1 ->
  safe (fun v => type_of v = t) (finished (apply_binary d op v1 v2)).
Proof.
  destruct op as [[]|[]| |], v1, v2 as [z2|]; simpl; try discriminate; try destruct (z2 =? 0)%Z; simpl; intuition congruence.
Qed.

Lemma pairwise_related {A B C} (fit : A -> B -> bool) (R : B -> C -> Prop) g :
  (forall a b, fit a b = true -> R b (g a)) -> forall xs ys, pairwise fit xs ys = true -> Forall2 R ys (map g xs).
Proof. intro H. induction xs; intros [|]; simpl; try easy. intros []%andb_prop. auto. Qed.

Section Typing.
  Variables (s : strategy) (d : division) (p : program) (types : signatures) (input : list value).
  Hypotheses (good : well_formed p = true) (typed : well_typed types p input = true).

  (** What a parameter of a type may stand for. *)
  Inductive fits : type -> binding -> Prop :=
  | value_fits v : fits (type_of v) (Value v)
  | delayed_fits xs gamma rho e t : declared p xs e = true -> has_type types gamma e t = true ->
      (forall x t, lookup gamma x = Some t -> exists b, lookup rho x = Some b /\ fits t b) -> fits t (Delayed e rho).

  Definition all_fit gamma rho := forall x t, lookup gamma x = Some t -> exists b, lookup rho x = Some b /\ fits t b.

  Definition sound (eval : environment -> expression -> result value) e := forall xs gamma rho t,
    declared p xs e = true -> has_type types gamma e t = true -> all_fit gamma rho ->
    safe (fun v => type_of v = t) (eval rho e).

  Lemma entering deeper f F bindings : (forall e, sound deeper e) -> defined p f = Some F ->
    Forall2 fits (fst (types f)) bindings ->
    safe (fun v => type_of v = snd (types f)) (deeper (combine (parameters F) bindings) (body F)).
  Proof.
    intros Sound D Fit. destruct (find_some _ _ D) as [I <-%Nat.eqb_eq], (andb_prop _ _ typed) as [T _].
    rewrite forallb_forall in T. eapply Sound; [eapply body_is_declared; eauto|now apply T|].
    intros x t. now apply lookup_related.
  Qed.

  Lemma one_level deeper : (forall e, sound deeper e) -> forall e, sound (eval_with s d p deeper) e.
  Proof.
    intros Below e. induction e as [c|x|op e1 IH|op e1 e2 IH1 IH2|e0 e1 e2 IH0 IH1 IH2|f es IH] using expression_induction;
      intros xs gamma rho t; cbn [declared has_type eval_with]; rewrite ?andb_true_iff, ?same_type; intros D T Fit.
    - exact T.
    - destruct (lookup gamma x) eqn:X; [apply same_type in T as ->|easy].
      destruct (Fit _ _ X) as (b & -> & []); [easy|eapply Below; eauto].
    - destruct T as [<- T]. eapply safe_bind; [eapply IH; eauto|]. now destruct op; intros [].
    - apply existsb_exists in T as ([operand result] & Op & T).
      destruct (type_beq result t) eqn:E; [apply same_type in E as ->|easy]. destruct D, (andb_prop _ _ T).
      eapply safe_bind; [eapply IH1; eauto|]. intros v1 <-.
      eapply safe_bind; [eapply IH2; eauto|]. intro v2. now apply safe_operation.
    - destruct D as [[]], T as [[]]. eapply safe_bind; [eapply IH0; eauto|].
      intros [|[]] ?; [easy|eapply IH1|eapply IH2]; eauto.
    - destruct (defined p f) as [F|] eqn:Body; [|easy]. apply andb_prop in D as [_ D]. destruct T as [<- T]. destruct s.
      + apply safe_bind with (fun vs => Forall2 fits (fst (types f)) (map Value vs)); [|intro; now apply entering].
        revert T. generalize (fst (types f)). induction es as [|e es Rest]; intros [|t ts] T; try easy; [constructor|].
        apply andb_prop in D as [], T as []. cbn [left_to_right].
        eapply safe_bind; [eapply IH; simpl; eauto|]. intros v <-.
        eapply safe_bind; [eapply Rest; eauto using in_cons|]. repeat constructor. assumption.
      + apply entering; auto. clear IH. revert T. generalize (fst (types f)).
        induction es as [|e es Rest]; intros [|t ts] T; try easy; [constructor|].
        apply andb_prop in D as [], T as []. constructor; eauto using delayed_fits.
  Qed.

  Lemma only_division_fails n why o : evaluate s d p input n = Stuck why o -> why = DivisionByZero.
  Proof.
    assert (Sound : forall e, sound (eval s d p n) e) by (induction n as [|n IH]; [easy|exact (one_level _ IH)]).
    destruct (andb_prop _ _ typed) as [_ T]. pose proof (fun f F b => entering _ f F b Sound) as Enter. clear - T Enter.
    unfold evaluate, with_values. destruct p as [|F rest]; [easy|].
    specialize (Enter (name F) F (map Value input)). destruct (eval _ _ _ _ _ _); try discriminate.
    intros [= -> _]. apply Enter; [unfold defined; simpl; now rewrite Nat.eqb_refl|].
    revert T. apply pairwise_related. intros v t <-%same_type. constructor.
  Qed.
End Typing.
