(** The evaluator halts, or is stuck, exactly when the rules say so, whichever new locations they take. *)
From Keller.shared Require Import Agreement.
From Keller.c1 Require Import Semantics Rules Renaming.

#[local] Hint Constructors expression_rule condition_rule parameter_rule parameters_rule statement_rule : core.

(** The faults that rules give *)
Definition proper f := f = DivisionByZero \/ f = InputExhausted.
Definition ruled {A} (r : A + fault) := match r with gives _ => True | stuck f => f <> WrongType end.
Definition ends (r : ending state) :=
  match r with Halted _ => True | Stuck f _ => f <> WrongType | Running _ => False end.

Definition corresponds ls (r : ending state) result :=
  match result with
  | gives (ρ, σ) => exists st, r = Halted st /\ matches ls st ρ σ
  | stuck f => proper f /\ exists st, r = Stuck f st
  end.

Lemma expression_faults d ρ h e f : expression_rule d ρ h e (stuck f) -> proper f.
Proof.
  remember (stuck f) as r eqn:E. induction 1; auto; try discriminate.
  left. destruct o; simpl in E; destruct (z2 =? 0)%Z; congruence.
Qed.

Lemma condition_faults d ρ h b f : condition_rule d ρ h b (stuck f) -> proper f.
Proof. inversion 1; eauto using expression_faults. Qed.

