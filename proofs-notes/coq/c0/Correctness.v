(** From the simulation to whole programs. *)
From Keller.shared Require Import Placed Agreement.
From Keller.c0 Require Import Translation Table Addresses ExpressionCode Simulation.

Section Program.
  Variables (how : scheme) (d : division) (p : program) (input : list Z).
  Hypothesis good : well_formed p = true.

  Lemma same_observation st c : seen (update p) st c -> see p c = show p st.
  Proof.
    intro M. pose proof M as (I & O & _). unfold see, show. f_equal; auto. apply map_ext_in. intros x X. symmetry.
    apply matches_variable; auto. apply andb_prop in good as [V _]. eapply forallb_forall; eauto.
  Qed.

  (** The whole code stands from 1 to just past its end, where AM0 halts. *)
  Lemma forwards n :
    leads (step d (compile how p))
      (fun st c => (step d (compile how p) c = Halt /\ see p c = show p st) /\ dk c = [])
      (fun st c => see p c = show p st) n (start input) (exec_all d n (body p) (initial p input)).
  Proof.
    eapply leads_weaken; [eapply (statement_code how d _ _ _ (cells_differ p) n); auto| |apply same_observation].
    - now apply andb_prop in good.
    - apply linearised, addresses.
    - repeat split. intro x. unfold update. simpl. destruct (constant _ x); auto.
      destruct (number _ 1 x) eqn:E; auto. now apply number_is_no_constant in E.
    - intros st c (h & -> & M). repeat split; [|now apply same_observation].
      unfold step, compile. now rewrite fetch_past_the_end.
  Qed.

  Lemma agreement : agree output (evaluate d p input) (execute how d p input).
  Proof.
    apply leads_agrees with (pace := fun n => n); [eauto|apply only_appends|].
    intro n. eapply leads_weaken; [apply forwards|simpl; tauto..].
  Qed.

  Lemma stack_is_empty n c : machine how d p input n = Halted c -> dk c = [].
  Proof.
    intro H. destruct (proj2 (same_halting agreement (see p c))) as [k E]; [exists n; unfold execute; now rewrite H|].
    pose proof (forwards k) as L. unfold evaluate in E. destruct (exec_all _ _ _ _); try discriminate.
    destruct L as (c' & R & [Stops _] & Empty). now rewrite (halts_only_there _ _ _ _ _ R Stops H).
  Qed.
End Program.
