(** The code of places, expressions, addresses and conditions. LK may have grown by a call's first arguments. *)
From Keller.shared Require Import Placed.
From Keller.c1 Require Import Semantics Translation Layout.

Ltac instruction :=
  unfold step; match goal with H : fetch 1 _ ?m = _ |- context [fetch 1 _ ?m] => rewrite H end; cbn [resolve].
Ltac one_step := eapply leads_on; [instruction; reflexivity|].

Section Expressions.
  Context {d : division} {listing : list (instruction nat)} {where_is : address -> nat}.
  Context {tab r slots aim ρ} {σ h : list Z} (R : resolves tab r slots aim ρ) (Laid : prefix (lay σ aim slots) h).
  Notation stands := (placed resolve (fetch 1 listing) where_is).

  Lemma cell_at k s : nth_error slots k = Some s -> cell h (address_of k) = Some k /\ nth k h 0%Z = content σ aim s.
  Proof.
    intro K. assert (N : nth_error h k = Some (content σ aim s)).
    { destruct Laid as [rest ->]. now apply nth_error_longer, map_nth_error. }
    split; [|now apply nth_error_nth]. assert (k < length h) by (apply nth_error_Some; congruence).
    unfold cell, address_of. rewrite (proj2 (Z.ltb_lt _ _)), (proj2 (Z.leb_le _ _)) by lia. cbn [andb]. f_equal. lia.
  Qed.

  (** The instruction for a place finds the cell [k] of its location, directly or through a pointer's cell [j]. *)
  Lemma place_code w direct through m m' : is_place tab w = true -> stands m (access tab w direct through) m' ->
    exists l k, loc ρ w = Some l /\ nth_error slots k = Some (Holds l) /\ nth k h 0%Z = nth l σ 0%Z /\ m' = S m /\
      ((exists b o, fetch 1 listing m = Some (resolve where_is (direct b o)) /\
                    cell h (adr r b o) = Some k /\ adr r b o = address_of k) \/
       (exists j o, fetch 1 listing m = Some (resolve where_is (through o)) /\
                    pointee h r o = Some k /\ cell h (adr r Lokal o) = Some j /\ nth j h 0%Z = address_of k)).
  Proof.
    unfold is_place, access, loc. destruct w as [x|x], (tab _) as [[b o|o| |]|] eqn:E; try discriminate.
    all: intros _ P; take_apart; cbn [name_in] in *.
    - destruct (R _ _ E) as (l & k & -> & A & K), (cell_at _ _ K). exists l, k. repeat split; auto.
      left. exists b, o. now rewrite A.
    - destruct (R _ _ E) as (l & j & -> & A & J & K), (cell_at _ _ K), (cell_at _ _ J) as [C V].
      exists l, (aim x). repeat split; auto. right. exists j, o. unfold pointee. now rewrite A, C, V.
  Qed.

  Context {done seen : state -> configuration -> Prop} {n : nat} {st : state} {i w : list Z}.
  Hypothesis Seen : forall m s, seen st (At m s h r i w).
  Notation goes m s := (leads (step d listing) done seen n (At m s h r i w)).

  (** An expression's code pushes its value onto any stack, or is stuck for the same reason. *)
  Lemma expression_code result e : forall m m' s, declared tab e = true -> stands m (simpleexptrans tab e) m' ->
    match value d ρ σ e with inl z => goes m' (z :: s) result | inr f => result = Stuck f st end -> goes m s result.
  Proof.
    induction e as [x|z|e IH|e IH|o e1 IH1 e2 IH2]; simpl; intros m m' s D P K; take_apart; eauto.
    - apply orb_prop in D as [D|D].
      + unfold is_constant, loc, constant in *. destruct x as [x|]; [|easy]. cbn [name_in] in *.
        destruct (tab x) as [[]|] eqn:E; try discriminate.
        rewrite (R _ _ E) in K. take_apart. now one_step.
      + assert (P' : stands m (access tab x LOAD LOADI) m') by
        (destruct x as [x|]; auto; unfold is_place in D; simpl in D; now destruct (tab x) as [[]|]).
        destruct (place_code _ _ _ _ _ D P') as (l & k & L & _ & V & -> & [(b & o & F & C & _)|(j & o & F & C & _)]).
        all: rewrite L, <- V in K; eapply leads_on; [instruction; now rewrite C|exact K].
    - now one_step.
    - eapply IH; eauto. destruct (value d ρ σ e) as [z|]; auto.
      one_step. one_step. now replace (z * -1)%Z with (- z)%Z by lia.
    - eapply IH1; eauto. destruct (value d ρ σ e1) as [a|]; auto.
      eapply IH2; eauto. destruct (value d ρ σ e2) as [b|]; auto.
      destruct (calculate d o a b) eqn:E.
      + eapply leads_on; [instruction; now rewrite E|exact K].
      + subst result. apply leads_stuck; auto. instruction. now rewrite E.
  Qed.

  Lemma number_code e m m' next : is_number tab e = true -> stands m (argumenttrans tab e) m' ->
    (forall z, goes m' [z] (next z)) -> goes m [] (having st (number d ρ σ e) next).
  Proof.
    destruct e as [e|]; [|discriminate]. unfold argumenttrans. simpl. intros D P K.
    replace (is_address tab (Expression e)) with false in P.
    - eapply expression_code; eauto. destruct (value d ρ σ e); simpl; auto.
    - destruct e as [[x|]| | | |]; auto. revert D. unfold is_address, declared, is_constant, is_place. simpl.
      now destruct (tab x) as [[]|].
  Qed.

  (** An address's code pushes the cell of its location. *)
  Lemma address_code e m m' next : is_address tab e = true -> stands m (argumenttrans tab e) m' ->
    (forall l k, nth_error slots k = Some (Holds l) -> goes m' [address_of k] (next l)) ->
    goes m [] (having st (defined (target ρ e)) next).
  Proof.
    unfold argumenttrans. intro A. rewrite A. unfold is_address, addresstrans, target in *.
    destruct (addressed e) as [x|]; [|discriminate]. intros P K.
    destruct (place_code _ _ _ _ _ A P) as (l & k & -> & H & _ & -> & [(b & o & F & _ & V)|(j & o & F & _ & C & V)]).
    all: eapply leads_on; [instruction; now rewrite ?C, V|now apply K].
  Qed.

  (** A condition's code and the JMC after it go on if it holds, and else jump. *)
  Lemma condition_code b m m' e next : comparable tab b = true -> stands m (boolexptrans tab b) m' ->
    fetch 1 listing m' = Some (JMC e) -> goes (S m') [] (next true) -> goes e [] (next false) ->
    goes m [] (having st (truth d ρ σ b) next).
  Proof.
    destruct b as [e1 rel e2]. simpl. intros D P J Yes No. take_apart.
    eapply (expression_code _ e1); eauto. destruct (value d ρ σ e1) as [a|]; auto.
    eapply (expression_code _ e2); eauto. destruct (value d ρ σ e2) as [b|]; auto.
    one_step. destruct (holds rel a b); now one_step.
  Qed.
End Expressions.
