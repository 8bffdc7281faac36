(** The values of Fun and FM, and the operators on them. *)
From Keller.shared Require Export Basics.

Inductive value := Int (z : Z) | Truth (b : bool).
Inductive unary := Neg | Not.
Inductive binary := Arithmetic (o : operator) | Comparison (r : relation) | And | Or.

Notation gives := inl.
Notation stuck := inr.

(** op v *)
Definition apply_unary op v : value + fault :=
  match op, v with
  | Neg, Int z => gives (Int (- z))
  | Not, Truth b => gives (Truth (negb b))
  | _, _ => stuck WrongType
  end.

(** v1 op v2 *)
Definition apply_binary d op v1 v2 : value + fault :=
  match op, v1, v2 with
  | Arithmetic o, Int a, Int b => match calculate d o a b with gives z => gives (Int z) | stuck f => stuck f end
  | Comparison r, Int a, Int b => gives (Truth (holds r a b))
  | Comparison Equal, Truth a, Truth b => gives (Truth (eqb a b))
  | Comparison NotEqual, Truth a, Truth b => gives (Truth (xorb a b))
  | And, Truth a, Truth b => gives (Truth (a && b))
  | Or, Truth a, Truth b => gives (Truth (a || b))
  | _, _, _ => stuck WrongType
  end.

Inductive strategy := ByValue | ByName.
