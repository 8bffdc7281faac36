(** The machine follows the evaluator, wherever a statement's code stands in a listing. *)
Require Import Translation.

Section Simulation.
  Variables (how : scheme) (d : division) (tab : nat -> entry).
  Variables (listing : list (instruction nat)) (where_is : address -> nat).
  Hypothesis cells_differ : forall x y n, tab x = Var n -> tab y = Var n -> x = y.

  (** [placed m code m']: the code stands from position [m] up to [m'], and its labels are right. *)
  Inductive placed : nat -> list item -> nat -> Prop :=
  | placed_nil m : placed m [] m
  | placed_label a code m' : placed (where_is a) code m' -> placed (where_is a) (Label a :: code) m'
  | placed_do m i code m' :
      fetch listing m = Some (resolve where_is i) -> placed (S m) code m' -> placed m (Do i :: code) m'.

  Lemma placed_app c1 : forall c2 m m', placed m (c1 ++ c2) m' -> exists k, placed m c1 k /\ placed k c2 m'.
  Proof.
    induction c1 as [|it c1 IH]; simpl; intros c2 m m' H.
    - eauto using placed.
    - inversion H; subst; edestruct IH as (k & ? & ?); eauto using placed.
  Qed.

  Ltac take_apart :=
    repeat match goal with
      | H : placed _ (_ ++ _) _ |- _ => apply placed_app in H; destruct H as (? & ? & ?)
      | H : placed _ (_ :: _) _ |- _ => inversion H; clear H; subst
      | H : placed _ [] _ |- _ => inversion H; clear H; subst
      | H : _ && _ = true |- _ => apply andb_prop in H; destruct H
      end.

  (** The invariant between the evaluator's state and the machine's. *)
  Definition matches st h :=
    inp st = inp h /\ out st = out h /\
    forall x, match tab x with Var n => store st x = store h n | Const z => store st x = Some z | _ => True end.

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

  (** [leads last n c r]: from [c], the machine reaches position [last] if [r] is halted, gets
      stuck if [r] is stuck, and takes [n] steps if [r] is still running. *)
  Inductive leads (last : nat) : nat -> configuration -> ending state -> Prop :=
  | leads_halted n st h : matches st h -> leads last n (At last [] h) (Halted st)
  | leads_stuck n c f st : step d listing c = Fault f -> matches st (data c) -> leads last n c (Stuck f st)
  | leads_running c : leads last 0 c Running
  | leads_step n c c' r : step d listing c = Next c' -> leads last (pred n) c' r -> leads last n c r.

  Lemma leads_fewer last n c r : leads last n c r -> forall k, k <= n -> leads last k c r.
  Proof.
    induction 1; intros k L; try (constructor; assumption).
    - replace k with 0 by lia. constructor.
    - eapply leads_step; eauto. apply IHleads. lia.
  Qed.

  Lemma leads_on last n c c' r : step d listing c = Next c' -> leads last n c' r -> leads last n c r.
  Proof. intros. eapply leads_step; eauto. eapply leads_fewer; eauto. lia. Qed.

  Lemma leads_after middle last n c r next :
    leads middle n c r -> (forall st h, matches st h -> leads last n (At middle [] h) (next st)) ->
    leads last n c (after r next).
  Proof.
    induction 1; intro K; simpl; auto using leads_stuck, leads_running.
    eapply leads_step; eauto. apply IHleads. intros. eapply leads_fewer; eauto. lia.
  Qed.

  Lemma after_nothing (r : ending state) : after r Halted = r.
  Proof. now destruct r. Qed.

  Ltac instruction :=
    unfold step; match goal with H : fetch listing ?m = _ |- context [fetch listing ?m] => rewrite H end;
    cbn [resolve].
  Ltac one_step := eapply leads_on; [instruction; reflexivity|].

  (** An expression's code pushes its value onto any stack, or is stuck for the same reason. *)
  Lemma expression_code last n st h r e : matches st h -> forall m m' k,
    declared tab e = true -> placed m (exptrans tab e) m' ->
    match value d st e with inl z => leads last n (At m' (z :: k) h) r | inr f => r = Stuck f st end ->
    leads last n (At m k h) r.
  Proof.
    intro M. induction e as [x|z|e IH|o e1 IH1 e2 IH2]; simpl; intros m m' k D P K; take_apart.
    - pose proof (proj2 (proj2 M) x) as X. unfold cell in *.
      destruct (tab x) as [c|z|]; try discriminate; rewrite X in K.
      + destruct (store h c) eqn:E.
        * eapply leads_on; [instruction; now rewrite E|exact K].
        * subst r. apply leads_stuck; auto. instruction. now rewrite E.
      + now one_step.
    - now one_step.
    - eapply IH; eauto. destruct (value d st e) as [z|]; auto.
      one_step. one_step. now replace (z * -1)%Z with (- z)%Z by lia.
    - eapply IH1; eauto. destruct (value d st e1) as [a|]; auto.
      eapply IH2; eauto. destruct (value d st e2) as [b|]; auto.
      destruct (calculate d o a b) eqn:E.
      + eapply leads_on; [instruction; now rewrite E|exact K].
      + subst r. apply leads_stuck; auto. instruction. now rewrite E.
  Qed.

  (** A condition's code and the JMC after it go on if it holds, and else jump. *)
  Lemma condition_code last n st h b m m' e yes no :
    matches st h -> comparable tab b = true -> placed m (boolexptrans tab b) m' ->
    fetch listing m' = Some (JMC e) ->
    leads last n (At (S m') [] h) (yes tt) -> leads last n (At e [] h) (no tt) ->
    leads last n (At m [] h) (test d st b yes no).
  Proof.
    destruct b as [e1 r e2]. simpl. intros M D P J Yes No. take_apart.
    eapply (expression_code _ _ _ _ _ e1); eauto. destruct (value d st e1) as [a|]; auto.
    eapply (expression_code _ _ _ _ _ e2); eauto. destruct (value d st e2) as [b|]; auto.
    one_step. destruct (holds r a b); now one_step.
  Qed.

  Lemma statement_code n :
    (forall s a m m' st h, checked tab s = true -> placed m (sttrans how tab s a) m' -> matches st h ->
       leads m' n (At m [] h) (exec d n s st)) /\
    (forall ss a i m m' st h, all_checked tab ss = true -> placed m (stseqtrans how tab ss a i) m' ->
       matches st h -> leads m' n (At m [] h) (exec_all d n ss st)).
  Proof.
    apply statement_sequence_ind; simpl.
    - (* c0.sttrans.assignment *)
      intros x e a m m' st h C P M. take_apart. eapply expression_code; eauto.
      destruct (value d st e); auto. one_step. auto using leads_halted, matches_set.
    - (* c0.sttrans.if *)
      intros b s IH a m m' st h C P M. take_apart. eapply condition_code; eauto using leads_halted.
    - (* c0.sttrans.if-else *)
      intros b s1 IH1 s2 IH2 a m m' st h C P M. take_apart. eapply condition_code; eauto.
      rewrite <- after_nothing. eapply leads_after; [eapply IH1; eauto|].
      intros. one_step. now apply leads_halted.
    - (* c0.sttrans.while: each round takes at least the JMP back *)
      intros b s IH a m m' st h C P M. take_apart.
      enough (Loop : forall k st h, k <= n -> matches st h ->
        leads (where_is (either how a (dot a 2))) k (At (where_is (either how (dot a 2) (dot a 1))) [] h)
          (loop d b (exec d n s) k st)) by auto.
      clear st h M. induction k as [|k IHk]; simpl; intros st h L M; [constructor|].
      eapply condition_code; eauto using leads_halted.
      eapply leads_after; [eapply leads_fewer; [eapply IH; eauto|assumption]|].
      intros. eapply leads_step; [instruction; reflexivity|]. apply IHk; auto. lia.
    - (* c0.sttrans.scanf *)
      intros x a m m' st h C P M. take_apart. pose proof M as (I & O & V). destruct (inp st) eqn:E.
      + apply leads_stuck; auto. instruction. now rewrite <- I.
      + eapply leads_on; [instruction; now rewrite <- I|]. apply leads_halted, matches_set; auto.
        repeat split; auto. simpl. congruence.
    - (* c0.sttrans.printf *)
      intros x a m m' st h C P M. take_apart. rewrite (matches_variable _ _ _ C M).
      destruct (store h (cell tab x)) eqn:E.
      + eapply leads_on; [instruction; now rewrite E|]. destruct M as (I & O & V).
        apply leads_halted. repeat split; auto. simpl. congruence.
      + apply leads_stuck; auto. instruction. now rewrite E.
    - (* c0.sttrans.compound *)
      eauto.
    - intros a i m m' st h _ P M. take_apart. now apply leads_halted.
    - (* c0.stseqtrans.sequence *)
      intros s IH ss IHs a i m m' st h C P M. take_apart.
      eapply leads_after; [eapply IH; eauto|]. intros. eapply IHs; eauto.
  Qed.

  (** At the end of the listing, reaching [last] is halting. *)
  Lemma leads_run last n c r : fetch listing last = None -> leads last n c r ->
    match r with
    | Halted st => exists k c', run d listing k c = Halted c' /\ matches st (data c') /\ dk c' = []
    | Stuck f st => exists k c', run d listing k c = Stuck f c' /\ matches st (data c')
    | Running => run d listing n c = Running
    end.
  Proof.
    intro E. induction 1 as [n st h M|n c f st F M|c|n c c' r N L IH]; auto.
    - exists 1, (At last [] h). simpl. rewrite E. auto.
    - exists 1, c. cbn [run]. rewrite F. auto.
    - destruct r.
      1, 2: destruct IH as (k & final & R); exists (S k), final; cbn [run]; now rewrite N.
      destruct n; cbn [run]; [|rewrite N]; auto.
  Qed.

  (** Linearisation places code whose labels are unique. *)
  Lemma linearised code : forall m,
    NoDup (labels code) ->
    (forall a, In a (labels code) -> where_is a = position code m a) ->
    (forall k i, nth_error (instructions code) k = Some i -> fetch listing (k + m) = Some (resolve where_is i)) ->
    placed m code (length (instructions code) + m).
  Proof.
    induction code as [|[a|i] code IH]; simpl; intros m U L F.
    - constructor.
    - inversion U; subst.
      assert (A : where_is a = m) by (rewrite L by auto; now destruct (same_address a a)).
      rewrite <- A at 1. constructor. rewrite A. apply IH; auto.
      intros b B. rewrite L by auto. now destruct (same_address a b) as [->|].
    - constructor; [now apply (F 0)|]. rewrite <- Nat.add_succ_r. apply IH; auto.
      intros k j N. rewrite Nat.add_succ_r. now apply (F (S k)).
  Qed.
End Simulation.
