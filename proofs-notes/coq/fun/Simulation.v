(** The machine follows the evaluator, wherever an expression's code stands in a listing. *)
From Keller.shared Require Import Placed.
From Keller.fun Require Import Lists Semantics Translation Frames.

Lemma parameter_at {A} x xs : forall l : list A, existsb (Nat.eqb x) xs = true -> length xs = length l ->
  exists k a, number x xs = S k /\ nth_error l k = Some a /\
    forall bound : A -> binding, lookup (combine xs (map bound l)) x = Some (bound a).
Proof.
  induction xs as [|y xs IH]; intros [|a l]; simpl; try discriminate. rewrite (Nat.eqb_sym x y). destruct (y =? x).
  - now exists 0, a.
  - intros X [= L]. destruct (IH l X L) as (k & b & -> & ?). now exists (S k), b.
Qed.

Lemma as_many_values eval es : forall vs, left_to_right eval es = Gives vs -> length vs = length es.
Proof.
  induction es as [|e es IH]; simpl; intro vs; [now intros [= <-]|].
  destruct (eval e), (left_to_right eval es); try discriminate. intros [= <-]. simpl. auto.
Qed.

Section Simulation.
  Variables (s : strategy) (d : division) (p : program).
  Variables (listing : list (instruction nat)) (where_is : address -> nat).
  Notation step := (step s d listing).
  Notation placed := (placed resolve (fetch 1 listing) where_is).

  (** * Following a result *)

  (** From [c], the machine comes to [goal a], is stuck for the same reason, or takes [n] steps. *)
  Definition follows {A} n c (r : result A) (goal : A -> configuration) :=
    match r with
    | Gives a => star step c (goal a)
    | Fails why => exists c', star step c c' /\ step c' = Fault why
    | OutOfFuel => exists c', at_least step n c c'
    end.

  Lemma follows_steps {A} j k n c c' (r : result A) goal :
    at_least step j c c' -> follows k c' r goal -> n <= j + k -> follows n c r goal.
  Proof.
    destruct r; simpl; [intros ? ? ?|intros ? (e & ? & ?) ?; exists e; split; auto|intros ? [e ?] ?; exists e].
    all: eapply at_least_trans; eauto; lia.
  Qed.

  Lemma follows_step {A} k n m dk f i c' (r : result A) goal :
    fetch 1 listing m = Some i -> perform s d i m dk f = Next c' -> follows k c' r goal -> n <= S k ->
    follows n (At m dk f) r goal.
  Proof. intros I N. apply (follows_steps 1). eapply plus_step, star_refl. unfold FM.step. simpl. now rewrite I. Qed.

  Lemma follows_bind {A B} n c (r : result A) middle (next : A -> result B) goal :
    follows n c r middle -> (forall a, r = Gives a -> follows n (middle a) (next a) goal) ->
    follows n c (bind r next) goal.
  Proof. destruct r; auto. intros S K. apply (follows_steps 0 n _ _ _ _ _ S); [now apply K|lia]. Qed.

  Lemma follows_then {A} n c (r : result A) middle goal :
    follows n c r middle -> (forall a, follows n (middle a) (Gives a) goal) -> follows n c r goal.
  Proof. destruct r; auto. intros S K. eapply star_trans; [apply S|apply K]. Qed.

  Lemma follows_gives {A} n (a : A) goal c : c = goal a -> follows n c (Gives a) goal.
  Proof. intros ->. apply star_refl. Qed.

  Lemma follows_fault {A} n m dk f i why (goal : A -> _) :
    fetch 1 listing m = Some i -> perform s d i m dk f = Fault why -> follows n (At m dk f) (Fails why) goal.
  Proof. intros I N. eexists. split; [apply star_refl|]. unfold FM.step. simpl. now rewrite I. Qed.

  Tactic Notation "one_step" tactic3(how) := eapply follows_step; [eassumption|how| |apply Nat.le_succ_diag_r].
  Ltac arrived := now apply follows_gives.

  (** * The invariant *)

  (** The code of [e], and a RET, stand at the position [a]. *)
  Definition stands_at xs e a :=
    declared p xs e = true /\ exists w m', placed a (exptrans s p xs e w) m' /\ fetch 1 listing m' = Some RET.

  (** FK represents an environment for the parameters [xs]. *)
  Inductive represents (xs : list nat) : environment -> list cell -> Prop :=
  | frame_of_values vs ra rest : s = ByValue -> length xs = length vs ->
      represents xs (with_values xs vs) (frame ra (map Cell vs) rest)
  | i_frame vs f ra rest : s = ByName -> length xs = length vs ->
      environment_of f = Some (TagI :: frame ra (map Cell vs) rest) -> represents xs (with_values xs vs) f
  | f_frame es ys rho f ra a rest : s = ByName -> length xs = length es ->
      environment_of f = Some (TagF :: frame ra (map numeral a) rest) ->
      (forall k e, nth_error es k = Some e -> exists ak, nth_error a k = Some ak /\ stands_at ys e ak) ->
      represents ys rho rest -> represents xs (with_delayed xs es rho) f.

  (** By name, only the top frame's environment counts. *)
  Lemma same_environment xs rho f : s = ByName -> represents xs rho f ->
    exists place, environment_of f = Some place /\ forall g, environment_of g = Some place -> represents xs rho g.
  Proof. intros S []; [congruence|eauto 6 using i_frame|eauto 6 using f_frame]. Qed.

  Definition simulates n (eval : environment -> expression -> result value) e := forall xs rho w m m' k f,
    declared p xs e = true -> placed m (exptrans s p xs e w) m' -> represents xs rho f ->
    follows n (At m k f) (eval rho e) (fun v => At m' (v :: k) f).

  Hypothesis functions : forall f F, defined p f = Some F -> stands_at (parameters F) (body F) (where_is (address_of p f)).

  (** * One more level of calls *)
  Section Level.
    Variables (n : nat) (deeper : environment -> expression -> result value).
    Hypothesis levels_below : forall e, simulates n deeper e.
    Notation eval := (eval_with s d p deeper).

    (** A body or a delayed argument runs in a new frame, which its RET drops. *)
    Lemma subroutine xs e a rho k inner ra f : stands_at xs e a -> represents xs rho inner ->
      (forall m k, perform s d RET m k inner = Next (At ra k f)) ->
      follows n (At a k inner) (deeper rho e) (fun v => At ra (v :: k) f).
    Proof.
      intros (D & w & m' & P & Ret) R Drops. eapply follows_then; [eapply levels_below; eauto|].
      intro v. one_step (apply Drops). arrived.
    Qed.

    Lemma parameter_code x : simulates (S n) eval (Param x).
    Proof.
      intros xs rho w m m' k f D P R. cbn [declared exptrans eval_with] in *.
      destruct R as [vs ra rest S L|vs f ra rest S L E|es ys rho f ra a rest S L E Arguments R].
      all: destruct (parameter_at _ _ _ D L) as (j & it & J & N & Found).
      all: unfold with_values, with_delayed; rewrite Found; rewrite S, J in P; take_apart.
      - (* fm.load *)
        destruct (frame_argument ra _ rest _ _ (map_nth_error Cell _ _ N)) as [more A].
        one_step (rewrite S; cbn [perform resolve]; now rewrite A). arrived.
      - (* fm.call-input *)
        destruct (frame_argument ra _ rest _ _ (map_nth_error Cell _ _ N)) as [more A].
        one_step (rewrite S; cbn [perform resolve]; now rewrite E, A). apply follows_gives. congruence.
      - (* fm.call-argument: the new X frame points to the environment of the call *)
        destruct (Arguments _ _ N) as (aj & Aj & Code), (same_environment _ _ _ S R) as (caller & C & Same).
        destruct (frame_argument ra _ rest _ _ (map_nth_error numeral _ _ Aj)) as [more A].
        eapply follows_step; [eassumption| |eapply subroutine; [exact Code|apply Same, x_frame_points|]|auto].
        + rewrite S. cbn [perform resolve]. rewrite E, A, frame_rest. cbn [on].
          erewrite C, number_at_numeral; reflexivity.
        + eapply within_trans; [apply environment_within, C|]. eapply within_trans; [|apply environment_within, E].
          now exists (TagF :: numeral ra :: numeral (1 + length (map numeral a)) :: map numeral a).
        + intros. rewrite S, ret_from_argument. congruence.
    Qed.

    Lemma arguments_code xs rho w f es : (forall e, In e es -> simulates (S n) eval e) -> represents xs rho f ->
      forall i m m' k, forallb (declared p xs) es = true ->
      placed m (each (fun e j => exptrans s p xs e (dot w j)) es i) m' ->
      follows (S n) (At m k f) (left_to_right (eval rho) es) (fun vs => At m' (rev vs ++ k) f).
    Proof.
      intros Each R. induction es as [|e es IH]; cbn [forallb each left_to_right]; intros i m m' k D P; take_apart.
      - arrived.
      - eapply follows_bind; [eapply Each; simpl; eauto|]. intros v _.
        eapply follows_bind; [eapply IH; eauto using in_cons|]. intros vs _.
        apply follows_gives. simpl. now rewrite <- app_assoc.
    Qed.

    Lemma delayed_arguments xs w es m m' j e : forallb (declared p xs) es = true ->
      placed m (each (fun e k => Label (dot w k) :: exptrans s p xs e (dot w k) ++ [Do RET]) es 1) m' ->
      nth_error es j = Some e ->
      exists aj, nth_error (map where_is (map (dot w) (seq 1 (length es)))) j = Some aj /\ stands_at xs e aj.
    Proof.
      intros D P N. exists (where_is (dot w (1 + j))). split; [|split].
      - assert (j < length es) by (apply nth_error_Some; congruence).
        do 2 apply map_nth_error. rewrite (nth_error_nth' _ 0), seq_nth; rewrite ?seq_length; auto.
      - eapply forallb_forall; eauto using nth_error_In.
      - destruct (placed_each _ _ _ _ _ _ _ _ _ _ P N) as (? & ? & ?). clear P. take_apart. eauto.
    Qed.

    Lemma call_code g es : (forall e, In e es -> simulates (S n) eval e) -> simulates (S n) eval (Call g es).
    Proof.
      intros Each xs rho w m m' k f D P R. cbn [declared exptrans eval_with] in *.
      destruct (defined p g) as [F|] eqn:Body; [apply functions in Body|discriminate].
      apply andb_prop in D as [L%Nat.eqb_eq D].
      assert (s = ByValue \/ s = ByName) as [S|S] by (destruct s; auto); rewrite S in P at 1; rewrite S at 1; take_apart.
      - (* fun.exptrans.call-by-value *)
        eapply follows_bind; [eapply arguments_code; eauto|]. intros vs N%as_many_values.
        one_step (rewrite S, <- N; apply create_by_value).
        eapply follows_step; [eassumption|reflexivity|eapply subroutine; [exact Body| |]|auto].
        + apply frame_of_values; congruence.
        + intros. rewrite S, ret_by_value. congruence.
      - (* fun.exptrans.call-by-name *)
        one_step reflexivity. one_step (rewrite S; apply create_by_name).
        eapply follows_step; [eassumption|reflexivity|eapply subroutine; [exact Body| |]|auto].
        + eapply f_frame; eauto; [reflexivity|]. intros. eapply delayed_arguments; eauto.
        + intros. rewrite S, ret_by_name by auto. congruence.
    Qed.

    Lemma one_level e : simulates (S n) eval e.
    Proof.
      induction e as [c|x|op e1 IH|op e1 e2 IH1 IH2|e0 e1 e2 IH0 IH1 IH2|g es IH] using expression_induction;
        auto using parameter_code, call_code;
        intros xs rho w m m' k f D P R; cbn [declared exptrans eval_with] in *; take_apart.
      - (* fun.exptrans.constant *)
        one_step reflexivity. arrived.
      - (* fun.exptrans.unary *)
        eapply follows_bind; [eapply IH; eauto|]. intros v1 _. destruct (apply_unary op v1) eqn:E.
        + one_step (simpl; now rewrite E). arrived.
        + eapply follows_fault; [eassumption|simpl; now rewrite E].
      - (* fun.exptrans.binary *)
        eapply follows_bind; [eapply IH1; eauto|]. intros v1 _.
        eapply follows_bind; [eapply IH2; eauto|]. intros v2 _. destruct (apply_binary d op v1 v2) eqn:E.
        + one_step (simpl; now rewrite E). arrived.
        + eapply follows_fault; [eassumption|simpl; now rewrite E].
      - (* fun.exptrans.if *)
        eapply follows_bind; [eapply IH0; eauto|]. intros [z|[]] _.
        + eapply follows_fault; [eassumption|reflexivity].
        + one_step reflexivity. eapply follows_then; [eapply IH1; eauto|]. intro v. one_step reflexivity. arrived.
        + one_step reflexivity. rewrite Here. eapply IH2; eauto.
    Qed.
  End Level.

  (** An expression's code pushes its value, and leaves FK as it found it. *)
  Lemma expression_code n : forall e, simulates n (eval s d p n) e.
  Proof. induction n as [|n IH]; [|exact (one_level n _ IH)]. repeat intro. eexists. apply star_refl. Qed.

  (** The first function returns to position 0. *)
  Lemma program_code n F input : stands_at (parameters F) (body F) 1 -> length (parameters F) = length input ->
    follows n (start s input) (eval s d p n (with_values (parameters F) input) (body F)) (fun v => At 0 [v] []).
  Proof.
    intros Body L. rewrite starts_in_a_frame. eapply subroutine; [apply expression_code|exact Body| |].
    - case_eq s; intro S; [apply frame_of_values|eapply i_frame]; easy.
    - intros. destruct s; auto using ret_by_value, ret_by_name.
  Qed.
End Simulation.
