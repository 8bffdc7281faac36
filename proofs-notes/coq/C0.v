(** C0: syntax, context conditions and meaning (spec/c0.md). *)
From Coq Require Export ZArith List Bool Lia.
Export ListNotations.

(** * Syntax

    Names are numbers. A SimpleExpression or Term is grouped from the left, and parentheses only
    shape the tree. *)

Inductive operator := Plus | Minus | Times | Divide | Modulo.
Inductive relation := Equal | NotEqual | Less | Greater | LessOrEqual | GreaterOrEqual.

Inductive expression :=
| Ident (x : nat)
| Number (z : Z)
| Negated (e : expression)
| Binary (o : operator) (e1 e2 : expression).

Inductive condition := Comparison (e1 : expression) (r : relation) (e2 : expression).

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

(** * Meaning *)

Inductive fault := DivisionByZero | UnsetValue | InputExhausted | StackUnderflow | NotATruthValue.
Inductive ending (A : Type) := Halted (a : A) | Stuck (f : fault) (a : A) | Running.
Arguments Halted {A}. Arguments Stuck {A}. Arguments Running {A}.

Definition after {A} (r : ending A) (next : A -> ending A) :=
  match r with Halted a => next a | _ => r end.

(** Values for names, or on the machine for cells, and the two tapes. *)
Record state := State { store : nat -> option Z; inp : list Z; out : list Z }.

Definition set st x z := State (fun y => if y =? x then Some z else store st y) (inp st) (out st).
Definition print st z := State (store st) (inp st) (out st ++ [z]).
Definition consume st := State (store st) (tl (inp st)) (out st).

Inductive division := Truncate | Floor.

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

Section Meaning.
  Variable d : division.

  (** c0.eval.operand, c0.eval.sign, c0.eval.operation *)
  Fixpoint value st e : Z + fault :=
    match e with
    | Ident x => match store st x with Some z => inl z | None => inr UnsetValue end
    | Number z => inl z
    | Negated e => match value st e with inl z => inl (- z)%Z | inr f => inr f end
    | Binary o e1 e2 =>
        match value st e1 with
        | inr f => inr f
        | inl a => match value st e2 with inr f => inr f | inl b => calculate d o a b end
        end
    end.

  (** c0.eval.comparison *)
  Definition test st '(Comparison e1 r e2) (yes no : unit -> ending state) :=
    match value st e1 with
    | inr f => Stuck f st
    | inl a => match value st e2 with
               | inr f => Stuck f st
               | inl b => if holds r a b then yes tt else no tt
               end
    end.

  (** c0.eval.while, for at most [rounds] rounds *)
  Fixpoint loop b (round : state -> ending state) rounds st :=
    match rounds with
    | 0 => Running
    | S rounds => test st b (fun _ => after (round st) (loop b round rounds)) (fun _ => Halted st)
    end.
End Meaning.

(** The result is [Running] if some loop takes [n] rounds. *)
Fixpoint exec d n s st : ending state :=
  match s with
  (* c0.eval.assignment *)
  | Assignment x e => match value d st e with inl z => Halted (set st x z) | inr f => Stuck f st end
  (* c0.eval.if *)
  | If b s => test d st b (fun _ => exec d n s st) (fun _ => Halted st)
  | IfElse b s1 s2 => test d st b (fun _ => exec d n s1 st) (fun _ => exec d n s2 st)
  | While b s => loop d b (exec d n s) n st
  (* c0.eval.scanf *)
  | Scanf x => match inp st with z :: _ => Halted (set (consume st) x z) | [] => Stuck InputExhausted st end
  (* c0.eval.printf *)
  | Printf x => match store st x with Some z => Halted (print st z) | None => Stuck UnsetValue st end
  (* c0.eval.compound *)
  | Compound ss => exec_all d n ss st
  end
with exec_all d n ss st :=
  match ss with Done => Halted st | Then s ss => after (exec d n s st) (exec_all d n ss) end.

(** What is compared: the variables in the order of their declaration, and the tapes. *)
Record observation := Observation { final : list (option Z); unread : list Z; output : list Z }.

Definition observed {A} (see : A -> observation) (r : ending A) :=
  match r with Halted a => Halted (see a) | Stuck f a => Stuck f (see a) | Running => Running end.

Definition evaluate d n p input :=
  observed (fun st => Observation (map (store st) (variables p)) (inp st) (out st))
    (exec_all d n (body p) (State (constant (constants p)) input [])).
