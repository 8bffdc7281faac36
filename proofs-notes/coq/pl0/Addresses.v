(** Tree addresses are unique, and every target is one of them. *)
From Keller.shared Require Import Labels.
From Keller.pl0 Require Import Translation.

Lemma expression_straight e tab : straight mentions (exptrans e tab).
Proof. induction e; simpl; try destruct (tab x); auto with labels. Qed.
#[local] Hint Resolve expression_straight : labels.

Lemma condition_straight c tab : straight mentions (condtrans c tab).
Proof. destruct c; simpl; auto 6 with labels. Qed.

Lemma store_straight x tab : straight mentions (store_in x tab).
Proof. unfold store_in. destruct (tab x); auto with labels. Qed.
#[local] Hint Resolve condition_straight store_straight : labels.

Lemma statement_owns tab :
  (forall s a, owns a anywhere (sttrans s tab a)) /\ (forall ss i a, owns a (from i) (sttrans_from i ss tab a)).
Proof. apply statement_sequence_ind; intros; simpl; unfold call; try destruct (tab p); unique_labels. Qed.

(** A block leaves its own address to the label before it. *)
Lemma block_owns how :
  (forall b tab a, owns a below (blocktrans how b tab a)) /\
  (forall ps i tab a, owns a (from i) (procedures_from how i ps tab a)).
Proof.
  pose proof (fun tab => proj1 (statement_owns tab)) as Statement.
  apply block_procedures_ind; intros; simpl.
  - destruct how; unique_labels.
  - unique_labels.
  - rewrite app_comm_cons. unique_labels.
Qed.

Theorem unique how program : NoDup (labels (trans how program)).
Proof.
  apply (owns_unique zero anywhere). pose proof (proj1 (block_owns how)) as Block. unfold trans.
  change [1] with (dot zero 1). change [2] with (dot zero 2). destruct how; unique_labels.
Qed.

(** The addresses of the procedures in a table. *)
Definition callable (tab : name -> entry) a := exists p l, tab p = Proc l a.

Lemma statement_jumps tab :
  (forall s a, jumps_within mentions (callable tab) (sttrans s tab a)) /\
  (forall ss i a, jumps_within mentions (callable tab) (sttrans_from i ss tab a)).
Proof.
  apply statement_sequence_ind; intros; simpl; unfold call; try destruct (tab p) eqn:E; defined_targets.
  right. red. eauto.
Qed.

Lemma callable_bind tab x e a : callable (bind tab x e) a -> callable tab a \/ exists l, e = Proc l a.
Proof. unfold callable, bind. intros (p & l & H). destruct (p =? x); eauto. Qed.

Lemma callable_inside ks xs o tab a :
  callable (enter_variables xs o (enter_constants ks (inside tab))) a -> callable tab a.
Proof.
  assert (Variables' : forall t, callable (enter_variables xs o t) a -> callable t a).
  { revert o. induction xs; simpl; auto. now intros o t [|[]]%IHxs%callable_bind. }
  assert (Constants : forall t, callable (enter_constants ks t) a -> callable t a).
  { induction ks as [|[]]; simpl; auto. now intros t [|[]]%IHks%callable_bind. }
  intros (p & l & H)%Variables'%Constants. unfold inside in H. destruct (tab p) eqn:E; try discriminate.
  injection H as _ <-. red. eauto.
Qed.

Lemma callable_procedures how a t ps : forall i tab,
  callable (enter_procedures ps a i tab) t -> In t (labels (procedures_from how i ps tab a)) \/ callable tab t.
Proof.
  induction ps as [|p b ps IH]; simpl; auto. intros i tab. rewrite labels_app, in_app_iff.
  intros [|[|[l [= _ <-]]]%callable_bind]%IH; auto.
Qed.

Lemma block_jumps how :
  (forall b tab a, jumps_within mentions (callable tab) (blocktrans how b tab a)) /\
  (forall ps i tab a, jumps_within mentions (callable tab) (procedures_from how i ps tab a)).
Proof.
  apply block_procedures_ind.
  - intros ks xs ps IH s tab a t. simpl. set (tab0 := enter_variables _ _ _).
    pose proof (IH 1 tab0 a t). pose proof (callable_inside ks xs 3 tab t).
    pose proof (proj1 (statement_jumps (enter_procedures ps a 1 tab0)) s (dot (dot a 0) 1) t).
    pose proof (callable_procedures how a t ps 1 tab0).
    destruct how; repeat progress (simpl; rewrite ?targets_app, ?labels_app, ?in_app_iff); tauto.
  - easy.
  - intros p b IHb ps IHps i tab a t. simpl. rewrite targets_app, labels_app, !in_app_iff.
    intros [[|C]%IHb|[|C]%IHps]; auto; apply callable_bind in C as [|[l [= _ <-]]]; auto.
Qed.

Theorem defined how program : incl (targets mentions (trans how program)) (labels (trans how program)).
Proof.
  intro t. pose proof (proj1 (block_jumps how) program (fun _ => Undeclared) [1] t).
  assert (~ callable (fun _ => Undeclared) t) by now intros (? & ? & ?).
  unfold trans. destruct how; simpl; tauto.
Qed.
