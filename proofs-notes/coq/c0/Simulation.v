(** The machine follows the evaluator, wherever a statement's code stands in a listing. *)
From Keller.shared Require Import Placed.
From Keller.c0 Require Import Translation ExpressionCode.

Section Simulation.
  Variables (how : scheme) (d : division) (tab : nat -> entry).
  Variables (listing : list (instruction nat)) (where_is : address -> nat).
  Hypothesis cells_differ : forall x y n, tab x = Var n -> tab y = Var n -> x = y.

  (** The invariant between the evaluator's state and the machine's. *)
  Definition matches st h := inp st = inp h /\ out st = out h /\ in_cells tab (store st) h.

  Lemma matches_set st h x z : is_variable tab x = true -> matches st h -> matches (set st x z) (set h (cell tab x) z).
  Proof.
    unfold is_variable, cell. destruct (tab x) as [n| |] eqn:X; try discriminate.
    intros _ (I & O & M). repeat split; auto. intro y. specialize (M y). simpl.
    destruct (Nat.eqb_spec y x) as [->|N].
    - now rewrite X, Nat.eqb_refl.
    - destruct (tab y) as [k| |] eqn:Y; auto.
      destruct (Nat.eqb_spec k n) as [->|]; auto. destruct N. eauto.
  Qed.

  Lemma matches_variable st h x : is_variable tab x = true -> matches st h -> store st x = store h (cell tab x).
  Proof. unfold is_variable, cell. intros V (_ & _ & M). specialize (M x). now destruct (tab x). Qed.

  Definition seen st c := matches st (data c).
  Definition arrived last st c := exists h, c = At last [] h /\ matches st h.
  Notation placed := (placed resolve (fetch 1 listing) where_is).
  Notation leads last := (leads (step d listing) (arrived last) seen).

  Lemma arrives last n st h : matches st h -> leads last n (At last [] h) (Halted st).
  Proof. intro. apply leads_halted. now exists h. Qed.

  Lemma branch last n st h b m m' e yes no :
    matches st h -> comparable tab b = true -> placed m (boolexptrans tab b) m' -> fetch 1 listing m' = Some (JMC e) ->
    leads last (pred n) (At (S m') [] h) yes -> leads last (pred n) (At e [] h) no ->
    leads last n (At m [] h)
      match truth d (store st) b with inl true => yes | inl false => no | inr f => Stuck f st end.
  Proof.
    intros M. intros. eapply condition_code with (a := st); [apply M|eauto..]. now destruct (truth _ _ b) as [[]|].
  Qed.

  Lemma statement_code n :
    (forall s a m m' st h, checked tab s = true -> placed m (sttrans how tab s a) m' -> matches st h ->
       forall k, k <= n -> leads m' k (At m [] h) (exec d n s st)) /\
    (forall ss a i m m' st h, all_checked tab ss = true -> placed m (stseqtrans how tab ss a i) m' -> matches st h ->
       forall k, k <= n -> leads m' k (At m [] h) (exec_all d n ss st)).
  Proof.
    assert (Less : forall k, k <= n -> pred k <= n) by lia.
    apply statement_sequence_ind; simpl.
    - (* c0.sttrans.assignment *)
      intros x e a m m' st h C P M k K. take_apart. eapply expression_code with (a := st); [apply M|eauto..].
      destruct (value _ _ e); auto. one_step. auto using arrives, matches_set.
    - (* c0.sttrans.if *)
      intros b s IH a m m' st h C P M k K. take_apart. eapply branch; eauto using arrives.
    - (* c0.sttrans.if-else *)
      intros b s1 IH1 s2 IH2 a m m' st h C P M k K. take_apart. eapply branch; eauto; [|rewrite Here; eauto].
      eapply leads_then; [eapply IH1; eauto|]. intros st' c _ (h' & -> & M'). one_step. now apply arrives.
    - (* c0.sttrans.while: each round takes at least the JMC *)
      intros b s IH a m m' st h C P M k K. take_apart. rename Here into Exit.
      enough (Loop : forall k st h, k <= n -> matches st h ->
        leads (where_is (either how a (dot a 2))) k (At (where_is (either how (dot a 2) (dot a 1))) [] h)
          (loop d b (exec d n s) k st)) by (rewrite <- Exit; eapply leads_fewer; eauto).
      clear st h M k K. induction k as [|k IHk]; simpl; intros st h L M; [now apply leads_running|].
      eapply branch; eauto using arrives. eapply leads_after; [eapply IH; eauto|].
      intros st' c _ (h' & -> & M'). one_step. apply IHk; auto. lia.
    - (* c0.sttrans.scanf *)
      intros x a m m' st h C P M k K. take_apart. pose proof M as (I & O & V). destruct (inp st) eqn:E.
      + apply leads_stuck; auto. instruction. now rewrite <- I.
      + eapply leads_on; [instruction; now rewrite <- I|]. apply arrives, matches_set; auto.
        repeat split; auto. simpl. congruence.
    - (* c0.sttrans.printf *)
      intros x a m m' st h C P M k K. take_apart. rewrite (matches_variable _ _ _ C M).
      destruct (store h (cell tab x)) eqn:E.
      + eapply leads_on; [instruction; now rewrite E|]. destruct M as (I & O & V).
        apply arrives. repeat split; auto. simpl. congruence.
      + apply leads_stuck; auto. instruction. now rewrite E.
    - (* c0.sttrans.compound *)
      eauto.
    - intros a i m m' st h _ P M k K. take_apart. now apply arrives.
    - (* c0.stseqtrans.sequence *)
      intros s IH ss IHs a i m m' st h C P M k K. take_apart.
      eapply leads_after; [eapply IH; eauto|]. intros st' c _ (h' & -> & M'). eapply IHs; eauto.
  Qed.
End Simulation.
