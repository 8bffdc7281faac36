(** The machine follows the evaluator, wherever a statement's code stands in a listing. *)
From Keller.pl0 Require Export Instructions.

(** The stack starts with the layout's cells, and the tapes are the same. *)
Definition seen layout st c := prefix (cells st layout) (stack c) /\ Inp c = inp st /\ Out c = out st.

Lemma prefix_more {X} (start xs more : list X) : prefix start xs -> prefix start (xs ++ more).
Proof. eauto using prefix_trans. Qed.
#[local] Hint Resolve prefix_more : core.

Lemma seen_standing layout st m b live above :
  prefix (cells st layout) live -> seen layout st (standing m b live st above).
Proof. repeat split. simpl. auto. Qed.

Lemma seen_below layout more st c : seen (layout ++ more) st c -> seen layout st c.
Proof. unfold seen. rewrite cells_app. intuition eauto using prefix_trans. Qed.

Section Simulation.
  Variables (how : edition) (listing : list (instruction nat)) (where_is : address -> nat).

  Notation placed := (placed resolve (fetch 0 listing) where_is).
  Notation leads := (leads (step how listing)).

  (** The invariant between statements, in the frame at [b]. *)
  Definition represents layout scope rho tab b :=
    exists outer, corresponds how listing where_is layout scope rho tab (b :: outer) /\ chain how layout (b :: outer).

  (** The machine is at [m], and T is at the end of the layout. *)
  Definition ready m b layout st c := fits layout st /\ exists above, c = standing m b (cells st layout) st above.

  Lemma is_ready m b layout st above n : fits layout st ->
    leads (ready m b layout) (seen layout) n (standing m b (cells st layout) st above) (Halted st).
  Proof. intro. apply leads_halted. split; eauto. Qed.

  Ltac by_rule rule := eapply leads_on; [eapply rule; eauto|].

  Ltac in_order :=
    repeat match goal with H : Placed.placed _ _ _ _ _ _ |- _ => apply placed_length in H end; lia.

  Section InAFrame.
    Variables (layout : list slot) (scope : name -> kind) (rho : environment) (tab : name -> entry) (b : nat).
    Hypothesis invariant : represents layout scope rho tab b.

    Lemma variable_cell x : scope x = IsVariable -> exists loc l o found,
      look_up rho x = Location loc /\ tab x = Var l o /\ nth_error layout (found + o) = Some (Stored loc) /\
      forall st s, prefix (cells st layout) s -> base how s b l = Some found.
    Proof.
      destruct invariant as (outer & F%(found _ _ _ _ _ _ _ _ x) & C). intro X. rewrite X in F.
      destruct F as (loc & l & o & f & ? & ? & ? & ?). exists loc, l, o, f. eauto 6 using base_in_chain.
    Qed.

    (** An expression's code pushes its value, or is stuck for the same reason. *)
    Lemma expression_code done n st r e : fits layout st -> forall m m' live above,
      has_value scope e = true -> placed m (exptrans e tab) m' -> prefix (cells st layout) live ->
      match value rho st e with
      | inl z => forall above, leads done (seen layout) n (standing m' b (live ++ [z]) st above) r
      | inr f => r = Stuck f st
      end ->
      leads done (seen layout) n (standing m b live st above) r.
    Proof.
      intro F. induction e as [x|z|e IH|e IH|o e1 IH1 e2 IH2]; simpl; intros m m' live above V P L K; take_apart.
      - destruct (scope x) eqn:X; try discriminate.
        + destruct invariant as (outer & N%(found _ _ _ _ _ _ _ _ x) & _). rewrite X in N.
          destruct N as (z & R & T). rewrite R in K. rewrite T in P. take_apart. now by_rule lit_pushes.
        + destruct (variable_cell x X) as (loc & l & o & f & R & T & Slot & Base).
          rewrite R, (nth_error_nth' _ 0%Z) in K by eauto using in_use, nth_error_In. rewrite T in P. take_apart.
          eapply leads_on; [eapply lod_pushes; eauto using cell_of_slot|apply K].
      - now by_rule lit_pushes.
      - eauto.
      - eapply IH; eauto. destruct (value rho st e); auto. intro. now by_rule neg_negates.
      - eapply IH1; eauto. destruct (value rho st e1) as [z1|]; auto. intro.
        eapply IH2; eauto. destruct (value rho st e2) as [z2|]; auto. intro top.
        eassert (E : step how listing (standing _ b ((live ++ [z1]) ++ [z2]) st top) = _) by (apply op_combines; eauto).
        destruct (operate o z1 z2); [eapply leads_on; eauto|subst r; auto using leads_stuck, seen_standing].
    Qed.

    (** A condition's code and the JPC after it go on if it holds, and else jump. *)
    Lemma condition_code done n st c m m' a above next :
      fits layout st -> has_truth scope c = true -> placed m (condtrans c tab) m' -> fetch 0 listing m' = Some (JPC a) ->
      (forall (v : bool) above,
         leads done (seen layout) n (standing (if v then S m' else a) b (cells st layout) st above) (next v)) ->
      leads done (seen layout) n (standing m b (cells st layout) st above) (given (truth rho st c) st next).
    Proof.
      destruct c as [e|e1 r e2]; simpl; intros F V P J K; take_apart.
      - eapply expression_code; eauto. destruct (value rho st e); auto. intro.
        by_rule odd_tests. by_rule jpc_pops. apply K.
      - eapply (expression_code _ _ _ _ e1); eauto. destruct (value rho st e1); auto. intro.
        eapply (expression_code _ _ _ _ e2); eauto. destruct (value rho st e2); auto. intro.
        by_rule rel_compares. by_rule jpc_pops. apply K.
    Qed.

    Lemma store_code n st x z m m' above : fits layout st -> is_variable scope x = true -> placed m (store_in x tab) m' ->
      leads (ready m' b layout) (seen layout) n (standing m b (cells st layout ++ [z]) st above) (assign rho x z st).
    Proof.
      unfold is_variable, store_in, assign. destruct (scope x) eqn:X; try discriminate.
      destruct (variable_cell x X) as (loc & l & o & f & -> & -> & Slot & Base). intros F _ P. take_apart.
      by_rule sto_pops; [rewrite cells_length; eauto using nth_error_below|].
      destruct (put_cells _ _ _ _ z F Slot) as [F' ->]. exact (is_ready _ _ _ _ _ _ F').
    Qed.
  End InAFrame.

  (** The machine does what [evaluator] does with [s], and takes [n] steps where that runs out of fuel. *)
  Definition follows n (evaluator : environment -> statement -> state -> ending state) :=
    forall layout scope rho tab b, represents layout scope rho tab b -> forall s a m m' st above,
    checked scope s = true -> placed m (sttrans s tab a) m' -> fits layout st ->
    leads (ready m' b layout) (seen layout) n (standing m b (cells st layout) st above) (evaluator rho s st).

  (** RET has dropped the frame, whose cells are still there above T. *)
  Definition returned dl ra layout frame st c :=
    fits (layout ++ frame) st /\
    exists above, c = At ra dl (length layout) (cells st (layout ++ frame) ++ above) (inp st) (out st) (ra =? 0).

  (** Either edition has the same parts, and comes to the INT first. *)
  Lemma block_parts ks xs ps s tab a m m' (tab0 := enter_variables xs 3 (enter_constants ks (inside tab))) :
    placed m (blocktrans how (Block ks xs ps s) tab a) m' -> exists int ret first last,
    (forall b live st above, star (step how listing) (standing m b live st above) (standing int b live st above)) /\
    fetch 0 listing int = Some (INT (Z.of_nat (3 + length xs))) /\
    placed (S int) (sttrans s (enter_procedures ps a 1 tab0) (dot (dot a 0) 1)) ret /\
    fetch 0 listing ret = Some (OPR RET) /\ placed first (procedures_from how 1 ps tab0 a) last.
  Proof.
    cbn [blocktrans]. fold tab0. destruct how; intro P; take_apart; eexists _, _, _, _; (split; [|eauto]); intros.
    - apply star_refl.
    - eapply star_step, star_refl. apply jmp_jumps; auto. in_order.
  Qed.

  (** From just after the CAL to just after the RET. The static link is the frame of the closure's environment. *)
  Lemma block_code n evaluator layout scope rho tab bases code a m m' st dl ra above :
    follows n evaluator -> block_checked scope code = true -> placed m (blocktrans how code tab a) m' ->
    corresponds how listing where_is layout scope rho tab bases -> chain how layout bases ->
    fits layout st -> bottom how <= length layout ->
    let new := frame (hd 0 bases) dl ra st (length (variables code)) in
    leads (returned dl ra layout new) (seen (layout ++ new)) n
      (standing m (length layout) (cells st layout) st ([Z.of_nat (hd 0 bases); Z.of_nat dl; Z.of_nat ra] ++ above))
      (activate evaluator code rho st).
  Proof.
    destruct code as [ks xs ps s]. cbn [block_checked variables].
    intros Follows K (int & ret & first & last & Entry & Int & Body & Ret & Procedures)%block_parts C Chain F Bottom.
    take_apart. eapply leads_star; [apply Entry|]. rewrite <- (cells_length st layout). by_rule int_claims.
    destruct (frame_made layout (hd 0 bases) dl ra st (length xs) F) as [F' <-]. rewrite cells_length.
    eapply leads_then.
    - eapply (Follows _ _ _ _ _ _ s _ _ _ (State (store st ++ zeros (length xs)) (inp st) (out st))); eauto.
    - intros st' c _ (F2 & top & ->). eapply leads_on.
      + apply (ret_returns _ _ _ _ _ _ _ dl ra Ret); (eapply link_of_slot; [apply prefix_app|]).
        all: now rewrite nth_error_app2, Nat.add_comm, Nat.add_sub by lia.
      + apply leads_halted. split; eauto.
    Unshelve. exists bases. split; [|now apply chain_with_frame].
    eapply procedures_correspond; eauto. apply variables_correspond; [|apply variable_in_frame].
    now apply constants_correspond, in_a_block, corresponds_more.
  Qed.

  Lemma call_code n evaluator layout scope rho tab b p m m' st above :
    follows n evaluator -> represents layout scope rho tab b ->
    is_procedure scope p = true -> placed m (call p tab) m' -> fits layout st ->
    leads (ready m' b layout) (seen layout) (S n) (standing m b (cells st layout) st above)
      (perform evaluator rho (Call p) st).
  Proof.
    intros Follows (outer & N%(found _ _ _ _ _ _ _ _ p) & Chain). unfold is_procedure, call. cbn [perform].
    destruct (scope p); try discriminate.
    destruct N as (code & rho' & l & a & scope' & tab' & -> & -> & Level & C & K & last & Code). intros _ P F. take_apart.
    eapply leads_step; [eapply cal_links, base_in_chain; eauto|]. rewrite cells_length. eapply leads_after.
    - eapply leads_weaken; [eapply block_code; eauto using chain_skipn|intros ? ? R; exact R|apply seen_below].
      destruct Chain as (? & ?%nth_error_below & _). lia.
    - intros st2 c _ (F2 & top & ->). destruct (frame_dropped _ _ _ _ _ _ _ F F2) as [F3 Same].
      rewrite cells_app, <- app_assoc, <- Same, <- (cells_length (restrict st st2)). exact (is_ready _ _ _ _ _ _ F3).
  Qed.

  Lemma statement_code n evaluator : follows n evaluator -> follows (S n) (perform evaluator).
  Proof.
    intros Follows layout scope rho tab b R.
    intro s. pattern s. apply statement_mut with (P0 := fun ss => forall i a m m' st above,
      all_checked scope ss = true -> placed m (sttrans_from i ss tab a) m' -> fits layout st ->
      leads (ready m' b layout) (seen layout) (S n) (standing m b (cells st layout) st above)
        (perform_all evaluator rho ss st)); clear s.
    - (* pl0.sttrans.empty *)
      simpl. intros a m m' st above _ P F. take_apart. now apply is_ready.
    - (* pl0.sttrans.assignment *)
      simpl. intros x e a m m' st above K P F. take_apart. eapply expression_code; eauto.
      destruct (value rho st e); auto. intro. eapply store_code; eauto.
    - (* pl0.sttrans.call *)
      intros. eapply call_code; eauto.
    - (* pl0.sttrans.read *)
      simpl. intros x a m m' st above K P F. take_apart.
      eassert (E : step how listing (standing m b (cells st layout) st above) = _) by now apply read_pushes.
      destruct (inp st) as [|z rest]; [auto using leads_stuck, seen_standing|].
      eapply leads_on; [exact E|]. now apply (store_code _ _ _ _ _ R _ (State (store st) rest (out st))).
    - (* pl0.sttrans.write *)
      simpl. intros e a m m' st above K P F. take_apart. eapply expression_code; eauto.
      destruct (value rho st e) as [z|]; auto. intro. by_rule write_pops.
      now apply (is_ready _ _ _ (State (store st) (inp st) (out st ++ [z]))).
    - (* pl0.sttrans.compound *)
      simpl. eauto.
    - (* pl0.sttrans.if *)
      simpl. intros c s IH a m m' st above K P F. take_apart. eapply condition_code; eauto.
      intros [|] top; eauto using is_ready.
    - (* pl0.sttrans.if-else *)
      simpl. intros c s1 IH1 s2 IH2 a m m' st above K P F. take_apart. eapply condition_code; eauto.
      intros [|] top; [|rewrite Here; eauto]. eapply leads_then; [eauto|]. intros st' ? _ (F' & ? & ->).
      by_rule jmp_jumps; [in_order|]. now apply is_ready.
    - (* pl0.sttrans.while: each round takes at least the JMP back *)
      intros c s IH a m m' st above K P F. pose proof (fun st above => Follows _ _ _ _ _ R _ _ _ _ st above K P) as Again.
      simpl in K, P |- *. take_apart. eapply condition_code; eauto.
      intros [|] top; [|rewrite Here; now apply is_ready]. eapply leads_after; [eauto|]. intros st' ? _ (F' & ? & ->).
      eapply leads_step; [apply jmp_jumps; eauto; in_order|]. now apply Again.
    - simpl. intros i a m m' st above _ P F. take_apart. now apply is_ready.
    - simpl. intros s IH ss IHs i a m m' st above K P F. take_apart.
      eapply leads_after; [eauto|]. intros st' ? _ (F' & ? & ->). eauto.
  Qed.

  Theorem exec_code n : follows n (exec n).
  Proof.
    induction n as [|n IH]; [|exact (statement_code _ _ IH)].
    red. intros. now apply leads_running, seen_standing.
  Qed.
End Simulation.
