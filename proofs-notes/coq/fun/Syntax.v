(** Fun: syntax and context conditions (spec/fun.md).

    Names are numbers. Operators are grouped from the left, and parentheses only shape the tree. *)
From Keller.fun Require Export Values.

Inductive expression :=
| Constant (c : value)
| Param (x : nat)
| Unary (op : unary) (e1 : expression)
| Binary (op : binary) (e1 e2 : expression)
| If (e0 e1 e2 : expression)
| Call (f : nat) (arguments : list expression).

(** F(x1, …, xn) = e *)
Record definition := Define { name : nat; parameters : list nat; body : expression }.

(** The first definition is run. *)
Definition program := list definition.

Definition defined (p : program) f := find (fun F => name F =? f) p.

(** What the name [x] stands for in a list of pairs. *)
Fixpoint lookup {A} (pairs : list (nat * A)) x : option A :=
  match pairs with [] => None | (y, a) :: pairs => if y =? x then Some a else lookup pairs x end.

(** * Names and arities *)

Fixpoint declared p xs e :=
  match e with
  | Constant _ => true
  | Param x => existsb (Nat.eqb x) xs
  | Unary _ e1 => declared p xs e1
  | Binary _ e1 e2 => declared p xs e1 && declared p xs e2
  | If e0 e1 e2 => declared p xs e0 && declared p xs e1 && declared p xs e2
  | Call f es =>
      match defined p f with
      | Some F => (length (parameters F) =? length es) && forallb (declared p xs) es
      | None => false
      end
  end.

(** This asks less than the spec, which also has types, and forbids using a name twice. *)
Definition well_formed p := forallb (fun F => declared p (parameters F) (body F)) p.

(** There is a first function, and the input has a value for each of its parameters. *)
Definition takes (p : program) (input : list value) :=
  match p with F :: _ => length (parameters F) =? length input | [] => false end.

(** * Types *)

Inductive type := Integer | Boolean.
Scheme Equality for type.

Definition type_of v := match v with Int _ => Integer | Truth _ => Boolean end.

(** The types of each function's parameters, and that of its result. *)
Definition signatures := nat -> list type * type.

Definition pairwise {A B} (fit : A -> B -> bool) :=
  fix pairwise xs ys :=
    match xs, ys with [], [] => true | x :: xs, y :: ys => fit x y && pairwise xs ys | _, _ => false end.

(** The type that [op] asks of both operands, each time with that of its result. *)
Definition typings op :=
  match op with
  | Arithmetic _ => [(Integer, Integer)]
  | Comparison (Equal | NotEqual) => [(Integer, Boolean); (Boolean, Boolean)]
  | Comparison _ => [(Integer, Boolean)]
  | And | Or => [(Boolean, Boolean)]
  end.

Fixpoint has_type (types : signatures) (gamma : list (nat * type)) e t :=
  match e with
  | Constant c => type_beq (type_of c) t
  | Param x => match lookup gamma x with Some its => type_beq its t | None => false end
  | Unary op e1 => type_beq (match op with Neg => Integer | Not => Boolean end) t && has_type types gamma e1 t
  | Binary op e1 e2 =>
      existsb (fun '(operand, result) =>
        if type_beq result t then has_type types gamma e1 operand && has_type types gamma e2 operand else false)
        (typings op)
  | If e0 e1 e2 => has_type types gamma e0 Boolean && has_type types gamma e1 t && has_type types gamma e2 t
  | Call f es => type_beq (snd (types f)) t && pairwise (has_type types gamma) es (fst (types f))
  end.

(** Each definition, and the input, keep to the signatures. keller infers these. *)
Definition well_typed (types : signatures) (p : program) input :=
  forallb (fun F => has_type types (combine (parameters F) (fst (types (name F)))) (body F) (snd (types (name F)))) p &&
  match p with F :: _ => pairwise (fun v => type_beq (type_of v)) input (fst (types (name F))) | [] => false end.
