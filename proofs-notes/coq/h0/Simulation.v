(** The machine follows the evaluator, if the code of each function stands at its label. *)
From Keller.shared Require Import Placed.
From Keller.c0 Require Import Syntax ExpressionCode.
From Keller.c0 Require Translation.
From Keller.h0 Require Import Syntax Translation Addresses.

(** An expression is translated as in C0, with a table that gives xi the cell i. *)
Definition table n i := if (1 <=? i) && (i <=? n) then Var i else Undeclared.

Lemma as_in_c0 n e : in_scope n e = true ->
  declared (table n) e = true /\ exptrans e = c0.Translation.exptrans (table n) e.
Proof.
  induction e as [i|z|e IH|o e1 IH1 e2 IH2]; cbn [in_scope declared exptrans c0.Translation.exptrans]; auto.
  - unfold Translation.cell, table. now intros ->.
  - now intros [? ->]%IH.
  - now intros [[-> ->]%IH1 [-> ->]%IH2]%andb_prop.
Qed.

(** The invariant: xi is in cell i, and nothing has been written. Higher cells may hold anything. *)
Definition matches rho rest h :=
  inp h = rest /\ out h = [] /\ forall k z, nth_error rho k = Some z -> store h (S k) = Some z.

Lemma matches_cells rho rest h : matches rho rest h -> in_cells (table (length rho)) (variable rho) h.
Proof.
  intros (_ & _ & M) [|k]; unfold table; [easy|]. destruct (Nat.leb_spec (S k) (length rho)); simpl; auto.
  destruct (nth_error rho k) eqn:E; [symmetry; auto|apply nth_error_None in E; lia].
Qed.

Lemma nth_error_last {X} (xs : list X) x k y :
  nth_error (xs ++ [x]) k = Some y -> k = length xs /\ y = x \/ k < length xs /\ nth_error xs k = Some y.
Proof.
  destruct (Nat.lt_ge_cases k (length xs)); [rewrite nth_error_app1|rewrite nth_error_app2]; auto.
  destruct (k - length xs) as [|[]] eqn:?; try easy. intros [= <-]. left. split; [lia|auto].
Qed.

