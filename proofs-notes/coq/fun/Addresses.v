(** Tree addresses are unique, and every target is one of them. *)
From Keller.shared Require Import Labels.
From Keller.fun Require Import Lists Translation.

(** The labels of an expression at [w] are longer than [w], so [w] itself may be a label too. *)
Lemma expression_owns s p xs e : forall w, owns w below (exptrans s p xs e w).
Proof.
  induction e as [| | | | |f es IH] using expression_induction; intro w; simpl.
  1-5: destruct s; unique_labels.
  destruct s.
  - assert (owns w (children 1 (1 + length es)) (each (fun e k => exptrans ByValue p xs e (dot w k)) es 1)).
    { apply owns_each. intros. eapply owns_weaken; [now apply IH|easy]. }
    unique_labels.
  - assert (owns w (children 1 (1 + length es))
      (each (fun e k => Label (dot w k) :: exptrans ByName p xs e (dot w k) ++ [Do RET]) es 1)).
    { apply owns_each. intros. unique_labels. }
    unique_labels.
Qed.

Lemma labels_are_unique s p : NoDup (labels (trans s p)).
Proof.
  eapply owns_unique, (owns_each zero). intros F i _. pose proof (expression_owns s p). unique_labels.
Qed.

Lemma defined_at p f F : defined p f = Some F -> exists k, number f (map name p) = S k /\ nth_error p k = Some F.
Proof.
  unfold defined. induction p as [|G p IH]; simpl; [discriminate|]. destruct (name G =? f).
  - now exists 0.
  - intros (k & -> & ?)%IH. now exists (S k).
Qed.

Lemma function_is_labelled s p f F : defined p f = Some F -> In (address_of p f) (labels (trans s p)).
Proof. intros (k & N & D)%defined_at. unfold address_of. rewrite N. eapply labels_each; [exact D|now left]. Qed.

Lemma expression_jumps s p xs e : declared p xs e = true ->
  forall w, jumps_within mentions (fun t => In t (labels (trans s p))) (exptrans s p xs e w).
Proof.
  induction e as [| | | | |f es IH] using expression_induction; simpl; rewrite ?andb_true_iff; intros D w.
  1-5: decompose [and] D || idtac; destruct s; defined_targets.
  destruct (defined p f) eqn:F; [|discriminate]. apply (function_is_labelled s) in F.
  apply andb_prop in D as [_ D]. rewrite forallb_forall in D. destruct s.
  - assert (jumps_within mentions (fun t => In t (labels (trans ByValue p)))
      (each (fun e k => exptrans ByValue p xs e (dot w k)) es 1)) by (apply jumps_within_each; auto).
    defined_targets.
  - set (arguments := each _ es 1).
    assert (jumps_within mentions (fun t => In t (labels (trans ByName p))) arguments).
    { apply jumps_within_each. intros. defined_targets. }
    assert (forall t, In t (map (dot w) (seq 1 (length es))) -> In t (labels arguments)).
    { intros t ([|k] & <- & K%in_seq)%in_map_iff; [lia|].
      eapply (labels_each _ _ _ 1 k); [apply (nth_error_nth' es (Param 0)); lia|now left]. }
    clearbody arguments. defined_targets.
Qed.

Lemma targets_are_defined s p : well_formed p = true -> incl (targets mentions (trans s p)) (labels (trans s p)).
Proof.
  unfold well_formed. rewrite forallb_forall. intros W t T.
  enough (J : jumps_within mentions (fun t => In t (labels (trans s p))) (trans s p)) by now destruct (J t T).
  apply jumps_within_each. intros F i D%W. pose proof (expression_jumps s _ _ _ D). clear W. defined_targets.
Qed.
