(** C0: syntax and context conditions (spec/c0.md). *)
From Keller.c0 Require Export Expressions.

(** * Syntax. Names are numbers. *)

Inductive statement :=
| Assignment (x : nat) (e : expression)
| If (b : condition) (s : statement)
| IfElse (b : condition) (s1 s2 : statement)
| While (b : condition) (s : statement)
| Scanf (x : nat)
| Printf (x : nat)
| Compound (ss : sequence)
with sequence := Done | Then (s : statement) (ss : sequence).

Scheme statement_mut := Induction for statement Sort Prop
with sequence_mut := Induction for sequence Sort Prop.
Combined Scheme statement_sequence_ind from statement_mut, sequence_mut.

Record program := Program { constants : list (nat * Z); variables : list nat; body : sequence }.

(** * The symbol table and the context conditions *)

Inductive entry := Var (n : nat) | Const (z : Z) | Undeclared.

Fixpoint constant (ks : list (nat * Z)) (x : nat) : option Z :=
  match ks with [] => None | (k, z) :: ks => if k =? x then Some z else constant ks x end.

Fixpoint number (xs : list nat) (first x : nat) : entry :=
  match xs with [] => Undeclared | y :: xs => if y =? x then Var first else number xs (S first) x end.

(** c0.update.declarations *)
Definition update (p : program) (x : nat) : entry :=
  match constant (constants p) x with Some z => Const z | None => number (variables p) 1 x end.

Section Conditions.
  Variable tab : nat -> entry.

  Definition is_variable x := match tab x with Var _ => true | _ => false end.

  Fixpoint declared e :=
    match e with
    | Ident x => match tab x with Undeclared => false | _ => true end
    | Number _ => true
    | Negated e => declared e
    | Binary _ e1 e2 => declared e1 && declared e2
    end.

  Definition comparable '(Comparison e1 _ e2) := declared e1 && declared e2.
End Conditions.

Fixpoint checked tab s :=
  match s with
  | Assignment x e => is_variable tab x && declared tab e
  | If b s | While b s => comparable tab b && checked tab s
  | IfElse b s1 s2 => comparable tab b && checked tab s1 && checked tab s2
  | Scanf x | Printf x => is_variable tab x
  | Compound ss => all_checked tab ss
  end
with all_checked tab ss := match ss with Done => true | Then s ss => checked tab s && all_checked tab ss end.

(** This is weaker than the spec, which also forbids declaring a name twice. *)
Definition well_formed p :=
  forallb (is_variable (update p)) (variables p) && all_checked (update p) (body p).
