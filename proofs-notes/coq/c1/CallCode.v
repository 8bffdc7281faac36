(** The code of a call builds a frame that keeps the invariant, and RET takes it down again. *)
From Keller.shared Require Import Placed.
From Keller.c1 Require Import Semantics Translation Functions Layout ExpressionCode.

Definition ready m r slots aim st := At m [] (lay (store st) aim slots) r (inp st) (out st).

(** The machine is at [m], with an empty DK, and represents [st]. Only the pointers' aims are left open. *)
Definition arrived m tab r slots st c := exists aim, represents tab r slots aim st /\ c = ready m r slots aim st.

Definition seen p st c := see p c = show p st.
Definition global_slots p := bottom (length (variables (globals p))).

Lemma is_seen {p tab r slots aim st} : prefix (global_slots p) slots -> represents tab r slots aim st ->
  forall r' m s, seen p st (At m s (lay (store st) aim slots) r' (inp st) (out st)).
Proof. intros G R r' m s. unfold seen, see, show. simpl. f_equal. apply globals_are_seen; auto. apply R. Qed.

Lemma resolves_functions r slots aim ρ fs : forall i tab,
  resolves tab r slots aim ρ -> resolves (enter_functions fs i tab) r slots aim ρ.
Proof.
  induction fs as [|F fs IH]; simpl; auto. intros i tab R. apply IH. intros x entry. unfold bind.
  destruct (x =? name F); auto. now intros [= <-].
Qed.

Lemma return_step d listing m n older arguments back callers rest i w :
  fetch 1 listing m = Some (RET n) -> length arguments = n ->
  step d listing
    (At m [] (((older ++ arguments) ++ [Z.of_nat back; Z.of_nat callers]) ++ rest) (length older + n + 2) i w) =
  Next (At back [] older callers i w).
Proof.
  intros F <-. instruction. rewrite <- (app_length older), <- (app_assoc (older ++ arguments)).
  set (k := length (older ++ arguments)). replace (k + 2 - 2) with (k + 0) by lia.
  replace (k + 2 - 1) with (k + 1) by lia.
  unfold k. rewrite !app_nth2_plus. cbn [nth app].
  rewrite !(proj2 (Nat.leb_le _ _)), !(proj2 (Z.leb_le _ _)) by (rewrite ?app_length; cbn [length]; lia).
  now rewrite !Nat2Z.id, <- app_assoc, firstn_exactly by (rewrite app_length; lia).
Qed.

