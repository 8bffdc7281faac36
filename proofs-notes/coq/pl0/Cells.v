(** Rows of integer cells, numbered from 0: the evaluator's store, and the machine's stack. *)
From Keller.shared Require Export Basics.

Definition get (cells : list Z) i := nth i cells 0%Z.

(** [cells[i] ← z]. A row that is too short grows. *)
Fixpoint put (cells : list Z) i z :=
  match i with 0 => z :: tl cells | S i => hd 0%Z cells :: put (tl cells) i z end.

Definition zeros n := repeat 0%Z n.

Lemma get_put cells i z k : get (put cells i z) k = if k =? i then z else get cells k.
Proof.
  unfold get. revert cells k. induction i; intros [|c cells] [|k]; simpl; rewrite ?IHi; auto; now destruct k.
Qed.

Lemma put_length cells z : forall i, i < length cells -> length (put cells i z) = length cells.
Proof. induction cells; intros [|i] L; simpl in *; rewrite ?IHcells; lia. Qed.

Lemma put_app cells rest z : forall i, i < length cells -> put (cells ++ rest) i z = put cells i z ++ rest.
Proof. induction cells; intros [|i] L; simpl in *; rewrite ?IHcells; auto; lia. Qed.

Lemma put_after cells rest z k : put (cells ++ rest) (length cells + k) z = cells ++ put rest k z.
Proof. induction cells; simpl; congruence. Qed.

Lemma get_after cells rest k : get (cells ++ rest) (length cells + k) = get rest k.
Proof. apply app_nth2_plus. Qed.

Lemma get_firstn cells : forall n i, i < n -> get (firstn n cells) i = get cells i.
Proof. unfold get. induction cells; intros [|n] [|i] L; simpl; auto with arith; lia. Qed.
