(** From the simulation to whole programs. *)
From Keller.shared Require Import Labels Placed Agreement.
From Keller.c1 Require Import Semantics Translation Functions Addresses Layout ExpressionCode CallCode Simulation.

Ltac by_cases := repeat match goal with |- context [match ?x with _ => _ end] => destruct x eqn:?; try discriminate end.

Lemma only_appends d listing c c' : step d listing c = Next c' -> prefix (written c) (written c').
Proof. destruct c. unfold step. by_cases; intros [= <-]; simpl; auto. Qed.

Lemma calculation_faults d o a b f : calculate d o a b = inr f -> f = DivisionByZero.
Proof. unfold calculate. by_cases; congruence. Qed.

Lemma machine_has_no_types d listing n : forall c c', run (step d listing) n c <> Stuck WrongType c'.
Proof.
  induction n as [|n IH]; intros c c'; cbn [run]; [easy|]. destruct (step d listing c) eqn:E; try easy.
  intros [= -> _]. revert E. destruct c. unfold step. by_cases. intros [= ->].
  match goal with H : calculate _ _ _ _ = _ |- _ => now apply calculation_faults in H end.
Qed.

Section Program.
  Variables (d : division) (p : program) (input : list Z).
  Hypothesis good : well_formed p = true.

  Let first := initial p input.
  Let tab := update (globals p) Global empty.

  (** The globals' cells do not depend on REF. *)
  Lemma globals_represented r aim : represents tab r (global_slots p) aim first /\
    lay (store first) aim (global_slots p) = repeat 0%Z (length (variables (globals p))) /\
    inp first = input /\ out first = [].
  Proof.
    apply (represents_declare _ _ empty r [] aim (State empty [] input [])); repeat split; easy || constructor.
  Qed.

  (** After INIT g, the code is that of the statement [main();], and JMP 0 halts. *)
  Lemma forwards n :
    leads (step d (compile p)) (fun st c => (step d (compile p) c = Halt /\ seen p st c) /\ dk c = [] /\ ref c = 0 /\
                                            length (lk c) = length (variables (globals p)))
      (seen p) n (start input) (exec d p (env first) n (Call main []) first).
  Proof.
    pose proof (linearised resolve 1 (trans p) (owns_unique _ _ _ (program_owns p))) as P. fold (compile p) in P.
    pose proof (position_of_no_label 1 _ _ (owns_not_zero _ (program_owns p))) as Zero.
    revert P Zero. generalize (compile p) (position (trans p) 1) (1 + length (instructions (trans p))).
    intros listing where_is last P Zero. unfold trans in P. take_apart.
    destruct (main_is_last p good) as (F & K & Name & None), (globals_represented 0 id) as (R & LK & I & O).
    unfold start. one_step. cbn [app]. rewrite <- LK. rewrite <- I at 1. rewrite <- O at 2.
    eapply leads_then.
    - eapply (statement_code d p _ listing where_is good) with
        (tab := enter_functions [F] (length (functions p)) tab) (a := zero) (m' := 3).
      + intros. apply globals_represented.
      + intros k G N. eapply (placed_each _ _ _ _ _ 1 k G) in P; eauto.
      + intros f i. simpl. unfold bind. destruct (Nat.eqb_spec f (name F)); [|apply numbers_globals].
        intros [= <-]. exists (pred (length (functions p))), F. now destruct (functions p).
      + apply prefix_refl.
      + destruct R. split; auto. now apply resolves_functions.
      + simpl. unfold bind. now rewrite <- Name, Nat.eqb_refl, (named_uniquely _ _ _ good K), None.
      + simpl. unfold bind. rewrite <- Name, Nat.eqb_refl. now repeat constructor.
    - intros st c _ (aim & R' & ->). unfold ready. one_step. rewrite Zero. apply leads_halted. repeat split.
      + now apply (is_seen (prefix_refl _) R').
      + simpl. unfold global_slots, bottom. now rewrite lay_length, map_length, seq_length.
  Qed.

  Lemma agreement : agree output (evaluate d p input) (execute d p input).
  Proof.
    apply leads_agrees with (pace := fun n => n); [eauto|apply only_appends|].
    intro n. eapply leads_weaken; [apply forwards|unfold seen; simpl; tauto..].
  Qed.

  Lemma only_globals_are_left n c : machine d p input n = Halted c ->
    dk c = [] /\ ref c = 0 /\ length (lk c) = length (variables (globals p)).
  Proof.
    intro H. destruct (proj2 (same_halting agreement (see p c))) as [k E]; [exists n; unfold execute; now rewrite H|].
    pose proof (forwards k) as L. unfold evaluate in E. fold first in E. destruct (exec _ _ _ _ _ _); try discriminate.
    destruct L as (c' & R & [Stops _] & Left). now rewrite (halts_only_there _ _ _ _ _ R Stops H).
  Qed.

  Lemma never_ill_formed o : ~ is_stuck (evaluate d p input) WrongType o.
  Proof.
    intros [n E]%(same_faults agreement). unfold execute, machine in E.
    destruct (run _ _ _) eqn:S; try discriminate. injection E as ->. now apply machine_has_no_types in S.
  Qed.
End Program.
