(** From the simulation to whole programs, and back by determinism. *)
From Keller.shared Require Import Agreement.
From Keller.pl0 Require Import Rules Derivations Addresses Simulation.

Lemma machine_faults how listing f n : forall c c', run (step how listing) n c = Stuck f c' -> ~ without_a_rule f.
Proof.
  induction n as [|n IH]; [discriminate|]. intros c c'. cbn [run].
  destruct (step how listing c) eqn:E; [apply IH|discriminate|]. intros [= -> _]. revert E. destruct c.
  unfold step, calculate.
  repeat match goal with
    | |- context [(?y =? 0)%Z] => destruct (y =? 0)%Z
    | |- match ?x with _ => _ end = _ -> _ => destruct x
    end; try discriminate.
  all: intros [= <-] [|]; discriminate.
Qed.

Section Program.
  Variables (how : edition) (program : block) (input : list Z).
  Hypothesis good : well_formed program = true.

  Let step := step how (compile how program).
  Let initial := State [] input [].

  (** Wirth's stack has a cell below the main frame. *)
  Let ground := repeat (Link 0) (bottom how).

  Lemma main_variables dl ra st c :
    seen (ground ++ frame 0 dl ra initial (length (variables program))) st c -> see how program c = show program st.
  Proof.
    unfold see, show. intros (P & -> & ->). f_equal. apply map_ext_in. intros j [_ J]%in_seq.
    apply nth_error_nth. apply (cell_of_slot _ _ _ _ (Stored j) P).
    rewrite <- Nat.add_assoc, <- (repeat_length (Link 0) (bottom how)). now apply variable_in_frame.
  Qed.

  Lemma returned_seen dl ra layout new st c : returned dl ra layout new st c -> seen (layout ++ new) st c.
  Proof. intros (_ & above & ->). repeat split. apply prefix_app. Qed.

  (** The main block is entered with links that lead to a halt. *)
  Lemma entry : exists m m' dl ra above,
    placed resolve (fetch 0 (compile how program)) (position (trans how program) 0) m
      (blocktrans how program (fun _ => Undeclared) [1]) m' /\
    star step (start how input)
      (standing m (length ground) (cells initial ground) initial ([0%Z; Z.of_nat dl; Z.of_nat ra] ++ above)) /\
    forall h s i o, step (At ra dl h s i o (ra =? 0)) = Halt.
  Proof.
    pose proof (linearised resolve 0 _ (unique how program)) as P. fold (compile how program) in P.
    revert P. unfold step, ground. generalize (position (trans how program) 0), (compile how program).
    intros where_is listing. destruct how; cbn [trans]; intro P.
    - take_apart. eexists _, _, 0, 1, []. split; [eassumption|]. split.
      + eapply star_step, star_refl. simpl. rewrite H. simpl. now rewrite Here0.
      + intros. simpl. rewrite H0. simpl. now rewrite Here.
    - eexists _, _, 0, 0, []. split; [eassumption|]. split; [apply star_refl|auto].
  Qed.

  Lemma forwards n :
    leads step (fun st c => (step c = Halt /\ see how program c = show program st) /\ height c = bottom how)
      (fun st c => see how program c = show program st) n (start how input) (activate (exec n) program Nothing initial).
  Proof.
    destruct entry as (m & m' & dl & ra & above & P & Start & End). eapply leads_star; [exact Start|].
    eapply leads_weaken.
    - eapply block_code with (bases := []); [apply exec_code|exact good|exact P|apply no_names|exact I|..].
      all: unfold ground; now destruct how.
    - intros st c R. split; [split; [|eapply main_variables, returned_seen, R]|].
      + destruct R as (_ & top & ->). apply End.
      + destruct R as (_ & top & ->). apply repeat_length.
    - apply main_variables.
  Qed.

  Theorem agreement : agree output (evaluate program input) (execute how program input).
  Proof.
    apply leads_agrees with (pace := fun n => n); [eauto|apply only_appends|].
    intro n. eapply leads_weaken; [apply forwards|now intros ? ? []|auto].
  Qed.

  Theorem stack_is_empty k c : machine how program input k = Halted c -> height c = bottom how.
  Proof.
    intro M. destruct (proj2 (same_halting agreement (see how program c))) as [n E].
    { exists k. unfold execute. now rewrite M. }
    pose proof (forwards n) as L. unfold evaluate in E. fold initial in E.
    destruct (activate _ _ _ _); try discriminate. destruct L as (last & Star & [H _] & <-).
    f_equal. eapply halts_only_there; eauto.
  Qed.

  (** The evaluator never comes to where there is no rule, because the machine has no such fault. *)
  Theorem stuck_by_a_rule f o :
    is_stuck (evaluate program input) f o -> by_a_rule f /\ program_rule program input (stuck f).
  Proof.
    intro S. destruct (stuck_is_derived _ _ _ _ S) as [|W]; auto. apply (same_faults agreement) in S as [k K].
    unfold execute, machine in K. destruct (run _ _ _) eqn:E; inversion K; subst. now apply machine_faults in E.
  Qed.

  Theorem two_reasons f o : is_stuck (execute how program input) f o -> by_a_rule f.
  Proof. now intros [? _]%(same_faults agreement)%stuck_by_a_rule. Qed.
End Program.

Theorem stuck_by_the_rules program input : well_formed program = true ->
  forall f, (exists o, is_stuck (evaluate program input) f o) <-> program_rule program input (stuck f).
Proof. split; [intros [o S]; now apply (stuck_by_a_rule Kuechlin) in S|apply derived_is_stuck]. Qed.
