(** Where a piece of code stands in a listing.

    Prove a simulation in a section with variables [listing] and [where_is : address -> nat], under the
    hypothesis [placed resolve (fetch first listing) where_is m code m']. The tactic [take_apart] turns
    that into one fact for each instruction, label and piece. A return address or code address in
    the machine's state is just some [where_is a]. In the end, [linearised] places the whole program. *)
From Keller.shared Require Export Code.

Section Placed.
  Context {I J : Type}.
  Variables (resolve : (address -> nat) -> I -> J) (at_position : nat -> option J) (where_is : address -> nat).

  (** [placed m code m']: the code stands from position [m] up to just before [m'], and each of its
      labels names the position at which it is written. *)
  Inductive placed : nat -> list (item I) -> nat -> Prop :=
  | placed_nil m : placed m [] m
  | placed_label m a code m' : where_is a = m -> placed m code m' -> placed m (Label a :: code) m'
  | placed_do m i code m' :
      at_position m = Some (resolve where_is i) -> placed (S m) code m' -> placed m (Do i :: code) m'.

  Lemma placed_first m code m' : placed m code m' ->
    match code with
    | [] => m = m'
    | Label a :: code => where_is a = m /\ placed m code m'
    | Do i :: code => at_position m = Some (resolve where_is i) /\ placed (S m) code m'
    end.
  Proof. now destruct 1. Qed.

  Lemma placed_app c1 : forall c2 m m', placed m (c1 ++ c2) m' -> exists k, placed m c1 k /\ placed k c2 m'.
  Proof.
    induction c1 as [|it c1 IH]; simpl; intros c2 m m' H.
    - eauto using placed.
    - apply placed_first in H. destruct it, H as [? (k & ? & ?)%IH]; eauto using placed.
  Qed.

  Lemma placed_length m code m' : placed m code m' -> m' = m + length (instructions code).
  Proof. induction 1; simpl; lia. Qed.

  Lemma placed_each {X} part (xs : list X) : forall i k x m m',
    placed m (each part xs i) m' -> nth_error xs k = Some x -> exists n n', placed n (part x (i + k)) n'.
  Proof.
    induction xs as [|y xs IH]; intros i [|k] x m m' P N; try discriminate;
      simpl in *; apply placed_app in P as (middle & P1 & P2).
    - injection N as ->. rewrite Nat.add_0_r. eauto.
    - rewrite Nat.add_succ_r. now apply (IH (S i) k x middle m').
  Qed.

  Lemma placed_by_position code : forall m,
    NoDup (labels code) ->
    (forall a, In a (labels code) -> where_is a = position code m a) ->
    (forall k i, nth_error (instructions code) k = Some i -> at_position (m + k) = Some (resolve where_is i)) ->
    placed m code (m + length (instructions code)).
  Proof.
    induction code as [|[a|i] code IH]; simpl; intros m U L F.
    - rewrite Nat.add_0_r. constructor.
    - inversion U; subst. constructor; [rewrite L by auto; now destruct (same_address a a)|].
      apply IH; auto. intros b B. rewrite L by auto. now destruct (same_address a b) as [->|].
    - constructor; [rewrite <- (Nat.add_0_r m); now apply F|]. rewrite Nat.add_succ_r. apply (IH (S m)); auto.
      intros k j N. simpl. rewrite <- Nat.add_succ_r. now apply F.
  Qed.
End Placed.

Section Linearised.
  Context {I J : Type}.
  Variables (resolve : (address -> nat) -> I -> J) (first : nat) (code : list (item I)).

  Theorem linearised : NoDup (labels code) ->
    placed resolve (fetch first (linearise resolve first code)) (position code first)
      first code (first + length (instructions code)).
  Proof.
    intro U. apply placed_by_position; auto. intros k i N. unfold fetch.
    destruct (Nat.ltb_spec (first + k) first); [lia|].
    replace (first + k - first) with k by lia. now apply map_nth_error.
  Qed.

  Lemma fetch_past_the_end : fetch first (linearise resolve first code) (first + length (instructions code)) = None.
  Proof.
    unfold fetch, linearise. destruct (_ <? _); auto. apply nth_error_None. rewrite map_length. lia.
  Qed.

  Lemma position_of_no_label a : ~ In a (labels code) -> position code first a = 0.
  Proof.
    revert first. induction code as [|[b|i] rest IH]; simpl; intros m N; auto.
    destruct (same_address b a); [tauto|auto].
  Qed.

  Lemma position_of_a_label a : In a (labels code) -> first <= position code first a.
  Proof.
    revert first. induction code as [|[b|i] rest IH]; simpl; intros m L; [easy| |].
    - destruct (same_address b a), L; auto; easy.
    - specialize (IH (S m) L). lia.
  Qed.
End Linearised.

(** A label at a position that is no variable leaves an equation [where_is a = …]. *)
Ltac take_apart :=
  repeat match goal with
    | H : placed _ _ _ _ (_ ++ _) _ |- _ => apply placed_app in H; destruct H as (? & ? & ?)
    | H : placed _ _ _ ?m (Label _ :: _) _ |- _ =>
        let E := fresh "Here" in apply placed_first in H; destruct H as [E H];
        try (is_var m; revert E; intros <-)
    | H : placed _ _ _ _ (Do _ :: _) _ |- _ => apply placed_first in H; destruct H as [? H]
    | H : placed _ _ _ ?m [] ?m' |- _ =>
        apply placed_first in H; try first [is_var m'; revert H; intros <- | is_var m; revert H; intros ->]
    | H : _ && _ = true |- _ => apply andb_prop in H; destruct H
    end.
