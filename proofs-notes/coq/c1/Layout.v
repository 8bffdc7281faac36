(** The invariant: LK is the evaluator's store, laid out by a list of slots that says what each cell is for. *)
From Keller.c1 Require Import Semantics Table.

(** A cell holds the value of a location, or is a pointer of the present call. Any other cell is
    [Fixed]: a return address, a saved REF, or a pointer of an older call. *)
Inductive slot := Holds (l : location) | Points (p : nat) | Fixed (z : Z).

(** The address of the cell with the index [k] *)
Definition address_of k := Z.of_nat (S k).
Arguments address_of : simpl never.

(** [aim p] is the index of the cell that [p] points to. *)
Definition content h (aim : nat -> nat) s :=
  match s with Holds l => nth l h 0%Z | Points p => address_of (aim p) | Fixed z => z end.
Definition lay h aim := map (content h aim).

Definition locations := flat_map (fun s => match s with Holds l => [l] | _ => [] end).
Definition pointers := flat_map (fun s => match s with Points p => [p] | _ => [] end).

Definition fits slots aim r x entry (m : option meaning) :=
  match entry with
  | Const z => m = Some (const z)
  | Var b o => exists l k, m = Some (var l) /\ adr r b o = address_of k /\ nth_error slots k = Some (Holds l)
  | VarRef o => exists l k, m = Some (ptr l) /\ adr r Lokal o = address_of k /\ nth_error slots k = Some (Points x) /\
                            nth_error slots (aim x) = Some (Holds l)
  | Proc _ => True
  end.

(** With REF = [r], the table leads each name to the cell of what it stands for. *)
Definition resolves (tab : table) r slots aim (ρ : environment) :=
  forall x entry, tab x = Some entry -> fits slots aim r x entry (ρ x).

(** Besides, each location and each pointer has one cell. *)
Record represents tab r slots aim st : Prop := {
  resolved : resolves tab r slots aim (env st);
  all_locations : locations slots = seq 0 (length (store st));
  pointers_differ : NoDup (pointers slots) }.

Definition redirect (aim : nat -> nat) p k x := if x =? p then k else aim x.

(** * Slots *)

Lemma locations_app a b : locations (a ++ b) = locations a ++ locations b.
Proof. apply flat_map_app. Qed.
Lemma pointers_app a b : pointers (a ++ b) = pointers a ++ pointers b.
Proof. apply flat_map_app. Qed.
Lemma lay_app h aim a b : lay h aim (a ++ b) = lay h aim a ++ lay h aim b.
Proof. apply map_app. Qed.
Lemma lay_length h aim slots : length (lay h aim slots) = length slots.
Proof. apply map_length. Qed.

Lemma in_locations l slots : In (Holds l) slots -> In l (locations slots).
Proof. intro. apply in_flat_map. exists (Holds l). simpl. auto. Qed.
Lemma in_pointers p slots : In (Points p) slots -> In p (pointers slots).
Proof. intro. apply in_flat_map. exists (Points p). simpl. auto. Qed.

Lemma is_alive slots n l : locations slots = seq 0 n -> In (Holds l) slots -> l < n.
Proof. intros E L%in_locations. rewrite E in L. now apply in_seq in L. Qed.

(** Only the living locations matter. *)
Lemma lay_alive slots n h h' aim : locations slots = seq 0 n ->
  (forall l, l < n -> nth l h' 0%Z = nth l h 0%Z) -> lay h' aim slots = lay h aim slots.
Proof. intros E Same. apply map_ext_in. intros [] ?; simpl; eauto using is_alive. Qed.

Lemma lay_longer slots h more aim : locations slots = seq 0 (length h) -> lay (h ++ more) aim slots = lay h aim slots.
Proof. intro. eapply lay_alive; eauto using app_nth1. Qed.

(** If a slot has a key of its own, a change of its content changes one cell. *)
Lemma map_put (key : slot -> list nat) (f g : slot -> Z) s x slots k :
  NoDup (flat_map key slots) -> key s = [x] -> nth_error slots k = Some s ->
  (forall t, ~ In x (key t) -> g t = f t) -> map g slots = put (map f slots) k (g s).
Proof.
  intros U K (a & b & -> & <-)%nth_error_split Same. rewrite flat_map_app in U. simpl in U. rewrite K in U.
  apply NoDup_remove_2 in U. rewrite <- flat_map_app, in_flat_map in U.
  assert (Others : forall t, In t (a ++ b) -> g t = f t) by eauto 6. clear U.
  induction a; simpl in *; f_equal; auto using map_ext_in.
Qed.

Lemma resolves_longer tab r slots more aim ρ : resolves tab r slots aim ρ -> resolves tab r (slots ++ more) aim ρ.
Proof.
  intros R x entry E. specialize (R x entry E).
  destruct entry; simpl in *; auto; destruct R as (l & k & ?); exists l, k; intuition auto using nth_error_longer.
Qed.

Lemma resolves_bind tab r slots aim ρ x entry m : resolves tab r slots aim ρ -> fits slots aim r x entry (Some m) ->
  resolves (bind tab x entry) r slots aim (bind ρ x m).
Proof. intros R F y e. unfold bind. destruct (Nat.eqb_spec y x) as [->|]; auto. now intros [= <-]. Qed.

Lemma resolves_redirect tab r slots aim ρ p o j k l : resolves tab r slots aim ρ ->
  adr r Lokal o = address_of j -> nth_error slots j = Some (Points p) -> nth_error slots k = Some (Holds l) ->
  resolves (bind tab p (VarRef o)) r slots (redirect aim p k) (bind ρ p (ptr l)).
Proof.
  intros R A J K x entry. unfold bind, fits, redirect. destruct (Nat.eqb_spec x p) as [->|]; [|apply R].
  intros [= <-]. exists l, j. auto.
Qed.

(** * What keeps the invariant, and what it does to LK *)

Section Changes.
  Context {tab r slots aim st} (R : represents tab r slots aim st).

  Lemma represents_tapes i w : represents tab r slots aim (State (env st) (store st) i w).
  Proof. destruct R. now split. Qed.

  Lemma represents_set l z : represents tab r slots aim (set st l z).
  Proof. destruct R. split; simpl; now rewrite ?put_length. Qed.

  Lemma lay_set k l z : nth_error slots k = Some (Holds l) ->
    lay (put (store st) l z) aim slots = put (lay (store st) aim slots) k z.
  Proof.
    intro K. pose proof (is_alive _ _ _ (all_locations _ _ _ _ _ R) (nth_error_In _ _ K)) as L.
    assert (U : NoDup (locations slots)) by (rewrite (all_locations _ _ _ _ _ R); apply seq_NoDup).
    unfold lay. rewrite (map_put _ (content (store st) aim) _ (Holds l) l _ k U eq_refl K); simpl.
    - now rewrite nth_put, Nat.eqb_refl.
    - intros [j| |]; simpl; auto. rewrite nth_put by auto. destruct (Nat.eqb_spec j l); tauto.
  Qed.

  Lemma represents_repoint p o k l : tab p = Some (VarRef o) -> nth_error slots k = Some (Holds l) ->
    represents tab r slots (redirect aim p k) (point st p l).
  Proof.
    intros P K. destruct R as [N ? ?]. split; auto. destruct (N _ _ P) as (_ & j & _ & A & J & _).
    intros x entry E. eapply resolves_redirect; eauto. unfold bind. destruct (Nat.eqb_spec x p); congruence.
  Qed.

  Lemma lay_repoint p j k : nth_error slots j = Some (Points p) ->
    lay (store st) (redirect aim p k) slots = put (lay (store st) aim slots) j (address_of k).
  Proof.
    intro J. unfold lay.
    rewrite (map_put _ (content (store st) aim) _ (Points p) p _ j (pointers_differ _ _ _ _ _ R) eq_refl J).
    - unfold content, redirect. now rewrite Nat.eqb_refl.
    - intros [|x|]; simpl; auto. unfold redirect. destruct (Nat.eqb_spec x p); tauto.
  Qed.

  Lemma represents_variable x b o z : adr r b o = address_of (length slots) ->
    represents (bind tab x (Var b o)) r (slots ++ [Holds (length (store st))]) aim (new_variable st x z).
  Proof.
    intro A. destruct R as [N L U]. split; simpl.
    - apply resolves_bind; [now apply resolves_longer|]. do 2 eexists. eauto using nth_error_middle.
    - now rewrite locations_app, last_length, seq_S, L.
    - now rewrite pointers_app, app_nil_r.
  Qed.

  Lemma lay_variable z :
    lay (store st ++ [z]) aim (slots ++ [Holds (length (store st))]) = lay (store st) aim slots ++ [z].
  Proof. rewrite lay_app, lay_longer by apply R. simpl. now rewrite nth_middle. Qed.

  Lemma represents_pointer p o k l :
    adr r Lokal o = address_of (length slots) -> ~ In p (pointers slots) -> nth_error slots k = Some (Holds l) ->
    represents (bind tab p (VarRef o)) r (slots ++ [Points p]) (redirect aim p k) (point st p l).
  Proof.
    intros A New K. destruct R as [N L U]. split; simpl.
    - eapply resolves_redirect; eauto using resolves_longer, nth_error_middle, nth_error_longer.
    - now rewrite locations_app, app_nil_r.
    - rewrite pointers_app. apply (NoDup_Add (Add_app p _ [])). now rewrite app_nil_r.
  Qed.

  Lemma lay_pointer p k : ~ In p (pointers slots) ->
    lay (store st) (redirect aim p k) (slots ++ [Points p]) = lay (store st) aim slots ++ [address_of k].
  Proof.
    intro New. rewrite lay_app. unfold redirect. simpl. rewrite Nat.eqb_refl. f_equal.
    apply map_ext_in. intros [|x|] X; simpl; auto. apply in_pointers in X. destruct (Nat.eqb_spec x p); congruence.
  Qed.

  Lemma represents_links back callers : represents tab r (slots ++ [Fixed back; Fixed callers]) aim st.
  Proof. destruct R. split; rewrite ?locations_app, ?pointers_app, ?app_nil_r; auto using resolves_longer. Qed.
End Changes.

(** Declarations add one cell with 0 for each variable, as INIT does. *)
Lemma represents_declare decl b tab r slots aim st :
  represents tab r slots aim st -> adr r b 1 = address_of (length slots) ->
  let n := length (variables decl) in
  let slots' := slots ++ map Holds (seq (length (store st)) n) in
  let st' := declare decl st in
  represents (update decl b tab) r slots' aim st' /\
  lay (store st') aim slots' = lay (store st) aim slots ++ repeat 0%Z n /\ inp st' = inp st /\ out st' = out st.
Proof.
  intros R. unfold update, declare. set (first := under _ st).
  assert (K : represents (enter_constants (constants decl) tab) r slots aim first).
  { destruct R as [N ? ?]. split; auto. simpl. revert tab N. generalize (env st).
    induction (constants decl) as [|[] ks IH]; simpl; auto. intros. now apply IH, resolves_bind. }
  change (store st) with (store first). change (inp st) with (inp first). change (out st) with (out first).
  clear R. revert K. generalize first (enter_constants (constants decl) tab) 1%Z. clear. revert slots.
  induction (variables decl) as [|x xs IH]; simpl; intros slots st tab o R A; [now rewrite !app_nil_r|].
  specialize (IH _ _ _ (o + 1)%Z (represents_variable R x b o 0 A)). simpl in IH.
  rewrite (lay_variable R), !last_length, <- !app_assoc in IH. apply IH. unfold adr, address_of in *. destruct b; lia.
Qed.

(** * A call leaves the caller's pointers as they are *)

Definition freeze aim := map (fun s => match s with Points p => Fixed (address_of (aim p)) | _ => s end).

Lemma lay_freeze h aim aim' slots : lay h aim' (freeze aim slots) = lay h aim slots.
Proof. induction slots as [|[]]; simpl; congruence. Qed.
Lemma locations_freeze aim slots : locations (freeze aim slots) = locations slots.
Proof. induction slots as [|[]]; simpl; congruence. Qed.
Lemma pointers_freeze aim slots : pointers (freeze aim slots) = [].
Proof. now induction slots as [|[]]. Qed.
Lemma freeze_holds aim slots k l :
  nth_error slots k = Some (Holds l) -> nth_error (freeze aim slots) k = Some (Holds l).
Proof. intro K. unfold freeze. now erewrite map_nth_error by exact K. Qed.

(** * The globals come first *)

Definition bottom g := map Holds (seq 0 g).

Lemma bottom_freeze g aim slots more : prefix (bottom g) slots -> prefix (bottom g) (freeze aim slots ++ more).
Proof. intros [rest ->]. unfold freeze, bottom. rewrite map_app, map_map, <- app_assoc. apply prefix_app. Qed.

Lemma globals_are_seen g slots aim h : prefix (bottom g) slots -> locations slots = seq 0 (length h) ->
  firstn g (lay h aim slots) = firstn g h.
Proof.
  intros [rest ->] L. assert (G : g <= length h).
  { destruct g as [|g]; [lia|]. eapply is_alive; eauto. apply in_or_app. left. apply in_map, in_seq. lia. }
  unfold bottom. rewrite lay_app, firstn_exactly by now rewrite lay_length, map_length, seq_length.
  unfold lay. rewrite map_map. clear L. revert h G.
  induction g as [|g IH]; intros [|z h] G; simpl in *; auto; try lia.
  rewrite <- seq_shift, map_map. f_equal. apply IH. lia.
Qed.
