(** The code of an expression pushes its value. C0 and H0 both use this. *)
From Keller.shared Require Import Placed.
From Keller.c0 Require Import Translation.

(** Computes a step of AM0 from the instruction that is known to stand there. *)
Ltac instruction :=
  unfold step; match goal with H : fetch 1 _ ?m = _ |- context [fetch 1 _ ?m] => rewrite H end; cbn [resolve].
Ltac one_step := eapply leads_on; [instruction; reflexivity|].

Lemma only_appends d listing c c' : step d listing c = Next c' -> prefix (out (data c)) (out (data c')).
Proof.
  destruct c. unfold step.
  repeat match goal with |- context [match ?x with _ => _ end] => destruct x end; intros [= <-]; simpl; auto.
Qed.

Section ExpressionCode.
  Context {A : Type}.
  Variables (d : division) (tab : nat -> entry) (listing : list (instruction nat)) (where_is : address -> nat).
  Variables (done seen : A -> configuration -> Prop) (values : nat -> option Z) (h : state) (a : A).
  Notation placed := (placed resolve (fetch 1 listing) where_is).
  Notation leads := (leads (step d listing) done seen).

  (** Each declared name has its value in its cell, or in the table. *)
  Definition in_cells :=
    forall x, match tab x with Var n => values x = store h n | Const z => values x = Some z | _ => True end.

  Hypothesis cells : in_cells.
  Hypothesis seen_anywhere : forall m k, seen a (At m k h).

  (** On any stack [k], the code pushes the value, or is stuck for the same reason. *)
  Lemma expression_code n r e : forall m m' k,
    declared tab e = true -> placed m (exptrans tab e) m' ->
    match value d values e with inl z => leads n (At m' (z :: k) h) r | inr f => r = Stuck f a end ->
    leads n (At m k h) r.
  Proof.
    induction e as [x|z|e IH|o e1 IH1 e2 IH2]; simpl; intros m m' k D P K; take_apart.
    - pose proof (cells x) as X. unfold cell in *.
      destruct (tab x) as [c|z|]; try discriminate; rewrite X in K.
      + destruct (store h c) eqn:E.
        * eapply leads_on; [instruction; now rewrite E|exact K].
        * subst r. apply leads_stuck; auto. instruction. now rewrite E.
      + now one_step.
    - now one_step.
    - eapply IH; eauto. destruct (value d values e) as [z|]; auto.
      one_step. one_step. now replace (z * -1)%Z with (- z)%Z by lia.
    - eapply IH1; eauto. destruct (value d values e1) as [z1|]; auto.
      eapply IH2; eauto. destruct (value d values e2) as [z2|]; auto.
      destruct (calculate d o z1 z2) eqn:E.
      + eapply leads_on; [instruction; now rewrite E|exact K].
      + subst r. apply leads_stuck; auto. instruction. now rewrite E.
  Qed.

  (** A condition's code and the JMC after it go on if it holds, and else jump. *)
  Lemma condition_code n r b m m' e :
    comparable tab b = true -> placed m (boolexptrans tab b) m' -> fetch 1 listing m' = Some (JMC e) ->
    match truth d values b with
    | inl true => leads (pred n) (At (S m') [] h) r
    | inl false => leads (pred n) (At e [] h) r
    | inr f => r = Stuck f a
    end ->
    leads n (At m [] h) r.
  Proof.
    destruct b as [e1 rel e2]. simpl. intros D P J K. take_apart.
    eapply (expression_code _ _ e1); eauto. destruct (value d values e1) as [z1|]; auto.
    eapply (expression_code _ _ e2); eauto. destruct (value d values e2) as [z2|]; auto.
    one_step. destruct (holds rel z1 z2); now (eapply leads_step; [instruction; reflexivity|]).
  Qed.
End ExpressionCode.