Section Simulation.
  Variables (d : division) (ds : list function) (listing : list (instruction nat)) (where_is : address -> nat).
  Notation placed := (placed resolve (fetch 1 listing) where_is).

  Hypothesis zero_is_0 : where_is zero = 0.
  Hypothesis functions_stand : forall f, In f ds ->
    checked ds (arity f) (rhs_of f) = true /\ exists m m', placed m (funtrans ds f) m'.

  Definition seen o c := see c = o.
  Definition finished o c := step d listing c = Halt /\ see c = o /\ dk c = [].
  Notation leads := (leads (step d listing) finished seen).

  Lemma matches_seen rho rest h m k : matches rho rest h -> seen (Observation rest []) (At m k h).
  Proof. now intros (<- & <- & _). Qed.

  Lemma value_code rho rest h n r e m m' k :
    matches rho rest h -> in_scope (length rho) e = true -> placed m (exptrans e) m' ->
    match value d (variable rho) e with
    | inl z => leads n (At m' (z :: k) h) r
    | inr f => r = Stuck f (Observation rest [])
    end ->
    leads n (At m k h) r.
  Proof.
    intros M [D ->]%as_in_c0. apply expression_code; eauto using matches_cells, matches_seen.
  Qed.

  (** The arguments are pushed, and no cell changes, so each sees the caller's values. *)
  Lemma values_code rho rest h n r es : matches rho rest h -> forall m m' k,
    forallb (in_scope (length rho)) es = true -> placed m (flat_map exptrans es) m' ->
    match values d rho es with
    | inl zs => length zs = length es -> leads n (At m' (rev zs ++ k) h) r
    | inr f => r = Stuck f (Observation rest [])
    end ->
    leads n (At m k h) r.
  Proof.
    intro M. induction es as [|e es IH]; simpl; intros m m' k C P K; take_apart; auto.
    eapply value_code; eauto. destruct (value _ _ e); auto.
    eapply IH; eauto. destruct (values d rho es); auto. simpl in K. rewrite <- app_assoc in K. auto.
  Qed.

  (** The STOREs empty the stack into the first cells. *)
  Lemma stores_code n r m' zs : forall m h, placed m (stores (length zs)) m' ->
    (forall h', inp h' = inp h -> out h' = out h -> (forall i, length zs < i -> store h' i = store h i) ->
       (forall k z, nth_error zs k = Some z -> store h' (S k) = Some z) -> leads n (At m' [] h') r) ->
    leads n (At m (rev zs) h) r.
  Proof.
    induction zs as [|z zs IH] using rev_ind; intros m h P K.
    - simpl in P. take_apart. apply K; auto. now intros [].
    - rewrite app_length, Nat.add_1_r in *. rewrite rev_unit. simpl in P. take_apart. one_step.
      apply IH; auto. simpl. intros h' I O Higher Lower. apply K; auto.
      + intros i L. rewrite Higher by lia. destruct (Nat.eqb_spec i (S (length zs))); [lia|auto].
      + intros k y [[-> ->]|[]]%nth_error_last; auto. now rewrite Higher, Nat.eqb_refl by lia.
  Qed.

  (** The code of a right-hand side never runs past its end. Each call and each [if] takes a step. *)
  Lemma rhs_code rest n : forall rho r a m m' h,
    checked ds (length rho) r = true -> placed m (rhstrans ds r a) m' -> matches rho rest h ->
    leads n (At m [] h) (exec d ds n rho r rest).
  Proof.
    induction n as [|n IH]; intros rho r a m m' h C P M; [eapply leads_running, matches_seen, M|].
    destruct r as [e|f es|[e1 rel e2] r1 r2]; simpl in *; take_apart.
    - (* h0.rhstrans.result *)
      eapply value_code; eauto. destruct (value _ _ e); auto. do 3 one_step.
      apply leads_halted. rewrite zero_is_0. destruct M as (<- & O & _). repeat split. unfold see. simpl. now rewrite O.
    - (* h0.rhstrans.call *)
      destruct (lookup ds f) as [callee|] eqn:L; [|easy]. apply lookup_finds in L as [L <-].
      destruct (functions_stand _ L) as (Checked & entry & exit & Body). unfold funtrans in Body. take_apart.
      eapply values_code; eauto. destruct (values d rho es) as [zs|]; auto. intro Length. rewrite app_nil_r.
      replace (arity callee) with (length zs) in * by (rewrite Length; symmetry; now apply Nat.eqb_eq).
      rewrite <- Length in *. eapply stores_code; eauto. intros h' I O _ Cells.
      eapply leads_step; [instruction; reflexivity|]. eapply IH; eauto.
      destruct M as (? & ? & _). repeat split; auto; congruence.
    - (* h0.rhstrans.if *)
      eapply (value_code _ _ _ _ _ e1); eauto. destruct (value _ _ e1) as [z1|]; auto.
      eapply (value_code _ _ _ _ _ e2); eauto. destruct (value _ _ e2) as [z2|]; auto.
      one_step. destruct (holds rel z1 z2); (eapply leads_step; [instruction; reflexivity|]); eapply IH; eauto.
  Qed.

  (** The READs make the first state match. *)
  Lemma main_code n r a m' k : forall rho input m h,
    checked ds (length rho + k) r = true ->
    placed m (map (fun i => Do (READ i)) (seq (S (length rho)) k) ++ rhstrans ds r a) m' -> matches rho input h ->
    leads n (At m [] h) (main d ds n k rho r input).
  Proof.
    induction k as [|k IH]; simpl; intros rho input m h C P M.
    - rewrite Nat.add_0_r in C. eapply rhs_code; eauto.
    - apply placed_first in P as [Read P]. pose proof M as (I & O & Cells). destruct input as [|z input].
      + apply leads_stuck; [instruction; now rewrite I|eapply matches_seen, M].
      + eapply leads_on; [instruction; now rewrite I|].
        apply IH; rewrite ?app_length, ?Nat.add_1_r; auto; [now rewrite Nat.add_succ_r in C|].
        repeat split; simpl; [now rewrite I|auto|]. intros j y [[-> ->]|[]]%nth_error_last.
        * now rewrite Nat.eqb_refl.
        * destruct (Nat.eqb_spec j (length rho)); [lia|auto].
  Qed.
End Simulation.
