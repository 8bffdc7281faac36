(** Proving that labels are unique and that targets are defined.

    Unique: state [owns a region (sttrans s a)], which says that the labels differ, and that each is
    [a] followed by a path in the region. Induct, [simpl], and call [unique_labels]. It takes the code
    apart at [++] and [::], and looks for each piece, at [a] or up to three levels under it, among
    the hypotheses and the hints in [labels]. For a whole program, take [a := zero] and the region
    [below], and use [owns_unique] and [owns_not_zero].

    Defined: state [jumps_within mentions outside (sttrans s a)], where [outside] holds of the targets
    that other code defines. Induct, [simpl], and call [defined_targets].

    For code with no label and no jump, prove [straight mentions (exptrans e)] by induction and
    [auto with labels], and add it with [#[export] Hint Resolve … : labels]. *)
From Keller.shared Require Export Code.

(** * Regions: sets of paths. Any other [match] on the first three steps of a path does as well. *)

Definition region := list nat -> Prop.
Definition anywhere : region := fun _ => True.
Definition nowhere : region := fun _ => False.
Definition here : region := fun w => match w with [] => True | _ => False end.
Definition below : region := fun w => match w with [] => False | _ => True end.
(** At or under the children from [i] on, or from [i] to just before [j]. *)
Definition from i : region := fun w => match w with [] => False | k :: _ => i <= k end.
Definition children i j : region := fun w => match w with [] => False | k :: _ => i <= k < j end.
Definition child i (R : region) : region := fun w => match w with [] => False | k :: w => k = i /\ R w end.
Definition joined (R1 R2 : region) : region := fun w => R1 w \/ R2 w.

Ltac regions :=
  intros [|? [|? [|? ?]]]; cbv beta iota delta [anywhere nowhere here below from children child joined];
  cbn [length]; lia.

Create HintDb labels.

Section Labels.
  Context {I : Type}.
  Implicit Types (code : list (item I)) (mentions : I -> list address) (R : region).

  Lemma labels_app (c1 c2 : list (item I)) : labels (c1 ++ c2) = labels c1 ++ labels c2.
  Proof. apply flat_map_app. Qed.

  Lemma targets_app mentions c1 c2 : targets mentions (c1 ++ c2) = targets mentions c1 ++ targets mentions c2.
  Proof. apply flat_map_app. Qed.

  (** * Straight code *)

  Definition straight mentions code := labels code = [] /\ targets mentions code = [].

  Lemma straight_nil mentions : straight mentions [].
  Proof. now split. Qed.

  Lemma straight_do mentions i code : mentions i = [] -> straight mentions code -> straight mentions (Do i :: code).
  Proof. intros M [L T]. split; simpl; now rewrite ?M. Qed.

  Lemma straight_app mentions c1 c2 : straight mentions c1 -> straight mentions c2 -> straight mentions (c1 ++ c2).
  Proof. intros [L1 T1] [L2 T2]. split; now rewrite ?labels_app, ?targets_app, ?L1, ?T1. Qed.

  Lemma straight_flat_map {X} mentions part (xs : list X) :
    (forall x, straight mentions (part x)) -> straight mentions (flat_map part xs).
  Proof. induction xs; simpl; auto using straight_nil, straight_app. Qed.

  Lemma straight_map {X} mentions i (xs : list X) :
    (forall x, mentions (i x) = []) -> straight mentions (map (fun x => Do (i x)) xs).
  Proof. induction xs; simpl; auto using straight_nil, straight_do. Qed.

  (** * Unique labels *)

  Definition owns (a : address) R code :=
    NoDup (labels code) /\ forall l, In l (labels code) -> exists w, l = a ++ w /\ R w.

  Lemma owns_unique a R code : owns a R code -> NoDup (labels code).
  Proof. now intros []. Qed.

  Lemma owns_not_zero code : owns zero below code -> ~ In zero (labels code).
  Proof. intros [_ H] Z. destruct (H _ Z) as ([|] & ? & ?); easy. Qed.

  Lemma owns_weaken a R R' code : owns a R code -> (forall w, R w -> R' w) -> owns a R' code.
  Proof. intros [U H] W. split; auto. intros l L. destruct (H l L) as (w & ? & ?). eauto. Qed.

  Lemma owns_straight mentions a code : straight mentions code -> owns a nowhere code.
  Proof. intros [L _]. unfold owns. rewrite L. split; [constructor|easy]. Qed.

  Lemma owns_nil a : owns a nowhere [].
  Proof. split; [constructor|easy]. Qed.

  Lemma owns_do a R i code : owns a R code -> owns a R (Do i :: code).
  Proof. auto. Qed.

  Lemma owns_here a : owns a here [Label a].
  Proof.
    split; [repeat constructor; easy|]. intros l [<-|[]]. exists []. now rewrite app_nil_r.
  Qed.

  Lemma owns_child a k R code : owns (dot a k) R code -> owns a (child k R) code.
  Proof.
    intros [U H]. split; auto. intros l L. destruct (H l L) as (w & -> & ?).
    exists (k :: w). unfold dot. now rewrite <- app_assoc.
  Qed.

  Lemma owns_app a R1 R2 c1 c2 :
    owns a R1 c1 -> owns a R2 c2 -> (forall w, R1 w -> R2 w -> False) -> owns a (joined R1 R2) (c1 ++ c2).
  Proof.
    unfold owns, joined. rewrite labels_app. intros [U1 H1] [U2 H2] Apart. split.
    - induction U1 as [|l ls New U1 IH]; simpl in *; auto. constructor; auto.
      rewrite in_app_iff. intros [L|L]; auto.
      destruct (H1 l) as (w & -> & ?); auto. destruct (H2 _ L) as (w' & <-%app_inv_head & ?). eauto.
    - intros l [L|L]%in_app_or; [destruct (H1 l L) as (w & ? & ?)|destruct (H2 l L) as (w & ? & ?)]; eauto.
  Qed.

  Lemma owns_label a R1 R2 l code :
    owns a R1 [Label l] -> owns a R2 code -> (forall w, R1 w -> R2 w -> False) ->
    owns a (joined R1 R2) (Label l :: code).
  Proof. apply (owns_app a R1 R2 [Label l]). Qed.

  (** Part [k] keeps to the region [R] of the child [k]. *)
  Lemma owns_each_in {X} a R part (xs : list X) :
    (forall x k, In x xs -> owns (dot a k) R (part x k)) -> forall i,
    owns a (fun w => match w with [] => False | k :: w => i <= k < i + length xs /\ R w end) (each part xs i).
  Proof.
    induction xs as [|x xs IH]; simpl; intros H i; eapply owns_weaken.
    - apply owns_nil.
    - easy.
    - apply owns_app; [apply owns_child, H|apply IH|]; auto. intros [|k w]; simpl; intuition lia.
    - intros [|k w] [|]; simpl in *; intuition lia.
  Qed.

  Lemma owns_each {X} a part (xs : list X) i :
    (forall x k, In x xs -> owns (dot a k) anywhere (part x k)) ->
    owns a (children i (i + length xs)) (each part xs i).
  Proof. intro H. eapply owns_weaken; [apply owns_each_in, H|regions]. Qed.

  (** * Defined targets *)

  Definition jumps_within mentions (outside : address -> Prop) code :=
    forall t, In t (targets mentions code) -> In t (labels code) \/ outside t.

  (** Each target of the code is in [known]. *)
  Definition aims mentions (known : address -> Prop) code := forall t, In t (targets mentions code) -> known t.

  Lemma aims_nil mentions known : aims mentions known [].
  Proof. easy. Qed.

  Lemma aims_label mentions known a code : aims mentions known code -> aims mentions known (Label a :: code).
  Proof. auto. Qed.

  Lemma aims_do mentions (known : address -> Prop) i code :
    (forall t, In t (mentions i) -> known t) -> aims mentions known code -> aims mentions known (Do i :: code).
  Proof. intros ? ? t [|]%in_app_or; auto. Qed.

  Lemma aims_app mentions known c1 c2 :
    aims mentions known c1 -> aims mentions known c2 -> aims mentions known (c1 ++ c2).
  Proof. intros ? ? t. rewrite targets_app. intros [|]%in_app_or; auto. Qed.

  Lemma aims_straight mentions known code : straight mentions code -> aims mentions known code.
  Proof. intros [_ T] t. now rewrite T. Qed.

  Lemma aims_within mentions outside (known : address -> Prop) code :
    jumps_within mentions outside code -> (forall t, In t (labels code) \/ outside t -> known t) ->
    aims mentions known code.
  Proof. intros J K t T. auto. Qed.

  Lemma jumps_within_each {X} mentions outside part (xs : list X) :
    (forall x k, In x xs -> jumps_within mentions outside (part x k)) ->
    forall i, jumps_within mentions outside (each part xs i).
  Proof.
    induction xs as [|x xs IH]; simpl; intros H i t; [easy|].
    rewrite targets_app, labels_app, !in_app_iff. intros [T|T]; [apply H in T|apply IH in T]; intuition.
  Qed.

  Lemma labels_each {X} (part : X -> nat -> list (item I)) xs l : forall i k x,
    nth_error xs k = Some x -> In l (labels (part x (i + k))) -> In l (labels (each part xs i)).
  Proof.
    induction xs as [|y xs IH]; intros i [|k] x N L; try discriminate; simpl in *; rewrite labels_app, in_app_iff.
    - injection N as ->. rewrite Nat.add_0_r in L. auto.
    - rewrite Nat.add_succ_r in L. right. now apply (IH (S i) k x).
  Qed.
End Labels.

#[export] Hint Resolve straight_nil straight_do straight_app straight_flat_map straight_map : labels.

Ltac known_piece :=
  first [ match goal with H : context [@owns] |- _ => solve [eapply H; eauto] end | solve [eauto with labels] ].

Ltac at_some_level piece :=
  first [ piece | eapply owns_child;
  first [ piece | eapply owns_child;
  first [ piece | eapply owns_child; piece ]]].

Ltac owned_pieces :=
  lazymatch goal with
  | |- owns _ _ [] => apply owns_nil
  | |- owns _ _ (Do _ :: _) => apply owns_do; owned_pieces
  | |- owns _ _ (Label _ :: _) => eapply owns_label; [at_some_level ltac:(apply owns_here)|owned_pieces|regions]
  | |- owns _ _ (_ ++ _) => eapply owns_app; [owned_pieces|owned_pieces|regions]
  | |- owns _ _ ?code =>
      first [ eapply owns_straight; solve [eauto with labels] | at_some_level known_piece
            | fail 1 "nothing is known of the labels of" code ]
  end.

Ltac unique_labels := eapply owns_weaken; [owned_pieces|regions].

Ltac among_labels := repeat progress (simpl; rewrite ?labels_app, ?in_app_iff); intuition (subst; eauto 12).

(** Leaves a goal for each target that it cannot find, and for each piece of which it knows nothing. *)
Ltac defined_targets :=
  lazymatch goal with |- jumps_within ?mentions ?outside ?code =>
    change (aims mentions (fun t => In t (labels code) \/ outside t) code)
  end;
  repeat lazymatch goal with
    | |- aims _ _ [] => apply aims_nil
    | |- aims _ _ (Label _ :: _) => apply aims_label
    | |- aims _ _ (Do _ :: _) => apply aims_do; [intro; first [solve [intros []] | among_labels]|]
    | |- aims _ _ (_ ++ _) => apply aims_app
    | |- aims _ _ _ =>
        first [ apply aims_straight; solve [eauto with labels]
              | eapply aims_within; [solve [eauto with labels]|intro; among_labels] ]
    end.
