(** Integers, operators, faults and endings: what all languages and machines have in common. *)
From Coq Require Export ZArith List Bool Lia.
Export ListNotations.

Inductive operator := Plus | Minus | Times | Divide | Modulo.
Inductive relation := Equal | NotEqual | Less | Greater | LessOrEqual | GreaterOrEqual.
Inductive division := Truncate | Floor.

(** Why no rule applies. The names are those of the Rust's [Fault]. *)
Inductive fault :=
| DivisionByZero | UnsetValue | InputExhausted | StackUnderflow | NotATruthValue
| BadJump | BrokenFrame | BadLevel | BadAddress | WrongType.

Definition calculate d o (a b : Z) : Z + fault :=
  match o with
  | Plus => inl (a + b)%Z
  | Minus => inl (a - b)%Z
  | Times => inl (a * b)%Z
  | Divide => if (b =? 0)%Z then inr DivisionByZero
              else inl (match d with Truncate => Z.quot | Floor => Z.div end a b)
  | Modulo => if (b =? 0)%Z then inr DivisionByZero
              else inl (match d with Truncate => Z.rem | Floor => Z.modulo end a b)
  end.

Definition holds r (a b : Z) : bool :=
  match r with
  | Equal => a =? b | NotEqual => negb (a =? b) | Less => a <? b | Greater => b <? a
  | LessOrEqual => a <=? b | GreaterOrEqual => b <=? a
  end%Z.

(** How far a run with bounded fuel comes, and in which state. [Running] is out of fuel. *)
Inductive ending (A : Type) := Halted (a : A) | Stuck (f : fault) (a : A) | Running (a : A).
Arguments Halted {A}. Arguments Stuck {A}. Arguments Running {A}.

Definition reached {A} (r : ending A) := match r with Halted a | Stuck _ a | Running a => a end.
Definition is_running {A} (r : ending A) := match r with Running _ => True | _ => False end.

(** First [r], and if that halts, [next]. *)
Definition after {A} (r : ending A) (next : A -> ending A) :=
  match r with Halted a => next a | _ => r end.

(** Keeps of the state only what [see] shows. *)
Definition observed {A O} (see : A -> O) (r : ending A) :=
  match r with Halted a => Halted (see a) | Stuck f a => Stuck f (see a) | Running a => Running (see a) end.

(** The list [l] starts with [w]. *)
Definition prefix {A} (w l : list A) := exists rest, l = w ++ rest.

Lemma after_nothing {A} (r : ending A) : after r Halted = r.
Proof. now destruct r. Qed.

Lemma after_halted {A} (r : ending A) next b :
  after r next = Halted b -> exists a, r = Halted a /\ next a = Halted b.
Proof. destruct r; try discriminate. eauto. Qed.

Lemma prefix_refl {A} (l : list A) : prefix l l.
Proof. exists []. now rewrite app_nil_r. Qed.

Lemma prefix_app {A} (l rest : list A) : prefix l (l ++ rest).
Proof. now exists rest. Qed.

Lemma prefix_trans {A} (u v w : list A) : prefix u v -> prefix v w -> prefix u w.
Proof. intros [x ->] [y ->]. exists (x ++ y). now rewrite app_assoc. Qed.

#[export] Hint Resolve prefix_refl prefix_app : core.
