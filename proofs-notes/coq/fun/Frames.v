(** What counting cells finds in frames that the machine has built. *)
From Keller.fun Require Export FM.

(** ra : n+1 : c1 … cn : rest *)
Definition frame ra (cells rest : list cell) := numeral ra :: numeral (S (length cells)) :: cells ++ rest.

Lemma number_at_numeral n f m : nth_error f n = Some (numeral m) -> number_at n f = Some m.
Proof.
  unfold number_at, value_at, numeral. intros ->. destruct (Z.ltb_spec (Z.of_nat m) 0); [lia|]. now rewrite Nat2Z.id.
Qed.

Lemma to_the_right_app front rest : to_the_right (length front) (front ++ rest) = Some rest.
Proof. now induction front. Qed.

Lemma frame_argument ra cells rest k c : nth_error cells k = Some c ->
  exists more, argument (S k) (frame ra cells rest) = Some (c :: more).
Proof.
  intros (front & back & -> & <-)%nth_error_split. unfold argument. erewrite number_at_numeral by reflexivity.
  cbn [on]. rewrite !(proj2 (Nat.ltb_lt _ _)) by (rewrite ?app_length; simpl; lia).
  simpl. rewrite <- app_assoc, to_the_right_app. simpl. eauto.
Qed.

Lemma frame_rest ra cells rest : rest_below (frame ra cells rest) = Some rest.
Proof. unfold rest_below. erewrite number_at_numeral by reflexivity. apply to_the_right_app. Qed.

(** * X frames *)

Definition within (place f : list cell) := exists front, f = front ++ place.

Lemma within_trans a b c : within a b -> within b c -> within a c.
Proof. intros [x ->] [y ->]. exists (y ++ x). now rewrite app_assoc. Qed.

Lemma to_the_right_within n : forall f place, to_the_right n f = Some place -> within place f.
Proof.
  induction n as [|n IH]; intros f place; [intros [= ->]; now exists []|].
  destruct f as [|c f]; [easy|]. intros [front ->]%IH. now exists (c :: front).
Qed.

Lemma environment_within f place : environment_of f = Some place -> within place f.
Proof.
  unfold environment_of. destruct f as [|[] f]; try discriminate. 1-3: apply (to_the_right_within 0).
  destruct (number_at _ _); [apply to_the_right_within|easy].
Qed.

(** The distance that CALL writes into an X frame leads to the place from which it was computed. *)
Lemma x_frame_points ra f place : within place f ->
  environment_of (TagX :: numeral ra :: numeral (length f + 1 - length place) :: f) = Some place.
Proof.
  intros [front ->]. unfold environment_of. erewrite number_at_numeral by reflexivity.
  replace (_ - _) with (S (length front)) by (rewrite app_length; lia). apply to_the_right_app.
Qed.

(** * The instructions that build and drop frames *)

Lemma create_by_value d vs ra m k f :
  perform ByValue d (CREATE (length vs) ra) m (rev vs ++ k) f = Next (At (S m) k (frame ra (map Cell vs) f)).
Proof.
  unfold perform, frame. rewrite map_length, <- (rev_length vs).
  rewrite (proj2 (Nat.ltb_ge _ _)) by (rewrite app_length; lia).
  rewrite skipn_app, firstn_app, skipn_all, firstn_all, Nat.sub_diag. simpl. now rewrite app_nil_r, rev_involutive.
Qed.

Lemma create_by_name d a ra m k f :
  perform ByName d (CREATE' a ra) m k f = Next (At (S m) k (TagF :: frame ra (map numeral a) f)).
Proof. unfold frame. now rewrite map_length. Qed.

Lemma ret_by_value d ra cells m k f : perform ByValue d RET m k (frame ra cells f) = Next (At ra k f).
Proof. unfold perform. erewrite frame_rest, number_at_numeral; reflexivity. Qed.

Lemma ret_by_name d tag ra cells m k f : tag = TagI \/ tag = TagF ->
  perform ByName d RET m k (tag :: frame ra cells f) = Next (At ra k f).
Proof. unfold perform. intros [->| ->]; erewrite frame_rest, number_at_numeral; reflexivity. Qed.

Lemma ret_from_argument d ra distance m k f :
  perform ByName d RET m k (TagX :: numeral ra :: distance :: f) = Next (At ra k f).
Proof. unfold perform. erewrite number_at_numeral; reflexivity. Qed.

Lemma starts_in_a_frame s input :
  start s input =
  At 1 [] match s with ByValue => frame 0 (map Cell input) [] | ByName => TagI :: frame 0 (map Cell input) [] end.
Proof. unfold frame. now rewrite map_length, app_nil_r. Qed.
