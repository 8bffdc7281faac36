(** A value by value is the value by name. *)
From Keller.fun Require Import Lists Rules Derivations.

Section Strategies.
  Variables (d : division) (p : program).

  (** The argument [b] gives, whenever it is used, the value that it had by value. *)
  Definition as_good a b :=
    match a, b with
    | Value v, Value v' => v = v'
    | Value v, Delayed e rho => rule ByName d p rho e (gives v)
    | Delayed _ _, _ => False
    end.

  Definition all_as_good rho rho' :=
    forall x a, lookup rho x = Some a -> exists b, lookup rho' x = Some b /\ as_good a b.

  Lemma same_value :
    (forall rho e r, rule ByValue d p rho e r -> forall v rho', r = gives v -> all_as_good rho rho' ->
       rule ByName d p rho' e (gives v)) /\
    (forall rho es r, in_turn ByValue d p rho es r -> forall vs rho', r = gives vs -> all_as_good rho rho' ->
       Forall2 as_good (map Value vs) (map (fun e => Delayed e rho') es)).
  Proof.
    apply rule_induction; intros; try discriminate.
    all: try match goal with H : gives _ = gives _ |- _ => injection H as <- end.
    all: try match goal with G : all_as_good _ _, X : lookup _ _ = _ |- _ =>
      destruct (G _ _ X) as ([] & ? & Good); simpl in Good end.
    all: subst; try solve [contradiction | simpl; constructor; simpl; eauto | eauto using rule].
    eapply fun_eval_call_by_name; eauto.
    match goal with IH : forall v rho', _ -> _ -> rule _ _ _ _ (body _) _ |- _ => apply IH end; auto.
    intros x a. apply lookup_related. auto.
  Qed.

  Theorem by_name_too input v : derivable ByValue d p input (gives v) -> derivable ByName d p input (gives v).
  Proof.
    pose proof (proj1 same_value) as Same.
    assert (Good : Forall2 as_good (map Value input) (map Value input)) by (induction input; now constructor).
    assert (All : forall xs, all_as_good (with_values xs input) (with_values xs input)).
    { intros xs x a. now apply lookup_related. }
    revert Same All. generalize all_as_good. unfold derivable. destruct p; eauto.
  Qed.
End Strategies.
