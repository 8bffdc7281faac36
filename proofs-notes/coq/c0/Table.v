(** The symbol table gives each variable a cell of its own. *)
From Keller.c0 Require Import Syntax.

Lemma number_in_range xs : forall first x n, number xs first x = Var n -> first <= n < first + length xs.
Proof.
  induction xs as [|y xs IH]; simpl; intros first x n H; [discriminate|].
  destruct (y =? x); [injection H|apply IH in H]; lia.
Qed.

Lemma numbers_differ xs : forall first x y n, number xs first x = Var n -> number xs first y = Var n -> x = y.
Proof.
  induction xs as [|v xs IH]; simpl; intros first x y n X Y; [discriminate|].
  destruct (Nat.eqb_spec v x), (Nat.eqb_spec v y); try congruence; eauto.
  - apply number_in_range in Y. injection X. lia.
  - apply number_in_range in X. injection Y. lia.
Qed.

Lemma cells_differ p x y n : update p x = Var n -> update p y = Var n -> x = y.
Proof.
  unfold update. destruct (constant _ x), (constant _ y); try discriminate. apply numbers_differ.
Qed.

Lemma number_is_no_constant xs x z : forall first, number xs first x <> Const z.
Proof. induction xs as [|y xs IH]; simpl; intro first; [|destruct (y =? x)]; auto; discriminate. Qed.
