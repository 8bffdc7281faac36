(** PL/0: syntax and scope rules (spec/pl0.md).

    Names are numbers. Sums and products are grouped from the left. A list after READ or WRITE is
    written as if it stood between BEGIN and END. *)
From Keller.shared Require Export Basics.

Notation name := nat (only parsing).

Inductive arithmetic := Sum | Difference | Product | Quotient.

Inductive expression :=
| Ident (x : name)
| Number (z : Z)
| Parenthesised (e : expression)
| Negated (e : expression)
| Binary (o : arithmetic) (e1 e2 : expression).

Inductive condition :=
| Odd (e : expression)
| Comparison (e1 : expression) (r : relation) (e2 : expression).

Inductive statement :=
| Empty
| Assignment (x : name) (e : expression)
| Call (p : name)
| Read (x : name)
| Write (e : expression)
| Compound (ss : sequence)
| If (c : condition) (s : statement)
| IfElse (c : condition) (s1 s2 : statement)
| While (c : condition) (s : statement)
with sequence := Done | Then (s : statement) (ss : sequence).

(** A program is a block. *)
Inductive block := Block (ks : list (name * Z)) (xs : list name) (ps : procedures) (s : statement)
with procedures := NoMore | Procedure (p : name) (b : block) (ps : procedures).

Definition variables '(Block _ xs _ _) := xs.
Definition body '(Block _ _ _ s) := s.

Scheme statement_mut := Induction for statement Sort Prop
with sequence_mut := Induction for sequence Sort Prop.
Combined Scheme statement_sequence_ind from statement_mut, sequence_mut.

Scheme block_mut := Induction for block Sort Prop
with procedures_mut := Induction for procedures Sort Prop.
Combined Scheme block_procedures_ind from block_mut, procedures_mut.

(** * The scope rules *)

(** [f], in which [x] now means [v]. *)
Definition bind {X} (f : name -> X) x v := fun y => if y =? x then v else f y.

Inductive kind := IsConstant | IsVariable | IsProcedure | IsUndeclared.

Section Uses.
  Variable scope : name -> kind.

  Definition is_variable x := match scope x with IsVariable => true | _ => false end.
  Definition is_procedure p := match scope p with IsProcedure => true | _ => false end.

  Fixpoint has_value e :=
    match e with
    | Ident x => match scope x with IsConstant | IsVariable => true | _ => false end
    | Number _ => true
    | Parenthesised e | Negated e => has_value e
    | Binary _ e1 e2 => has_value e1 && has_value e2
    end.

  Definition has_truth c :=
    match c with Odd e => has_value e | Comparison e1 _ e2 => has_value e1 && has_value e2 end.
End Uses.

Fixpoint checked scope s :=
  match s with
  | Empty => true
  | Assignment x e => is_variable scope x && has_value scope e
  | Call p => is_procedure scope p
  | Read x => is_variable scope x
  | Write e => has_value scope e
  | Compound ss => all_checked scope ss
  | If c s | While c s => has_truth scope c && checked scope s
  | IfElse c s1 s2 => has_truth scope c && checked scope s1 && checked scope s2
  end
with all_checked scope ss :=
  match ss with Done => true | Then s ss => checked scope s && all_checked scope ss end.

Fixpoint names ps := match ps with NoMore => [] | Procedure p _ ps => p :: names ps end.

Fixpoint distinct (xs : list name) :=
  match xs with [] => true | x :: xs => negb (existsb (Nat.eqb x) xs) && distinct xs end.

Fixpoint declared_as (k : kind) xs scope :=
  match xs with [] => scope | x :: xs => declared_as k xs (bind scope x k) end.

(** A block declares no name twice. A procedure sees what is declared before it, and itself. *)
Fixpoint block_checked scope b :=
  let 'Block ks xs ps s := b in
  let scope := declared_as IsVariable xs (declared_as IsConstant (map fst ks) scope) in
  distinct (map fst ks ++ xs ++ names ps) &&
  procedures_checked scope ps && checked (declared_as IsProcedure (names ps) scope) s
with procedures_checked scope ps :=
  match ps with
  | NoMore => true
  | Procedure p b ps =>
      let scope := bind scope p IsProcedure in block_checked scope b && procedures_checked scope ps
  end.

Definition well_formed program := block_checked (fun _ => IsUndeclared) program.
