(** The syntax of C1 (spec/c1.md). Names are numbers. A SimpleExpression or Term is grouped from the left. *)
From Keller.c1 Require Export Maps.

Definition main := 0.

(** [x] or [*p] *)
Inductive place := Plain (x : nat) | Pointee (p : nat).

Inductive expression :=
| Ident (w : place)
| Number (z : Z)
| Parenthesised (e : expression)
| Negated (e : expression)
| Binary (o : operator) (e1 e2 : expression).

Inductive condition := Comparison (e1 : expression) (r : relation) (e2 : expression).

(** A number's expression, a pointer alone, or [&x] *)
Inductive argument := Expression (e : expression) | AddressOf (x : nat).

(** [Scanf] has the place that it reads into: [Plain x] for [&x], and [Pointee p] for [p]. *)
Inductive statement :=
| Assignment (w : place) (a : argument)
| If (b : condition) (s : statement)
| IfElse (b : condition) (s1 s2 : statement)
| While (b : condition) (s : statement)
| Scanf (w : place)
| Printf (w : place)
| Call (f : nat) (arguments : list argument)
| Compound (ss : sequence)
with sequence := Done | Then (s : statement) (ss : sequence).

Scheme statement_mut := Induction for statement Sort Prop
with sequence_mut := Induction for sequence Sort Prop.
Combined Scheme statement_sequence_ind from statement_mut, sequence_mut.

(** [int x] or [int *p] *)
Inductive parameter := Value (x : nat) | Reference (p : nat).

Record declarations := Declarations { constants : list (nat * Z); variables : list nat }.
Record function := Void { name : nat; parameters : list parameter; locals : declarations; body : sequence }.
Record program := Program { globals : declarations; functions : list function }.

Definition name_in w := match w with Plain x | Pointee x => x end.
Definition name_of q := match q with Value x | Reference x => x end.
Definition function_named p f := find (fun F => name F =? f) (functions p).

(** The place that an address points to: [x] for [&x], and [*p] for [p]. *)
Definition addressed a :=
  match a with
  | AddressOf x => Some (Plain x)
  | Expression (Ident (Plain p)) => Some (Pointee p)
  | _ => None
  end.
