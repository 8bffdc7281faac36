(** What each instruction does to the cells up to T, whatever lies above them. *)
From Keller.pl0 Require Export Frames.

(** The machine at [m], with the base [b], the cells [live] up to T, and the tapes of [st]. *)
Definition standing m b live st above := At m b (length live) (live ++ above) (inp st) (out st) false.

Lemma put_top live x above z : put ((live ++ [x]) ++ above) (length live) z = (live ++ [z]) ++ above.
Proof. now rewrite <- !app_assoc, <- (Nat.add_0_r (length live)), put_after. Qed.

Lemma get_top live x above : get ((live ++ [x]) ++ above) (length live) = x.
Proof. rewrite <- app_assoc. apply nth_middle. Qed.

Lemma put_above live above z : put (live ++ above) (length live) z = (live ++ [z]) ++ tl above.
Proof. now rewrite <- app_assoc, <- (Nat.add_0_r (length live)), put_after. Qed.

Lemma clear_above live above n :
  clear (live ++ above) (length live) (length live + n) = live ++ zeros n ++ skipn n above.
Proof.
  unfold clear. rewrite Nat.min_l, <- app_assoc, firstn_app, firstn_all, Nat.sub_diag by lia.
  rewrite skipn_app, skipn_all2 by lia. replace (length live + n - length live) with n by lia.
  simpl. now rewrite app_nil_r.
Qed.

Section Instructions.
  Variables (how : edition) (listing : list (instruction nat)) (m b : nat) (st : state) (live above : list Z).

  Let is i := fetch 0 listing m = Some i.
  Let on live := step how listing (standing m b live st above).

  Ltac apply_rule := unfold is, on, step, standing; intros ->; rewrite ?last_length.

  Lemma lit_pushes z : is (LIT z) -> on live = Next (standing (S m) b (live ++ [z]) st (tl above)).
  Proof. apply_rule. now rewrite put_above. Qed.

  Lemma neg_negates x : is (OPR NEG) -> on (live ++ [x]) = Next (standing (S m) b (live ++ [(- x)%Z]) st above).
  Proof. apply_rule. now rewrite get_top, put_top. Qed.

  Lemma odd_tests x : is (OPR ODD) -> on (live ++ [x]) = Next (standing (S m) b (live ++ [bit (Z.odd x)]) st above).
  Proof. apply_rule. now rewrite get_top, put_top. Qed.

  Lemma two_on_top x y (s := ((live ++ [x]) ++ [y]) ++ above) :
    get s (length live) = x /\ get s (S (length live)) = y /\
    forall z, put s (length live) z = (live ++ [z]) ++ y :: above.
  Proof.
    unfold s. repeat split; intros; [|rewrite <- (last_length live x); apply get_top|].
    all: now rewrite <- (app_assoc _ [y]), ?get_top, ?put_top.
  Qed.

  Lemma op_combines o x y : is (OPR (OP o)) -> on ((live ++ [x]) ++ [y]) =
    match operate o x y with inl z => Next (standing (S m) b (live ++ [z]) st (y :: above)) | inr f => Fault f end.
  Proof.
    apply_rule. destruct (two_on_top x y) as (-> & -> & Put).
    unfold operate. destruct o; simpl; try destruct (y =? 0)%Z; now rewrite ?last_length, ?Put.
  Qed.

  Lemma rel_compares r x y : is (OPR (REL r)) ->
    on ((live ++ [x]) ++ [y]) = Next (standing (S m) b (live ++ [bit (holds r x y)]) st (y :: above)).
  Proof. apply_rule. destruct (two_on_top x y) as (-> & -> & Put). destruct r; simpl; now rewrite Put. Qed.

  Lemma read_pushes : is (OPR READ) -> on live =
    match inp st with
    | z :: rest => Next (standing (S m) b (live ++ [z]) (State (store st) rest (out st)) (tl above))
    | [] => Fault InputExhausted
    end.
  Proof. apply_rule. destruct (inp st); auto. now rewrite last_length, put_above. Qed.

  Lemma write_pops x : is (OPR WRITE) ->
    on (live ++ [x]) = Next (standing (S m) b live (State (store st) (inp st) (out st ++ [x])) (x :: above)).
  Proof. apply_rule. now rewrite get_top, <- app_assoc. Qed.

  Lemma lod_pushes l o found z : is (LOD l o) ->
    base how (live ++ above) b l = Some found -> nth_error live (found + o) = Some z ->
    on live = Next (standing (S m) b (live ++ [z]) st (tl above)).
  Proof.
    apply_rule. intros -> N. rewrite (proj2 (Nat.ltb_lt _ _)), put_above by eauto using nth_error_below.
    unfold get. now rewrite (nth_error_nth _ _ _ (nth_error_more _ _ _ _ N)).
  Qed.

  Lemma sto_pops l o found x : is (STO l o) ->
    base how ((live ++ [x]) ++ above) b l = Some found -> found + o < length live ->
    on (live ++ [x]) = Next (standing (S m) b (put live (found + o) x) st (x :: above)).
  Proof.
    apply_rule. intros -> L. now rewrite (proj2 (Nat.ltb_lt _ _)), get_top, <- app_assoc, put_app, put_length by lia.
  Qed.

  Lemma cal_links l a sl : is (CAL l a) -> base how (live ++ above) b l = Some sl ->
    on live = Next (standing a (length live) live st ([Z.of_nat sl; Z.of_nat b; Z.of_nat (S m)] ++ tl (tl (tl above)))).
  Proof. apply_rule. intros ->. rewrite <- (Nat.add_0_r (length live)) at 3. now rewrite !put_after. Qed.

  Lemma jmp_jumps a : is (JMP a) -> a <> m -> on live = Next (standing a b live st above).
  Proof. apply_rule. now intros ->%Nat.eqb_neq. Qed.

  Lemma jpc_pops a v : is (JPC a) ->
    on (live ++ [bit v]) = Next (standing (if v then S m else a) b live st (bit v :: above)).
  Proof. apply_rule. rewrite get_top, <- app_assoc. now destruct v. Qed.

  (** Just after CAL. *)
  Lemma int_claims n sl dl ra : is (INT (Z.of_nat (3 + n))) ->
    step how listing (standing m (length live) live st ([sl; dl; ra] ++ above)) =
    Next (standing (S m) (length live) (live ++ [sl; dl; ra] ++ zeros n) st (skipn n above)).
  Proof.
    apply_rule. rewrite <- Nat2Z.inj_add, Nat2Z.id, (proj2 (Z.ltb_ge _ _)), Nat.max_r by lia. do 2 f_equal.
    - unfold zeros. now rewrite !app_length, repeat_length.
    - rewrite Nat.add_assoc. change 3 with (length [sl; dl; ra]).
      now rewrite <- app_length, app_assoc, clear_above, <- !app_assoc.
  Qed.

  Lemma ret_returns dl ra : is (OPR RET) ->
    link (live ++ above) (b + 1) = Some dl -> link (live ++ above) (b + 2) = Some ra ->
    on live = Next (At ra dl b (live ++ above) (inp st) (out st) (ra =? 0)).
  Proof. apply_rule. now intros -> ->. Qed.
End Instructions.

Lemma only_appends how listing c c' : step how listing c = Next c' -> prefix (Out c) (Out c').
Proof.
  destruct c. unfold step.
  repeat match goal with |- match ?x with _ => _ end = _ -> _ => destruct x end; try discriminate.
  all: intros [= <-]; simpl; auto.
Qed.
