(** From the simulation to whole programs, and back by determinism. *)
Require Import Translation Addresses Simulation.

Lemma number_is_fresh xs : forall first x n, number xs first x = Var n -> first <= n.
Proof.
  induction xs as [|y xs IH]; simpl; intros first x n H; [discriminate|].
  destruct (y =? x); [injection H|apply IH in H]; lia.
Qed.

Lemma numbers_differ xs : forall first x y n, number xs first x = Var n -> number xs first y = Var n -> x = y.
Proof.
  induction xs as [|v xs IH]; simpl; intros first x y n X Y; [discriminate|].
  destruct (Nat.eqb_spec v x), (Nat.eqb_spec v y); try congruence; eauto.
  - apply number_is_fresh in Y. injection X. lia.
  - apply number_is_fresh in X. injection Y. lia.
Qed.

Lemma cells_differ p x y n : update p x = Var n -> update p y = Var n -> x = y.
Proof.
  unfold update. destruct (constant _ x), (constant _ y); try discriminate. apply numbers_differ.
Qed.

Lemma number_is_no_constant xs x z : forall first, number xs first x <> Const z.
Proof. induction xs as [|y xs IH]; simpl; intro first; [|destruct (y =? x)]; auto; discriminate. Qed.

Lemma more_steps d listing n : forall k c, n <= k -> run d listing n c <> Running -> run d listing k c = run d listing n c.
Proof.
  induction n as [|n IH]; intros [|k] c L R; try easy. cbn [run] in *.
  destruct (step d listing c); auto. apply IH; auto. lia.
Qed.

Section Program.
  Variables (how : scheme) (d : division) (p : program) (input : list Z).
  Hypothesis good : well_formed p = true.

  Let machine n := machine how d n p input.
  Let execute n := execute how d n p input.
  Let evaluate n := evaluate d n p input.

  Lemma determinism n k : machine n <> Running -> machine k <> Running -> machine n = machine k.
  Proof.
    intros N K. destruct (Nat.le_ge_cases n k); [symmetry|]; now apply more_steps.
  Qed.

  (** What the evaluator does, the machine does. *)
  Lemma forwards n :
    evaluate n = Running /\ machine n = Running \/
    exists k, execute k = evaluate n /\ machine k <> Running /\ forall c, machine k = Halted c -> dk c = [].
  Proof.
    destruct (andb_prop _ _ good) as [Variables' Checked].
    set (code := trans how p).
    assert (P : placed (linearise code) (position code 1) 1 code (length (instructions code) + 1)).
    { apply linearised; [apply addresses|auto|].
      intros k i N. rewrite Nat.add_1_r. simpl. unfold linearise. now apply map_nth_error. }
    assert (M : matches (update p) (State (constant (constants p)) input []) (data (start input))).
    { repeat split. intro x. unfold update. simpl. destruct (constant _ x); auto.
      destruct (number _ 1 x) eqn:E; auto. now apply number_is_no_constant in E. }
    pose proof (proj2 (statement_code how d _ _ _ (cells_differ p) n) _ _ _ _ _ _ _ Checked P M) as L.
    apply leads_run in L.
    2: { rewrite Nat.add_1_r. apply nth_error_None. unfold linearise. now rewrite map_length. }
    assert (Same : forall st h, matches (update p) st h ->
      Observation (map (fun x => store h (cell (update p) x)) (variables p)) (inp h) (out h) =
      Observation (map (store st) (variables p)) (inp st) (out st)).
    { intros st h H. pose proof H as (-> & -> & _). f_equal. apply map_ext_in. intros x X. symmetry.
      apply matches_variable; auto. eapply forallb_forall; eauto. }
    unfold evaluate, C0.evaluate. destruct (exec_all d n (body p) _) as [st|f st|]; [right|right|left; auto].
    1: destruct L as (k & c & R & H & E). 2: destruct L as (k & c & R & H).
    all: exists k; change (run d (linearise code) k _) with (machine k) in R.
    all: unfold execute, Translation.execute; fold (machine k); rewrite R; simpl; rewrite (Same _ _ H).
    all: repeat split; congruence.
  Qed.

  (** With as many rounds as the machine needs steps, the evaluator ends, and so ends alike. *)
  Lemma backwards k : machine k <> Running ->
    evaluate k = execute k /\ forall c, machine k = Halted c -> dk c = [].
  Proof.
    intro K. destruct (forwards k) as [[_ R]|(j & E & J & D)]; [easy|].
    rewrite <- E. unfold execute, Translation.execute. fold (machine j) (machine k).
    now rewrite (determinism k j).
  Qed.

  Lemma is_running k : execute k = Running <-> machine k = Running.
  Proof. unfold execute, Translation.execute. fold (machine k). now destruct (machine k). Qed.

  Lemma ends_alike r : r <> Running -> (exists n, evaluate n = r) <-> (exists k, execute k = r).
  Proof.
    intro R. split; intros [n <-].
    - destruct (forwards n) as [[]|(k & E & _)]; [easy|eauto].
    - exists n. apply backwards. now rewrite <- is_running.
  Qed.

  Lemma diverges_alike : (forall n, evaluate n = Running) <-> (forall k, execute k = Running).
  Proof.
    split; intros H n; destruct (forwards n) as [[E R]|(k & E & K & _)]; auto.
    - now apply is_running.
    - rewrite H in E. now apply is_running in E.
    - now rewrite <- E.
  Qed.

  Lemma stack_is_empty k c : machine k = Halted c -> dk c = [].
  Proof. intro H. apply (backwards k); congruence. Qed.
End Program.
