(** Induction on expressions, and finding names in lists. *)
From Keller.fun Require Export Syntax.

Lemma expression_induction (P : expression -> Prop) :
  (forall c, P (Constant c)) ->
  (forall x, P (Param x)) ->
  (forall op e1, P e1 -> P (Unary op e1)) ->
  (forall op e1 e2, P e1 -> P e2 -> P (Binary op e1 e2)) ->
  (forall e0 e1 e2, P e0 -> P e1 -> P e2 -> P (If e0 e1 e2)) ->
  (forall f es, (forall e, In e es -> P e) -> P (Call f es)) ->
  forall e, P e.
Proof.
  intros C X U B I F. fix IH 1. intros [c|x|op e1|op e1 e2|e0 e1 e2|f es].
  - apply C.
  - apply X.
  - apply U, IH.
  - apply B; apply IH.
  - apply I; apply IH.
  - apply F, Forall_forall. induction es; constructor; [apply IH|assumption].
Qed.

Lemma body_is_declared p f F : well_formed p = true -> defined p f = Some F -> declared p (parameters F) (body F) = true.
Proof. intros W [D _]%find_some. unfold well_formed in W. rewrite forallb_forall in W. auto. Qed.

(** The two lists that a name is looked up in are related, and so is what is found. *)
Lemma lookup_related {A B} (R : A -> B -> Prop) x a b : Forall2 R a b -> forall xs u,
  lookup (combine xs a) x = Some u -> exists v, lookup (combine xs b) x = Some v /\ R u v.
Proof.
  induction 1 as [|u' v' a b]; intros [|y xs] u; simpl; try discriminate.
  destruct (y =? x); auto. intros [= <-]. eauto.
Qed.