Section Calls.
  Variables (d : division) (p : program) (ρ0 : environment).
  Variables (listing : list (instruction nat)) (where_is : address -> nat).
  Notation stands := (placed resolve (fetch 1 listing) where_is).
  Notation follows done := (leads (step d listing) done (seen p)).

  (** Wherever the code of [s] stands, the machine follows [run s], for [n] steps at least if that gives up. *)
  Definition simulates n run s := forall tab r slots aim st a m m',
    numbers p tab -> prefix (global_slots p) slots -> represents tab r slots aim st ->
    checked p tab s = true -> stands m (sttrans tab s a) m' ->
    follows (arrived m' tab r slots) n (ready m r slots aim st) (run s st).

  (** While REF is still the caller's [r], each PUSH adds a parameter to the frame that will have the REF [r']. *)
  Lemma arguments_code n tab r slots aim ρ r' : resolves tab r slots aim ρ -> prefix (global_slots p) slots ->
    forall qs es tab' o pushed aim' st m m',
    suit tab qs es = true -> stands m (flat_map (fun e => argumenttrans tab e ++ [Do PUSH]) es) m' ->
    represents tab' r' (freeze aim slots ++ pushed) aim' st ->
    adr r' Lokal o = address_of (length (freeze aim slots ++ pushed)) ->
    NoDup (map name_of qs) -> (forall x, In x (map name_of qs) -> ~ In x (pointers (freeze aim slots ++ pushed))) ->
    follows (fun st c => exists all aim'', length all = length pushed + length qs /\
               represents (enter_parameters qs o tab') r' (freeze aim slots ++ all) aim'' st /\
               c = ready m' r (freeze aim slots ++ all) aim'' st)
      n (ready m r (freeze aim slots ++ pushed) aim' st) (pass d ρ qs es st).
  Proof.
    intros Caller G. induction qs as [|q qs IH]; intros [|e es] tab' o pushed aim' st m m' C P R A U New.
    2, 3: now try destruct q.
    { simpl in P. take_apart. apply leads_halted. eauto. }
    assert (Laid : prefix (lay (store st) aim slots) (lay (store st) aim' (freeze aim slots ++ pushed))).
    { now rewrite lay_app, lay_freeze. }
    assert (A' : forall s, adr r' Lokal (o + 1) = address_of (length (freeze aim slots ++ pushed ++ [s]))).
    { intro. rewrite app_assoc, last_length. unfold adr, address_of in *. lia. }
    pose proof (is_seen (bottom_freeze _ aim _ pushed G) R r) as Seen. apply NoDup_cons_iff in U as [First U].
    destruct q as [x|x]; simpl in C, P, First, New; take_apart.
    - eapply (number_code Caller Laid Seen); eauto. intro z. one_step.
      pose proof (represents_variable R x Lokal o z A) as R'. rewrite <- (lay_variable R), <- app_assoc in *.
      eapply leads_weaken; [eapply (IH _ _ _ _ _ (new_variable st x z)); eauto| |auto].
      + rewrite app_assoc, pointers_app, app_nil_r. auto.
      + intros ? ? (all & ? & L & ?). rewrite last_length in L. exists all. eexists. split; [simpl; lia|eauto].
    - eapply (address_code Caller Laid); eauto. intros l k K. one_step.
      apply (freeze_holds aim), (nth_error_longer _ pushed) in K.
      pose proof (represents_pointer R x o k l A ltac:(auto) K) as R'.
      rewrite <- (lay_pointer x), <- app_assoc in * by auto.
      eapply leads_weaken; [eapply (IH _ _ _ _ _ (point st x l)); eauto| |auto].
      + intros y Y. rewrite app_assoc, pointers_app. intros [I|[->|[]]]%in_app_or; [now apply (New y); auto|auto].
      + intros ? ? (all & ? & L & ?). rewrite last_length in L. exists all. eexists. split; [simpl; lia|eauto].
  Qed.

  (** Whatever the callee has done, the cells under its frame represent the caller. *)
  Lemma back_in_caller tab r slots aim st tab' r' frame aim' last :
    represents tab r slots aim st -> represents tab' r' (freeze aim slots ++ frame) aim' last ->
    represents tab r slots aim (back_in st last) /\
    lay (store last) aim' (freeze aim slots) = lay (store (back_in st last)) aim slots.
  Proof.
    intros [N L U] [_ L' _]. apply (f_equal (@length _)) in L'.
    rewrite locations_app, locations_freeze, L, app_length, !seq_length in L'. split.
    - split; auto. simpl. now rewrite firstn_length_le by lia.
    - rewrite lay_freeze. symmetry. eapply lay_alive; eauto. intros. now apply nth_firstn.
  Qed.

  Hypothesis good : well_formed p = true.
  Hypothesis globals_resolved : forall r aim, resolves (update (globals p) Global empty) r (global_slots p) aim ρ0.
  Hypothesis functions_stand : forall k F, nth_error (functions p) k = Some F ->
    exists m m', stands m (functrans (tab_of p F (S k)) F (S k)) m'.

  Lemma call_code n deeper f es :
    (forall s, simulates n deeper s) -> simulates (S n) (perform d p ρ0 deeper) (Call f es).
  Proof.
    intros Deeper tab r slots aim st a m m' N G R C P. simpl in C, P. cbn [perform].
    destruct (tab f) as [[| |i|]|] eqn:E; try discriminate. destruct (N _ _ E) as (k & F & -> & K & <-).
    rewrite (named_uniquely _ _ _ good K) in *. cbn [having defined].
    destruct (functions_checked_nth p _ 1 _ _ (proj2 (andb_prop _ _ good)) K) as [U Body].
    destruct (functions_stand _ _ K) as (entry & exit & Q). unfold functrans in Q. take_apart.
    set (r' := length slots + length (parameters F) + 2).
    assert (Length : length (freeze aim slots) = length slots) by apply map_length.

    (* The arguments *)
    eapply leads_after.
    { replace (ready m r slots aim st) with (ready m r (freeze aim slots ++ []) aim (under ρ0 st))
        by (unfold ready; now rewrite app_nil_r, lay_freeze).
      eapply (arguments_code _ tab r slots aim _ r' (resolved _ _ _ _ _ R) G) with
        (tab' := enter_functions (firstn (S k) (removelast (functions p))) 1 (update (globals p) Global empty))
        (o := (1 - Z.of_nat (length (parameters F)) - 2)%Z); eauto.
      - split; [|rewrite app_nil_r, locations_freeze; apply R|rewrite app_nil_r, pointers_freeze; constructor].
        destruct (bottom_freeze _ aim _ [] G) as [rest ->]. apply resolves_functions, resolves_longer, globals_resolved.
      - rewrite app_nil_r, Length. unfold adr, address_of, r'. lia.
      - now rewrite app_nil_r, pointers_freeze. }
    intros passed c _ (pushed & aim' & L & R' & ->). cbn [length Nat.add] in L.

    (* CALL and INIT *)
    unfold ready. eapply leads_step; [instruction; reflexivity|]. one_step. cbn [pred].
    rewrite lay_length, app_length, Length, L. fold r'.
    match goal with |- context [[Z.of_nat ?back; _]] =>
      pose proof (represents_links R' (Z.of_nat back) (Z.of_nat r)) as Linked end.
    apply (represents_declare (locals F) Lokal) in Linked as (Entered & LK & <- & <-).
    2: { rewrite !app_length. unfold adr, address_of, r'. cbn [length]. lia. }
    rewrite (lay_app (store passed) _ (_ ++ _)) in LK. cbn [lay map content] in LK. rewrite <- LK.

    (* The body *)
    eapply leads_after.
    { eapply (Deeper (Compound (body F)) (tab_of p F (S k))); eauto using numbers_tab_of.
      rewrite <- !app_assoc. now apply bottom_freeze. }
    intros last c _ (aim'' & Left & ->).

    (* RET *)
    rewrite <- !app_assoc in Left. destruct (back_in_caller _ _ _ _ _ _ _ _ _ _ R Left) as [Back Older].
    unfold ready, r'. rewrite !lay_app, Older, <- (lay_length (store (back_in st last)) aim slots).
    eapply leads_on; [apply return_step; [eassumption|now rewrite lay_length]|]. apply leads_halted. now exists aim.
  Qed.
End Calls.
