(** The two kinds of update: [m[x/a]] on a partial map, and [h[k/a]] on a list. *)
From Keller.shared Require Export Basics.

Definition partial A := nat -> option A.
Definition empty {A} : partial A := fun _ => None.
Definition bind {A} (m : partial A) x a : partial A := fun y => if y =? x then Some a else m y.

(** [k] counts from 0. *)
Fixpoint put {A} (h : list A) k a :=
  match h, k with [], _ => [] | _ :: h, 0 => a :: h | b :: h, S k => b :: put h k a end.

Lemma put_length {A} (h : list A) a : forall k, length (put h k a) = length h.
Proof. induction h; intros [|k]; simpl; auto. Qed.

Lemma nth_put {A} (h : list A) a default : forall k j, k < length h ->
  nth j (put h k a) default = if j =? k then a else nth j h default.
Proof. induction h as [|b h IH]; intros [|k] [|j] L; simpl in *; auto; try lia. apply IH. lia. Qed.

Lemma nth_firstn {A} (h : list A) default : forall n k, k < n -> nth k (firstn n h) default = nth k h default.
Proof. induction h as [|b h IH]; intros [|n] [|k] L; simpl; auto; try lia. apply IH. lia. Qed.

Lemma firstn_exactly {A} (h rest : list A) n : n = length h -> firstn n (h ++ rest) = h.
Proof. intros ->. induction h; simpl; congruence. Qed.

Lemma nth_error_longer {A} (h rest : list A) k a : nth_error h k = Some a -> nth_error (h ++ rest) k = Some a.
Proof. intro N. rewrite nth_error_app1; auto. apply nth_error_Some. congruence. Qed.

Lemma nth_error_middle {A} (h rest : list A) a : nth_error (h ++ a :: rest) (length h) = Some a.
Proof. now induction h. Qed.
