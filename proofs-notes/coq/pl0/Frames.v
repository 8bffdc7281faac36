(** The invariant: how the stack and the symbol table represent a store and an environment. *)
From Keller.shared Require Export Placed.
From Keller.pl0 Require Export Translation.

(** * Layouts

    A layout says of each cell up to T what it is for: a link, which no statement changes, or the
    value of a location. A statement changes the store, and leaves the layout as it found it. *)

Inductive slot := Link (n : nat) | Stored (l : location).

Definition content h it := match it with Link n => Z.of_nat n | Stored l => get h l end.
Definition cells st layout := map (content (store st)) layout.
Definition locations := flat_map (fun it => match it with Link _ => [] | Stored l => [l] end).

(** Each location in use has exactly one cell. *)
Definition fits layout st := locations layout = seq 0 (length (store st)).

(** A frame for [m] variables, whose locations are the next after those of [st]. *)
Definition frame sl dl ra st m := Link sl :: Link dl :: Link ra :: map Stored (seq (length (store st)) m).

Lemma cells_length st layout : length (cells st layout) = length layout.
Proof. apply map_length. Qed.

Lemma cells_app st l1 l2 : cells st (l1 ++ l2) = cells st l1 ++ cells st l2.
Proof. apply map_app. Qed.

Lemma nth_error_more {X} (xs more : list X) i x : nth_error xs i = Some x -> nth_error (xs ++ more) i = Some x.
Proof. intro H. rewrite nth_error_app1; auto. apply nth_error_Some. congruence. Qed.

Lemma nth_error_below {X} (xs : list X) i x : nth_error xs i = Some x -> i < length xs.
Proof. intro H. apply nth_error_Some. congruence. Qed.

Lemma cell_of_slot st layout s i it :
  prefix (cells st layout) s -> nth_error layout i = Some it -> nth_error s i = Some (content (store st) it).
Proof. intros [rest ->] H. now apply nth_error_more, map_nth_error. Qed.

Lemma stored_in layout l : In (Stored l) layout -> In l (locations layout).
Proof. intro. apply in_flat_map. exists (Stored l). simpl. auto. Qed.

Lemma in_use layout st l : fits layout st -> In (Stored l) layout -> l < length (store st).
Proof. intros F H%stored_in. rewrite F in H. apply in_seq in H. lia. Qed.