Section Expressions.
  Context {d : division} {ls ρ' ρ values h} (R : renames ls ρ' ρ) (S : stored ls values h).

  Lemma expression_complete {e r} : expression_rule d ρ h e r -> value d ρ' values e = r.
  Proof.
    induction 1 as [w l z L H|k z K| | | | | | |]; simpl;
      try now repeat match goal with H : value _ _ _ _ = _ |- _ => rewrite H; clear H end.
    - pose proof (loc_renamed w R) as P. rewrite L in P. destruct (loc ρ' w); [|easy]. apply S in P. congruence.
    - unfold loc, constant. simpl. destruct (R k); try easy. simpl. congruence.
  Qed.

  Lemma expression_sound e : ruled (value d ρ' values e) -> expression_rule d ρ h e (value d ρ' values e).
  Proof.
    induction e as [w|z|e IH|e IH|o e1 IH1 e2 IH2]; simpl; auto.
    - pose proof (loc_renamed w R) as P. destruct (loc ρ' w), (loc ρ w) eqn:L; try easy; [apply S in P; eauto|].
      unfold constant. destruct w as [k|]; [simpl|easy]. remember (ρ k) as m eqn:K.
      pose proof (R k) as A. rewrite <- K in A. destruct A; simpl; auto; easy.
    - destruct (value d ρ' values e); auto.
    - destruct (value d ρ' values e1); auto. destruct (value d ρ' values e2); simpl in *; eauto.
  Qed.

  Lemma condition_complete {b r} : condition_rule d ρ h b r -> truth d ρ' values b = r.
  Proof.
    destruct 1; simpl;
      now repeat match goal with H : expression_rule _ _ _ _ _ |- _ => rewrite (expression_complete H); clear H end.
  Qed.

  Lemma condition_sound b : ruled (truth d ρ' values b) -> condition_rule d ρ h b (truth d ρ' values b).
  Proof.
    destruct b as [e1 r e2]. simpl. generalize (expression_sound e1) (expression_sound e2).
    destruct (value d ρ' values e1), (value d ρ' values e2); simpl; eauto.
  Qed.
End Expressions.

Lemma same_place_right ls a l : same_place ls a (Some l) -> exists i, a = Some i /\ nth_error ls i = Some l.
Proof. destruct a; [eauto|easy]. Qed.

Lemma located {ls st ρ σ w l} : matches ls st ρ σ -> loc ρ w = Some l ->
  exists i, loc (env st) w = Some i /\ nth_error ls i = Some l /\ is_pointer (env st) w = false.
Proof.
  intros [R _ _ _] L. apply (loc_renamed w) in R. rewrite L in R. apply same_place_right in R as (i & I & N).
  exists i. repeat split; auto. destruct w as [x|]; auto. unfold loc, is_pointer in *. simpl in *.
  now destruct (env st x) as [[]|].
Qed.

Lemma arguments_complete d ρ qs es ρ1 σ result : parameters_rule d ρ qs es ρ1 σ result ->
  forall ls ρ' st, renames ls ρ' ρ -> matches ls st ρ1 σ ->
  exists ls', prefix ls ls' /\ corresponds ls' (pass d ρ' qs es st) result.
Proof.
  induction 1 as [ρ1 σ|q qs e es ρ1 σ m σ1 r Q _ IH|q qs e es ρ1 σ f Q]; intros ls ρ' st R M; [simpl; eauto|..].
  all: inversion Q as [x a z l E New|x a l T|x a f' E]; subst; simpl.
  1, 3: rewrite (expression_complete R (same_values _ _ _ _ M) E); simpl.
  - edestruct (IH (ls ++ [l])) as (ls' & ? & ?); eauto using renames_longer, matches_variable, prefix_trans.
  - exists ls. eauto 6 using expression_faults.
  - pose proof (target_renamed e R) as P. rewrite T in P. apply same_place_right in P as (i & -> & N).
    simpl. eauto using matches_point.
Qed.

Lemma arguments_sound d ρ' ρ qs : forall es ls st ρ1 σ, renames ls ρ' ρ -> matches ls st ρ1 σ ->
  ends (pass d ρ' qs es st) -> exists result, parameters_rule d ρ qs es ρ1 σ result.
Proof.
  induction qs as [|[x|x] qs IH]; intros [|e es] ls st ρ1 σ R M; simpl; try easy; eauto.
  - destruct e as [e|]; [simpl|easy]. pose proof (same_values _ _ _ _ M) as S.
    generalize (expression_sound (d := d) R S e). destruct (value d ρ' (store st) e); simpl; intros E Ends; [|eauto].
    destruct (some_location_is_new _ _ _ S) as [l New].
    eapply (IH _ (ls ++ [l])) in Ends as [? ?]; eauto using renames_longer, matches_variable.
  - generalize (target_renamed e R). destruct (target ρ' e), (target ρ e) eqn:T; try easy. simpl. intros N Ends.
    eapply IH in Ends as [? ?]; eauto using matches_point.
Qed.

Section Statements.
  Variables (d : division) (p : program) (ρ0' ρ0 : environment).
  Notation rule := (statement_rule d p ρ0).
  Notation level k := (perform d p ρ0' (exec d p ρ0' k)).

  (** With enough fuel, [run] always gives the same, and that corresponds to [result]. *)
  Definition settles ls (run : nat -> ending state) result :=
    exists r n, corresponds ls r result /\ forall k, n <= k -> run k = r.

  Lemma settles_now ls r result : corresponds ls r result -> settles ls (fun _ => r) result.
  Proof. now exists r, 0. Qed.

  Lemma settles_deeper ls s st result :
    settles ls (fun k => level k s st) result -> settles ls (fun k => exec d p ρ0' k s st) result.
  Proof. intros (r & n & C & E). exists r, (S n). split; auto. intros [|k] L; [lia|]. apply E. lia. Qed.

  Lemma settles_after ls ls' run next ρ σ result : settles ls' run (gives (ρ, σ)) ->
    (forall st, matches ls' st ρ σ -> settles ls (fun k => next k st) result) ->
    settles ls (fun k => after (run k) (next k)) result.
  Proof.
    intros (_r & n & (st & -> & M) & E) K. destruct (K st M) as (r & n' & C & E').
    exists r, (n + n'). split; auto. intros k L. rewrite E by lia. apply E'. lia.
  Qed.

  Lemma settles_stuck ls ls' run next f :
    settles ls' run (stuck f) -> settles ls (fun k => after (run k) (next k)) (stuck f).
  Proof.
    intros (_r & n & (P & st & ->) & E). exists (Stuck f st), n. split; [simpl; eauto|]. intros. now rewrite E.
  Qed.

  Ltac compute_with M :=
    repeat match goal with
      | H : function_named _ _ = _ |- _ => rewrite H; clear H
      | H : is_pointer _ _ = _ |- _ => rewrite H; clear H
      | H : loc _ _ = _ |- _ => destruct (located M H) as (? & -> & ? & ?); clear H
      end;
    try match goal with
      | H : expression_rule _ _ _ _ _ |- _ =>
          rewrite (expression_complete (same_names _ _ _ _ M) (same_values _ _ _ _ M) H)
      | H : condition_rule _ _ _ _ _ |- _ =>
          rewrite (condition_complete (same_names _ _ _ _ M) (same_values _ _ _ _ M) H)
      end; cbn [having defined].

  Lemma complete ρ σ s result : rule ρ σ s result ->
    forall ls st, renames ls ρ0' ρ0 -> matches ls st ρ σ -> settles ls (fun k => level k s st) result.
  Proof.
    induction 1; intros ks st G M; simpl; unfold test; compute_with M; auto.
    all: try (apply settles_now; simpl; solve [eauto using expression_faults|eauto using condition_faults]).
    all: try match goal with A : parameters_rule _ _ _ _ _ _ _ |- _ =>
      destruct (arguments_complete _ _ _ _ _ _ _ A ks _ _ (same_names _ _ _ _ M) (matches_under _ _ _ _ _ _ M G))
        as (ks' & Longer & Passed%settles_now) end.
    all: try match goal with D : declares _ _ _ _ _ _ |- _ =>
      apply (settles_after _ _ _ _ _ _ _ Passed); intros passed M1;
        apply (matches_declare _ _ _ _ _ _ _ _ M1) in D as [M2 _];
      apply IHstatement_rule, settles_deeper in M2; [|eauto using renames_longer, prefix_trans] end.
    all: try solve [eapply settles_stuck; eauto].
    - (* c1.eval.call *)
      apply (settles_after _ _ _ _ _ _ _ M2). intros. apply settles_now. simpl. eauto using matches_back, prefix_trans.
    - (* c1.eval.assignment *)
      apply settles_now. eexists. split; [reflexivity|]. destruct M. split; simpl; auto using stored_put.
    - (* c1.eval.repoint *)
      pose proof (same_names _ _ _ _ M) as R. pose proof (target_renamed a R) as P. rewrite H0 in P.
      apply same_place_right in P as (i & -> & N). unfold is_pointer. simpl. destruct (R x); try easy.
      apply settles_now. simpl. eauto using matches_point.
    - (* c1.eval.scanf *)
      destruct M as [? ? I ?]. rewrite H0 in I. rewrite I. apply settles_now. eexists. split; [reflexivity|].
      split; simpl; auto using stored_put. now rewrite I.
    - rewrite (same_input _ _ _ _ M), H. apply settles_now. simpl. unfold proper. eauto.
    - (* c1.eval.printf *)
      destruct M as [? S ? ?]. apply settles_now. eexists. split; [reflexivity|]. split; simpl; auto.
      erewrite (inside _ _ _ S) in H0 by eassumption. congruence.
    - (* c1.eval.while *)
      eapply settles_after; eauto using settles_deeper.
    - (* c1.eval.compound *)
      eapply (settles_after _ _ (fun k => level k s st) (fun k => level k (Compound ss))); eauto.
  Qed.

  (** If [r] has ended, the rules derive a corresponding result. *)
  Definition derived ls ρ σ s r := ends r -> exists result, rule ρ σ s result /\ corresponds ls r result.
  Definition sound run s := forall ls st ρ σ, renames ls ρ0' ρ0 -> matches ls st ρ σ -> derived ls ρ σ s (run s st).

  Lemma derived_after ls ls' ρ σ s ρ1 σ1 s1 r next : derived ls' ρ1 σ1 s1 r ->
    (forall f, rule ρ1 σ1 s1 (stuck f) -> rule ρ σ s (stuck f)) ->
    (forall st ρ2 σ2, rule ρ1 σ1 s1 (gives (ρ2, σ2)) -> matches ls' st ρ2 σ2 -> derived ls ρ σ s (next st)) ->
    derived ls ρ σ s (after r next).
  Proof.
    intros D Passes Next Ends. destruct D as ([[ρ2 σ2]|f] & Rule & C); [now destruct r| |].
    - destruct C as (st & -> & M). now apply (Next _ _ _ Rule M).
    - destruct C as (P & st & ->). exists (stuck f). simpl. eauto.
  Qed.

  Lemma derived_by ls ρ σ s ρ1 σ1 s1 r :
    derived ls ρ1 σ1 s1 r -> (forall result, rule ρ1 σ1 s1 result -> rule ρ σ s result) -> derived ls ρ σ s r.
  Proof. intros D K (result & ? & ?)%D. eauto. Qed.

  Lemma derived_halted ls ρ σ s st ρ1 σ1 :
    rule ρ σ s (gives (ρ1, σ1)) -> matches ls st ρ1 σ1 -> derived ls ρ σ s (Halted st).
  Proof. exists (gives (ρ1, σ1)). simpl. eauto. Qed.

  Lemma derived_test ls st ρ σ s b next : matches ls st ρ σ ->
    (forall f, condition_rule d ρ (heap σ) b (stuck f) -> rule ρ σ s (stuck f)) ->
    (forall v, condition_rule d ρ (heap σ) b (gives v) -> derived ls ρ σ s (next v)) ->
    derived ls ρ σ s (test d st b next).
  Proof.
    intros [R S _ _] Passes Next. unfold test. generalize (condition_sound (d := d) R S b).
    destruct (truth _ _ _ _) as [v|f]; simpl; auto. intros C Ends%C.
    exists (stuck f). simpl. eauto 6 using condition_faults.
  Qed.

  (** A statement without parts needs only some derivation: [complete] says that it corresponds. *)
  Lemma simple_sound deeper s : (forall k st, level k s st = perform d p ρ0' deeper s st) ->
    (forall ls st ρ σ, matches ls st ρ σ -> ends (perform d p ρ0' deeper s st) -> exists result, rule ρ σ s result) ->
    sound (perform d p ρ0' deeper) s.
  Proof.
    intros Same Some ls st ρ σ G M Ends. destruct (Some _ _ _ _ M Ends) as [result Rule]. exists result.
    destruct (complete _ _ _ _ Rule _ _ G M) as (r & n & C & E). now rewrite <- (Same n), E.
  Qed.

  Lemma level_sound deeper : (forall s, sound deeper s) ->
    (forall s, sound (perform d p ρ0' deeper) s) /\ (forall ss, sound (perform d p ρ0' deeper) (Compound ss)).
  Proof.
    intro Deeper. apply statement_sequence_ind; auto.
    - (* c1.eval.assignment, c1.eval.repoint *)
      intros w a. apply simple_sound; auto. intros ls st ρ σ [R S _ _]. simpl. destruct (is_pointer (env st) w) eqn:P.
      + destruct w as [x|]; [|easy]. unfold is_pointer in P. simpl in P.
        assert (exists l, ρ x = Some (ptr l)) as [old ?] by (destruct (R x); eauto; easy).
        generalize (target_renamed a R). destruct (target (env st) a), (target ρ a) eqn:T; try easy. eauto 8.
      + generalize (loc_renamed w R). destruct (loc (env st) w), (loc ρ w) eqn:L, a as [e|]; try easy. simpl.
        generalize (expression_sound (d := d) R S e). destruct (value _ _ _ e); simpl; intros; eauto 8.
    - intros b s IH ls st ρ σ G M. apply derived_test; auto. intros [] B; eauto using derived_by, derived_halted.
    - intros b s1 IH1 s2 IH2 ls st ρ σ G M. apply derived_test; auto. intros [] B; eauto using derived_by.
    - intros b s IH ls st ρ σ G M. apply derived_test; auto. intros [] B; [|eauto using derived_halted].
      eapply derived_after; [apply (IH _ _ _ _ G M)|auto|]. intros. eapply derived_by; [eapply Deeper|]; eauto.
    - (* c1.eval.scanf *)
      intro w. apply simple_sound; auto. intros ls st ρ σ [R _ I _]. simpl. destruct (inp st); [eauto 8|].
      generalize (loc_renamed w R). destruct (loc (env st) w), (loc ρ w) eqn:L; try easy. eauto 8.
    - (* c1.eval.printf *)
      intro w. apply simple_sound; auto. intros ls st ρ σ [R S _ _]. simpl.
      generalize (loc_renamed w R). destruct (loc (env st) w), (loc ρ w) eqn:L; try easy. intros N%S. eauto 8.
    - (* c1.eval.call *)
      intros f es ls st ρ σ G M Ends. simpl in *. destruct (function_named p f) as [F|] eqn:Found; [simpl in *|easy].
      pose proof (same_names _ _ _ _ M) as R. pose proof (matches_under _ _ _ _ _ _ M G) as M0.
      destruct (arguments_sound d _ _ (parameters F) es _ _ _ _ R M0) as [result A]; [now destruct (pass _ _ _ _ _)|].
      destruct (arguments_complete _ _ _ _ _ _ _ A _ _ _ R M0) as (ls' & Longer & C). revert Ends.
      destruct result as [[ρ1 σ1]|e];
        [destruct C as (passed & -> & M1)|destruct C as (? & ? & ->); exists (stuck e); simpl; eauto].
      destruct (can_declare (locals F) _ _ _ _ M1) as (new & ρ2 & σ2 & D).
      destruct (matches_declare _ _ _ _ _ _ _ _ M1 D) as [M2 _].
      cbn [after]. eapply (derived_after ls); [eapply Deeper, M2; eauto using renames_longer, prefix_trans|eauto|].
      intros. eapply derived_halted; eauto using matches_back, prefix_trans.
    - intros ls st ρ σ G M. eapply derived_halted; eauto.
    - intros s IH ss IHs ls st ρ σ G M. simpl.
      eapply derived_after; [apply (IH _ _ _ _ G M)|auto|]. intros. eapply derived_by; [eapply IHs|]; eauto.
  Qed.

  Lemma exec_sound n : forall s, sound (exec d p ρ0' n) s.
  Proof. induction n as [|n IH]; [easy|apply (level_sound _ IH)]. Qed.
End Statements.

Section Program.
  Variables (d : division) (p : program) (input : list Z).
  Let run n := exec d p (env (initial p input)) n (Call main []) (initial p input).

  Lemma nothing_matches : matches [] (State empty [] input []) empty (Sigma empty input []).
  Proof. repeat constructor. now intros []. Qed.

  Lemma shown ls st ρ σ : matches ls st ρ σ -> length ls = length (variables (globals p)) ->
    show p st = Observation (store st) (input_tape σ) (output_tape σ) /\ map (heap σ) ls = map Some (store st).
  Proof. intros [_ S <- <-] L. unfold show. rewrite <- L, <- (as_many _ _ _ S), firstn_all. auto using all_values. Qed.

  Lemma program_sound n : ends (run n) ->
    program_rule d p input (match run n with Stuck f _ => stuck f | r => gives (show p (reached r)) end).
  Proof.
    destruct (can_declare (globals p) _ _ _ _ nothing_matches) as (ls & ρ0 & σ0 & D).
    destruct (matches_declare _ _ _ _ _ _ _ _ nothing_matches D) as [M L].
    intros ([[ρ σ]|f] & Rule & C)%(exec_sound _ _ _ _ _ _ _ _ _ _ (same_names _ _ _ _ M) M);
      fold (initial p input) (run n) in C.
    - destruct C as (st & -> & M'). simpl. destruct (shown _ _ _ _ M' L) as [-> ?]. eauto using run_halts.
    - destruct C as (_ & st & ->). eauto using run_passes.
  Qed.

  Lemma program_complete result : program_rule d p input result ->
    match result with
    | gives o => halts (evaluate d p input) o
    | stuck f => proper f /\ exists o, is_stuck (evaluate d p input) f o
    end.
  Proof.
    intros [ls ρ0 σ0 ρ σ zs D Rule Values|ls ρ0 σ0 f D Rule].
    all: destruct (matches_declare _ _ _ _ _ _ _ _ nothing_matches D) as [M L].
    all: destruct (settles_deeper _ _ _ _ _ _ _ (complete _ _ _ _ _ _ _ _ Rule _ _ (same_names _ _ _ _ M) M))
      as (r & n & C & E).
    all: specialize (E n (le_n n)); fold (initial p input) in E.
    - destruct C as (st & -> & M'). exists n. unfold evaluate. rewrite E. simpl.
      destruct (shown _ _ _ _ M' L) as [-> V].
      do 2 f_equal. simpl in V. rewrite Values in V.
      apply (f_equal (map (fun o => match o with Some z => z | None => 0%Z end))) in V.
      now rewrite !map_map, !map_id in V.
    - destruct C as (P & st & ->). split; auto. exists (show p st), n. unfold evaluate. now rewrite E.
  Qed.

  Lemma halts_by_the_rules o : halts (evaluate d p input) o <-> program_rule d p input (gives o).
  Proof.
    split; [|apply program_complete]. intros [n E]. generalize (program_sound n).
    change (observed (show p) (run n) = Halted o) in E.
    destruct (run n); try easy. injection E as <-. simpl. auto.
  Qed.

  Lemma stuck_by_the_rules f : (forall o, ~ is_stuck (evaluate d p input) WrongType o) ->
    (exists o, is_stuck (evaluate d p input) f o) <-> program_rule d p input (stuck f).
  Proof.
    intro Typed. split; [|now intros []%program_complete]. intros [o S].
    assert (f <> WrongType) by (intros ->; now apply Typed in S). destruct S as [n E].
    generalize (program_sound n). change (observed (show p) (run n) = Stuck f o) in E.
    destruct (run n); try easy. injection E as ->. simpl. auto.
  Qed.
End Program.
