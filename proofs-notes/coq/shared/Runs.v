(** Runs of a deterministic machine, which is a function [step : C -> transition C].

    [run] computes. [steps], [star] and [plus] are for proofs, and [leads] follows an evaluator with fuel:
    state a simulation as [leads step done seen n c (exec n s st)], take instructions with [leads_on]
    (or [leads_step], where the evaluator spends fuel), and join parts with [leads_after]. *)
From Keller.shared Require Export Basics.

Inductive transition (C : Type) := Next (c : C) | Halt | Fault (f : fault).
Arguments Next {C}. Arguments Halt {C}. Arguments Fault {C}.

Section Runs.
  Context {C : Type}.
  Variable step : C -> transition C.

  (** The result is [Running] if the machine takes [n] steps. *)
  Fixpoint run n c : ending C :=
    match n with
    | 0 => Running c
    | S n => match step c with Next c' => run n c' | Halt => Halted c | Fault f => Stuck f c end
    end.

  Inductive steps : nat -> C -> C -> Prop :=
  | steps_none c : steps 0 c c
  | steps_next n c c' c'' : step c = Next c' -> steps n c' c'' -> steps (S n) c c''.

  Definition at_least n c c' := exists k, n <= k /\ steps k c c'.
  Definition star := at_least 0.
  Definition plus := at_least 1.

  Lemma steps_trans n k c c' c'' : steps n c c' -> steps k c' c'' -> steps (n + k) c c''.
  Proof. induction 1; simpl; eauto using steps. Qed.

  Lemma at_least_trans n k j c c' c'' : at_least n c c' -> at_least k c' c'' -> j <= n + k -> at_least j c c''.
  Proof. intros (a & ? & ?) (b & ? & ?) ?. exists (a + b). split; [lia|eauto using steps_trans]. Qed.

  Lemma at_least_fewer n k c c' : at_least n c c' -> k <= n -> at_least k c c'.
  Proof. intros (a & ? & ?) ?. exists a. split; [lia|auto]. Qed.

  Lemma at_least_step n c c' c'' : step c = Next c' -> at_least (pred n) c' c'' -> at_least n c c''.
  Proof. intros ? (a & ? & ?). exists (S a). split; [lia|eauto using steps]. Qed.

  Lemma star_refl c : star c c.
  Proof. exists 0. auto using steps_none. Qed.

  Lemma star_step c c' c'' : step c = Next c' -> star c' c'' -> star c c''.
  Proof. apply (at_least_step 0). Qed.

  Lemma plus_step c c' c'' : step c = Next c' -> star c' c'' -> plus c c''.
  Proof. apply (at_least_step 1). Qed.

  Lemma star_trans c c' c'' : star c c' -> star c' c'' -> star c c''.
  Proof. intros. eapply at_least_trans; eauto. Qed.

  Lemma plus_star c c' : plus c c' -> star c c'.
  Proof. intros. eapply at_least_fewer; eauto. Qed.

  Lemma run_steps n k c c' : steps n c c' -> run (n + k) c = run k c'.
  Proof. induction 1 as [|n c c' c'' E]; simpl; now rewrite ?E. Qed.

  Lemma run_more n : forall k c, run (n + k) c = match run n c with Running c' => run k c' | r => r end.
  Proof. induction n; simpl; intros; [|destruct (step c)]; auto. Qed.

  (** There is only one run. *)
  Lemma run_ended n k c : ~ is_running (run n c) -> n <= k -> run k c = run n c.
  Proof.
    intros E L. replace k with (n + (k - n)) by lia. rewrite run_more. destruct (run n c); simpl in E; tauto.
  Qed.

  Lemma determinism n k c : ~ is_running (run n c) -> ~ is_running (run k c) -> run n c = run k c.
  Proof. intros. destruct (Nat.le_ge_cases n k); [symmetry|]; now apply run_ended. Qed.

  (** * Following an evaluator, whose states have the type [A] *)
  Context {A : Type}.
  Implicit Types done seen : A -> C -> Prop.

  (** [leads done seen n c r]: from [c], the machine comes to a configuration that
      - is [done] with [a], if [r] is [Halted a];
      - is stuck for the reason [f], and in which [a] is [seen], if [r] is [Stuck f a];
      - is at least [n] steps away, and in which [a] is [seen], if [r] is [Running a]. *)
  Definition leads done seen n c (r : ending A) :=
    match r with
    | Halted a => exists c', star c c' /\ done a c'
    | Stuck f a => exists c', star c c' /\ step c' = Fault f /\ seen a c'
    | Running a => exists c', at_least n c c' /\ seen a c'
    end.

  Lemma leads_halted done seen n c a : done a c -> leads done seen n c (Halted a).
  Proof. exists c. auto using star_refl. Qed.

  Lemma leads_stuck done seen n c f a : step c = Fault f -> seen a c -> leads done seen n c (Stuck f a).
  Proof. exists c. auto using star_refl. Qed.

  Lemma leads_running done seen c a : seen a c -> leads done seen 0 c (Running a).
  Proof. exists c. split; [apply star_refl|auto]. Qed.

  Lemma leads_steps done seen j k n c c' r :
    at_least j c c' -> leads done seen k c' r -> n <= j + k -> leads done seen n c r.
  Proof. destruct r; intros S (e & ? & ?) ?; exists e; (split; [eapply at_least_trans; eauto; lia|auto]). Qed.

  Lemma leads_star done seen n c c' r : star c c' -> leads done seen n c' r -> leads done seen n c r.
  Proof. intros. eapply leads_steps; eauto. Qed.

  Lemma leads_fewer done seen n k c r : leads done seen n c r -> k <= n -> leads done seen k c r.
  Proof. intros. eapply leads_steps; [apply star_refl|eauto..]. Qed.

  Lemma leads_step done seen n c c' r : step c = Next c' -> leads done seen (pred n) c' r -> leads done seen n c r.
  Proof. intros. eapply leads_steps; [eapply plus_step, star_refl| |]; eauto. lia. Qed.

  Lemma leads_on done seen n c c' r : step c = Next c' -> leads done seen n c' r -> leads done seen n c r.
  Proof. intros. eapply leads_star; [eapply star_step, star_refl|]; eauto. Qed.

  Lemma leads_after middle done seen n c r next :
    leads middle seen n c r -> (forall a c', r = Halted a -> middle a c' -> leads done seen n c' (next a)) ->
    leads done seen n c (after r next).
  Proof. destruct r; auto. intros (c' & ? & ?) K. eapply leads_star; eauto. Qed.

  (** The machine may have more to do when the evaluator has finished. *)
  Lemma leads_then middle done seen n c r :
    leads middle seen n c r -> (forall a c', r = Halted a -> middle a c' -> leads done seen n c' (Halted a)) ->
    leads done seen n c r.
  Proof. intros. rewrite <- after_nothing. eapply leads_after; eauto. Qed.

  Lemma leads_weaken done seen done' seen' n c r :
    leads done seen n c r -> (forall a c, done a c -> done' a c) -> (forall a c, seen a c -> seen' a c) ->
    leads done' seen' n c r.
  Proof. destruct r; intros (e & ?) ? ?; exists e; intuition. Qed.
End Runs.
Arguments leads : simpl never.
