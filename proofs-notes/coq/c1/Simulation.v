(** The machine follows the evaluator, wherever a statement's code stands in a listing. *)
From Keller.shared Require Import Placed.
From Keller.c1 Require Import Semantics Translation Functions Layout ExpressionCode CallCode.

Section Simulation.
  Variables (d : division) (p : program) (ρ0 : environment).
  Variables (listing : list (instruction nat)) (where_is : address -> nat).
  Notation stands := (placed resolve (fetch 1 listing) where_is).
  Notation follows done := (leads (step d listing) done (seen p)).
  Notation simulates := (simulates d p listing where_is).

  Lemma arrives n m tab r slots aim st : represents tab r slots aim st ->
    follows (arrived m tab r slots) n (ready m r slots aim st) (Halted st).
  Proof. intro. apply leads_halted. now exists aim. Qed.

  Lemma assignment_code n deeper w e : simulates n (perform d p ρ0 deeper) (Assignment w e).
  Proof.
    intros tab r slots aim st a m m' _ G R C P. simpl in *. take_apart.
    pose proof (resolved _ _ _ _ _ R) as N. pose proof (prefix_refl (lay (store st) aim slots)) as Laid.
    destruct (is_reference tab w) eqn:Reference.
    - (* c1.sttrans.assignment-of-address *)
      unfold is_reference, is_pointer in *. destruct w as [y|]; [|easy]. cbn [name_in] in *.
      destruct (tab y) as [[|o| |]|] eqn:E; try discriminate.
      destruct (N _ _ E) as (_l & j & -> & A & J & _). take_apart.
      eapply (address_code N Laid); eauto. intros l k K.
      eapply leads_on; [instruction; now rewrite A, (proj1 (cell_at Laid _ _ J))|].
      rewrite <- (lay_repoint R y) by auto. eapply (arrives _ _ _ _ _ _ (point st y l)), represents_repoint; eauto.
    - (* c1.sttrans.assignment, c1.sttrans.assignment-through *)
      apply andb_prop in C as [W C].
      match goal with H : stands ?k _ m' |- _ => assert (P : stands k (access tab w STORE STOREI) m') end.
      { destruct w as [y|]; auto. unfold is_reference in *. cbn [name_in] in *. now destruct (tab y) as [[]|]. }
      destruct (place_code N Laid _ _ _ _ _ W P) as (l & k & L & K & _ & -> & Found).
      replace (is_pointer (env st) w) with false by
        (destruct w as [y|]; auto; unfold is_pointer, loc in *; simpl in *; now destruct (env st y) as [[]|]).
      rewrite L. cbn [having defined]. eapply (number_code N Laid (is_seen G R r)); eauto. intro z.
      destruct Found as [(b & o & F & At & _)|(j & o & F & At & _)]; (eapply leads_on; [instruction; now rewrite At|]).
      all: rewrite <- (lay_set R k l) by auto; now apply (arrives _ _ _ _ _ _ (set st l z)), represents_set.
  Qed.

  (** c1.sttrans.scanf, c1.sttrans.scanf-through *)
  Lemma scanf_code n deeper w : simulates n (perform d p ρ0 deeper) (Scanf w).
  Proof.
    intros tab r slots aim st a m m' _ G R C P. simpl in *. pose proof (is_seen G R r m []) as Seen. unfold ready.
    destruct (place_code (resolved _ _ _ _ _ R) (prefix_refl (lay (store st) _ _)) _ _ _ _ _ C P)
      as (l & k & -> & K & _ & -> & [(b & o & F & At & _)|(j & o & F & At & _)]).
    all: destruct (inp st) as [|z rest] eqn:I; [apply leads_stuck; auto; instruction; now rewrite At|].
    all: eapply leads_on; [instruction; now rewrite At|]; rewrite <- (lay_set R k l) by auto.
    all: change rest with (tl (z :: rest)); rewrite <- I.
    all: now apply (arrives _ _ _ _ _ _ (set (consume st) l z)), represents_set, represents_tapes.
  Qed.

  (** c1.sttrans.printf, c1.sttrans.printf-through *)
  Lemma printf_code n deeper w : simulates n (perform d p ρ0 deeper) (Printf w).
  Proof.
    intros tab r slots aim st a m m' _ G R C P. simpl in *. unfold ready.
    destruct (place_code (resolved _ _ _ _ _ R) (prefix_refl (lay (store st) _ _)) _ _ _ _ _ C P)
      as (l & k & -> & _ & V & -> & [(b & o & F & At & _)|(j & o & F & At & _)]).
    all: eapply leads_on; [instruction; now rewrite At, V|].
    all: now apply (arrives _ _ _ _ _ _ (print st _)), represents_tapes.
  Qed.

  Hypothesis good : well_formed p = true.
  Hypothesis globals_resolved : forall r aim, resolves (update (globals p) Global empty) r (global_slots p) aim ρ0.
  Hypothesis functions_stand : forall k F, nth_error (functions p) k = Some F ->
    exists m m', stands m (functrans (tab_of p F (S k)) F (S k)) m'.

  Ltac condition G R :=
    eapply (condition_code (resolved _ _ _ _ _ R) (prefix_refl _) (is_seen G R _)); [eassumption..| |].

  (** Going deeper takes a step: the CALL, or the JMP back. *)
  Lemma level_code n deeper : (forall s, simulates n deeper s) ->
    (forall s, simulates (S n) (perform d p ρ0 deeper) s) /\
    (forall ss tab r slots aim st a i m m',
       numbers p tab -> prefix (global_slots p) slots -> represents tab r slots aim st ->
       all_checked p tab ss = true -> stands m (stseqtrans tab ss a i) m' ->
       follows (arrived m' tab r slots) (S n) (ready m r slots aim st) (perform_all d p ρ0 deeper ss st)).
  Proof.
    intro Deeper. apply statement_sequence_ind; auto using assignment_code, scanf_code, printf_code, call_code.
    - (* c1.sttrans.if *)
      intros b s IH tab r slots aim st a m m' N G R C P. simpl in *. take_apart.
      condition G R; [eapply IH; eauto|now apply arrives].
    - (* c1.sttrans.if-else *)
      intros b s1 IH1 s2 IH2 tab r slots aim st a m m' N G R C P. simpl in *. take_apart.
      condition G R; [|rewrite Here; eapply IH2; eauto].
      eapply leads_then; [eapply IH1; eauto|]. intros st' c _ (aim' & R' & ->). unfold ready. one_step.
      now apply arrives.
    - (* c1.sttrans.while *)
      intros b s IH tab r slots aim st a m m' N G R C P.
      pose proof (fun aim st R => Deeper (While b s) tab r slots aim st a m m' N G R C P) as Again.
      simpl in C, P. take_apart. condition G R; [|rewrite Here; now apply arrives].
      eapply leads_after; [eapply IH; eauto|]. intros st' c _ (aim' & R' & ->).
      eapply leads_step; [unfold ready; instruction; reflexivity|]. now apply Again.
    - (* c1.sttrans.compound *)
      intros ss IH tab r slots aim st a m m'. apply IH.
    - intros tab r slots aim st a i m m' _ _ R _ P. simpl in *. take_apart. now apply arrives.
    - (* c1.stseqtrans.sequence *)
      intros s IH ss IHs tab r slots aim st a i m m' N G R C P. simpl in *. take_apart.
      eapply leads_after; [eapply IH; eauto|]. intros st' c _ (aim' & R' & ->). eapply IHs; eauto.
  Qed.

  Lemma statement_code n : forall s, simulates n (exec d p ρ0 n) s.
  Proof.
    induction n as [|n IH]; [|apply (level_code n _ IH)].
    intros s tab r slots aim st a m m' _ G R _ _. apply leads_running, (is_seen G R).
  Qed.
End Simulation.