Lemma same_cells st st' layout :
  (forall l, In (Stored l) layout -> get (store st') l = get (store st) l) -> cells st' layout = cells st layout.
Proof. intro H. apply map_ext_in. intros [n|l]; simpl; auto. Qed.

(** Writing a location's cell is writing the location, and no other. *)
Lemma put_cells st layout i l z : fits layout st -> nth_error layout i = Some (Stored l) ->
  let st' := State (put (store st) l z) (inp st) (out st) in
  fits layout st' /\ put (cells st layout) i z = cells st' layout.
Proof.
  intros F H st'. split.
  - unfold fits. simpl. rewrite put_length; eauto using in_use, nth_error_In.
  - pose proof (seq_NoDup (length (store st)) 0) as U. rewrite <- F in U.
    apply nth_error_split in H as (before & behind & -> & <-).
    unfold locations in U. rewrite flat_map_app in U. apply NoDup_remove_2 in U. rewrite in_app_iff in U.
    rewrite !cells_app, <- (cells_length st), <- (Nat.add_0_r (length _)), put_after. simpl.
    rewrite get_put, Nat.eqb_refl. f_equal; [|f_equal]; symmetry; apply same_cells.
    all: intros k K%stored_in; simpl; rewrite get_put; destruct (Nat.eqb_spec k l) as [->|]; tauto.
Qed.

Lemma locations_with_frame layout sl dl ra st m :
  fits layout st -> locations (layout ++ frame sl dl ra st m) = seq 0 (length (store st) + m).
Proof.
  intro F. unfold locations. rewrite flat_map_app, seq_app. f_equal; [exact F|]. simpl.
  induction (seq (length (store st)) m) as [|l ls IH]; simpl; [|f_equal]; auto.
Qed.

Lemma frame_made layout sl dl ra st m : fits layout st ->
  let st' := State (store st ++ zeros m) (inp st) (out st) in
  fits (layout ++ frame sl dl ra st m) st' /\
  cells st' (layout ++ frame sl dl ra st m) = cells st layout ++ [Z.of_nat sl; Z.of_nat dl; Z.of_nat ra] ++ zeros m.
Proof.
  intros F st'. split.
  - unfold fits, st', zeros. cbn [store]. now rewrite locations_with_frame, app_length, repeat_length.
  - rewrite cells_app. f_equal.
    + apply same_cells. intros l L. apply app_nth1. eauto using in_use.
    + simpl. do 3 f_equal. unfold cells. rewrite map_map. simpl.
      rewrite (map_ext_in _ (fun _ => 0%Z)).
      * generalize (length (store st)). clear. induction m; simpl; intros; now rewrite ?IHm.
      * intros l L%in_seq. unfold get. rewrite app_nth2 by lia. apply nth_repeat.
Qed.

Lemma frame_dropped layout sl dl ra st m later : fits layout st -> fits (layout ++ frame sl dl ra st m) later ->
  fits layout (restrict st later) /\ cells (restrict st later) layout = cells later layout.
Proof.
  intros F L. unfold fits in L. rewrite locations_with_frame in L by auto.
  apply (f_equal (@length _)) in L. rewrite !seq_length in L. split.
  - unfold fits. simpl. rewrite firstn_length_le by lia. exact F.
  - apply same_cells. intros l H. apply get_firstn. eauto using in_use.
Qed.

Lemma variable_in_frame layout sl dl ra st m j : j < m ->
  nth_error (layout ++ frame sl dl ra st m) (length layout + (3 + j)) = Some (Stored (length (store st) + j)).
Proof.
  intro J. rewrite nth_error_app2 by lia. replace (_ - _) with (3 + j) by lia. simpl. apply map_nth_error.
  now rewrite (nth_error_nth' _ 0), seq_nth by now rewrite ?seq_length.
Qed.

Lemma link_of_slot st layout s i n :
  prefix (cells st layout) s -> nth_error layout i = Some (Link n) -> link s i = Some n.
Proof.
  intros P H. unfold link. rewrite (cell_of_slot _ _ _ _ _ P H). simpl. rewrite Nat2Z.id.
  destruct (Z.leb_spec 0 (Z.of_nat n)); auto; lia.
Qed.

(** * The static chain, and the names *)

Section Chain.
  Variables (how : edition) (listing : list (instruction nat)) (where_is : address -> nat).

  (** [bases] lists base(0), base(1), …: the first cell of each holds the next. *)
  Fixpoint chain layout bases :=
    match bases with
    | [] => True
    | b :: outer =>
        bottom how <= b /\ nth_error layout b = Some (Link (hd 0 outer)) /\
        (outer <> [] -> hd 0 outer < b) /\ chain layout outer
    end.

  Lemma chain_more layout more bases : chain layout bases -> chain (layout ++ more) bases.
  Proof. induction bases; simpl; intuition auto using nth_error_more. Qed.

  Lemma chain_skipn layout l : forall bases, chain layout bases -> chain layout (skipn l bases).
  Proof. induction l; intros [|b bases]; simpl; intuition. Qed.

  Lemma chain_with_frame layout bases dl ra st m : chain layout bases -> bottom how <= length layout ->
    chain (layout ++ frame (hd 0 bases) dl ra st m) (length layout :: bases).
  Proof.
    intros C L. repeat split; auto using chain_more.
    - now rewrite nth_error_app2, Nat.sub_diag.
    - destruct bases; [easy|]. intros _. eapply nth_error_below, C.
  Qed.

  Lemma base_in_chain st layout s : prefix (cells st layout) s -> forall l b outer found,
    chain layout (b :: outer) -> nth_error (b :: outer) l = Some found -> base how s b l = Some found.
  Proof.
    intro P. induction l as [|l IH]; intros b outer found (_ & SL & Older & C) N; simpl in N; auto.
    destruct outer as [|o outer]; [now destruct l|]. simpl. rewrite (link_of_slot _ _ _ _ _ P SL). simpl.
    rewrite (proj2 (Nat.leb_le _ _)), (proj2 (Nat.ltb_lt _ _)); [now apply (IH o outer)|now apply Older|apply C].
  Qed.

  (** The block is well-formed, and its code stands at its address. *)
  Definition compiled scope b tab a :=
    block_checked scope b = true /\
    exists last, placed resolve (fetch 0 listing) where_is (where_is a) (blocktrans how b tab a) last.

  (** The scope, the environment and the table arise from the same declarations, and each block
      that was entered on the way has its frame in [bases]. *)
  Inductive corresponds layout : (name -> kind) -> environment -> (name -> entry) -> list nat -> Prop :=
  | no_names : corresponds layout (fun _ => IsUndeclared) Nothing (fun _ => Undeclared) []
  | in_a_block scope rho tab bases b :
      corresponds layout scope rho tab bases -> corresponds layout scope rho (inside tab) (b :: bases)
  | a_constant scope rho tab bases k z :
      corresponds layout scope rho tab bases ->
      corresponds layout (bind scope k IsConstant) (WithConstant k z rho) (bind tab k (Const z)) bases
  | a_variable scope rho tab b bases x l o :
      corresponds layout scope rho tab (b :: bases) -> nth_error layout (b + o) = Some (Stored l) ->
      corresponds layout (bind scope x IsVariable) (WithVariable x l rho) (bind tab x (Var 0 o)) (b :: bases)
  | a_procedure scope rho tab b bases p code a :
      corresponds layout scope rho tab (b :: bases) ->
      compiled (bind scope p IsProcedure) code (bind tab p (Proc 0 a)) a ->
      corresponds layout (bind scope p IsProcedure) (WithProcedure p code rho) (bind tab p (Proc 0 a)) (b :: bases).

  Lemma corresponds_more layout more scope rho tab bases :
    corresponds layout scope rho tab bases -> corresponds (layout ++ more) scope rho tab bases.
  Proof. induction 1; constructor; auto using nth_error_more. Qed.

  (** The level of a name leads to its frame. From there on, the chain is that of a procedure's closure. *)
  Lemma found layout scope rho tab bases y : corresponds layout scope rho tab bases ->
    match scope y with
    | IsConstant => exists z, look_up rho y = Constant z /\ tab y = Const z
    | IsVariable => exists loc l o b,
        look_up rho y = Location loc /\ tab y = Var l o /\
        nth_error bases l = Some b /\ nth_error layout (b + o) = Some (Stored loc)
    | IsProcedure => exists b rho' l a scope' tab',
        look_up rho y = Closure b rho' /\ tab y = Proc l a /\ nth_error bases l = Some (hd 0 (skipn l bases)) /\
        corresponds layout scope' rho' tab' (skipn l bases) /\ compiled scope' b tab' a
    | IsUndeclared => True
    end.
  Proof.
    induction 1 as [|scope rho tab bases b _ IH| | |scope rho tab b bases p code a C IH K]; auto.
    - unfold inside. destruct (scope y); auto; decompose [ex and] IH.
      all: match goal with H : @eq entry _ _ |- _ => rewrite H end; eauto 12.
    - unfold bind. simpl. destruct (y =? k); eauto.
    - unfold bind. simpl. destruct (y =? x); auto. now exists l, 0, o, b.
    - pose proof (a_procedure _ _ _ _ _ _ _ _ _ C K). unfold bind at 1 2 3 4. simpl. destruct (y =? p); auto.
      eexists _, _, 0, _, _, _. eauto.
  Qed.

  (** * Declarations *)

  Lemma constants_correspond layout bases ks : forall scope rho tab, corresponds layout scope rho tab bases ->
    corresponds layout (declared_as IsConstant (map fst ks) scope) (with_constants ks rho) (enter_constants ks tab) bases.
  Proof. induction ks as [|[k z] ks IH]; simpl; auto using a_constant. Qed.

  Lemma variables_correspond layout b bases xs : forall l o scope rho tab,
    corresponds layout scope rho tab (b :: bases) ->
    (forall j, j < length xs -> nth_error layout (b + (o + j)) = Some (Stored (l + j))) ->
    corresponds layout (declared_as IsVariable xs scope) (with_variables xs l rho) (enter_variables xs o tab) (b :: bases).
  Proof.
    induction xs as [|x xs IH]; simpl; intros l o scope rho tab C H; auto. apply IH.
    - constructor; auto. specialize (H 0). rewrite !Nat.add_0_r in H. apply H. lia.
    - intros j J. rewrite !Nat.add_succ_comm. apply H. lia.
  Qed.

  Lemma procedures_correspond layout b bases a ps : forall i scope rho tab m m',
    corresponds layout scope rho tab (b :: bases) -> procedures_checked scope ps = true ->
    placed resolve (fetch 0 listing) where_is m (procedures_from how i ps tab a) m' ->
    corresponds layout (declared_as IsProcedure (names ps) scope) (with_procedures ps rho)
      (enter_procedures ps a i tab) (b :: bases).
  Proof.
    induction ps as [|p code ps IH]; simpl; intros i scope rho tab m m' C K P; auto.
    take_apart. eapply IH; eauto. constructor; auto. split; eauto.
  Qed.
End Chain.
