(** From a forward simulation to agreement in both directions, because the machine is deterministic.

    [evaluate] and [execute] take fuel and give an [ending] of observations. Prove [agree] with
    [simulation_agrees] or [leads_agrees], and take the four theorems out of it with [same_halting],
    [same_faults], [same_divergence] and [same_output]. A language without output takes [fun _ => []]. *)
From Keller.shared Require Export Runs.

Section Agree.
  Context {O : Type}.
  Variable output : O -> list Z.
  Implicit Type side : nat -> ending O.

  Definition halts side o := exists n, side n = Halted o.
  Definition is_stuck side reason o := exists n, side n = Stuck reason o.
  Definition diverges side := forall n, is_running (side n).
  (** Sooner or later, the output starts with these values. *)
  Definition writes side values := exists n, prefix values (output (reached (side n))).

  Record agree evaluate execute : Prop := {
    same_halting : forall o, halts evaluate o <-> halts execute o;
    same_faults : forall reason o, is_stuck evaluate reason o <-> is_stuck execute reason o;
    same_divergence : diverges evaluate <-> diverges execute;
    same_output : forall values, writes evaluate values <-> writes execute values }.
End Agree.
Arguments same_halting {O output evaluate execute}. Arguments same_faults {O output evaluate execute}.
Arguments same_divergence {O output evaluate execute}. Arguments same_output {O output evaluate execute}.

Section Simulation.
  Context {C O : Type}.
  Variables (step : C -> transition C) (see : C -> O) (output : O -> list Z) (start : C).
  Variable evaluate : nat -> ending O.

  (** Fuel [n] lasts for at least [pace n] steps: mostly [n], or [n] divided by the program's size. *)
  Variable pace : nat -> nat.
  Hypothesis unbounded : forall k, exists n, k <= pace n.
  Hypothesis only_appends : forall c c', step c = Next c' -> prefix (output (see c)) (output (see c')).
  Hypothesis forwards : forall n,
    match evaluate n with
    | Halted o => exists c, star step start c /\ step c = Halt /\ see c = o
    | Stuck f o => exists c, star step start c /\ step c = Fault f /\ see c = o
    | Running o => exists c, at_least step (pace n) start c /\ output (see c) = output o
    end.

  Let execute k := observed see (run step k start).
  Let written (r : ending O) := output (reached r).

  Lemma running_observed r : is_running (observed see r) <-> is_running r.
  Proof. now destruct r. Qed.

  Lemma output_grows k j : k <= j -> prefix (written (execute k)) (written (execute j)).
  Proof.
    intro L. replace j with (k + (j - k)) by lia. unfold execute. rewrite run_more.
    destruct (run step k start) as [| |c]; auto. generalize (j - k). intro i. revert c.
    induction i; simpl; intro c; auto. destruct (step c) eqn:E; try apply prefix_refl.
    eapply prefix_trans; [apply only_appends, E|apply IHi].
  Qed.

  Lemma execute_ended k j : ~ is_running (execute k) -> k <= j -> execute j = execute k.
  Proof. unfold execute. rewrite running_observed. intros. f_equal. now apply run_ended. Qed.

  (** What the evaluator does with fuel [n], the machine does in some number of steps beyond [pace n]. *)
  Lemma caught_up n : exists k, pace n <= k /\ written (execute k) = written (evaluate n) /\
    (is_running (evaluate n) /\ is_running (execute k) \/ ~ is_running (evaluate n) /\ execute k = evaluate n).
  Proof.
    specialize (forwards n). unfold execute. destruct (evaluate n).
    1, 2: destruct forwards as (c & (k & _ & R) & E & <-); exists (k + S (pace n)).
    1, 2: rewrite (run_steps _ _ _ _ _ R); simpl; rewrite E; intuition lia.
    destruct forwards as (c & (k & L & R) & E). exists (k + 0). rewrite (run_steps _ _ _ _ _ R). simpl. intuition lia.
  Qed.

  Lemma ends_alike r : ~ is_running r -> (exists n, evaluate n = r) <-> (exists k, execute k = r).
  Proof.
    intro Ended. split.
    - intros [n <-]. destruct (caught_up n) as (k & _ & _ & [[]|[]]); [easy|eauto].
    - intros [j <-]. destruct (unbounded j) as [n L], (caught_up n) as (k & K & _ & H). exists n.
      rewrite (execute_ended j k) in H by (auto; lia). now destruct H as [[]|[]].
  Qed.

  Theorem simulation_agrees : agree output evaluate (fun k => observed see (run step k start)).
  Proof.
    fold execute. split.
    - intro. now apply ends_alike.
    - intros. now apply ends_alike.
    - split; intros D n.
      + destruct (execute n) eqn:E; simpl; auto.
        all: destruct (proj2 (ends_alike (execute n) ltac:(now rewrite E))) as [k K]; eauto.
        all: specialize (D k); now rewrite K, E in D.
      + destruct (caught_up n) as (k & _ & _ & [[]|[_ <-]]); auto.
    - split; intros [j P].
      + destruct (caught_up j) as (k & _ & W & _). exists k. unfold written in W. now rewrite W.
      + destruct (unbounded j) as [n L], (caught_up n) as (k & K & W & _). exists n.
        eapply prefix_trans; [exact P|]. fold (written (evaluate n)). rewrite <- W. apply output_grows. lia.
  Qed.
End Simulation.

(** The same for an evaluator [exec] on states of its own, of which [show] gives the observation. *)
Theorem leads_agrees {A C O} (step : C -> transition C) (see : C -> O) (show : A -> O) output start exec pace :
  (forall k, exists n, k <= pace n) ->
  (forall c c', step c = Next c' -> prefix (output (see c)) (output (see c'))) ->
  (forall n : nat, leads step (fun a c => step c = Halt /\ see c = show a) (fun a c => see c = show a)
                     (pace n) start (exec n)) ->
  agree output (fun n => observed show (exec n)) (fun k => observed see (run step k start)).
Proof.
  intros U P L. apply simulation_agrees with pace; auto. intro n. specialize (L n).
  destruct (exec n); auto. destruct L as (c & ? & E). exists c. now rewrite E.
Qed.

(** What holds where the machine is led to halt, holds wherever it halts: say, that the stack is empty. *)
Lemma halts_only_there {C} (step : C -> transition C) start c k c' :
  star step start c -> step c = Halt -> run step k start = Halted c' -> c' = c.
Proof.
  intros (n & _ & R) H K. assert (E : run step (n + 1) start = Halted c).
  { rewrite (run_steps _ _ _ _ _ R). simpl. now rewrite H. }
  rewrite (determinism step k (n + 1)) in K; [congruence|now rewrite K|now rewrite E].
Qed.
