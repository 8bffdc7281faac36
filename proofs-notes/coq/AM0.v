(** AM0 (spec/am0.md) and linearisation (spec/linearisation.md). *)
Require Export C0.

Inductive instruction (A : Type) :=
| READ (n : nat) | WRITE (n : nat) | LOAD (n : nat) | STORE (n : nat) | LIT (z : Z)
| OP (o : operator) | REL (r : relation) | JMP (e : A) | JMC (e : A).
Arguments READ {A}. Arguments WRITE {A}. Arguments LOAD {A}. Arguments STORE {A}.
Arguments LIT {A}. Arguments OP {A}. Arguments REL {A}. Arguments JMP {A}. Arguments JMC {A}.

(** BZ, DK, and in [data] HS, Inp and Out. *)
Record configuration := At { bz : nat; dk : list Z; data : state }.

Inductive transition := Next (c : configuration) | Halt | Fault (f : fault).

Definition fetch (listing : list (instruction nat)) m :=
  match m with 0 => None | S k => nth_error listing k end.

Definition step d listing '(At m k h) : transition :=
  match fetch listing m with
  | None => Halt
  (* am0.read *)
  | Some (READ n) => match inp h with z :: _ => Next (At (S m) k (set (consume h) n z)) | [] => Fault InputExhausted end
  (* am0.write *)
  | Some (WRITE n) => match store h n with Some z => Next (At (S m) k (print h z)) | None => Fault UnsetValue end
  (* am0.load *)
  | Some (LOAD n) => match store h n with Some z => Next (At (S m) (z :: k) h) | None => Fault UnsetValue end
  (* am0.store *)
  | Some (STORE n) => match k with z :: k => Next (At (S m) k (set h n z)) | [] => Fault StackUnderflow end
  (* am0.lit *)
  | Some (LIT z) => Next (At (S m) (z :: k) h)
  (* am0.add, am0.sub, am0.mul, am0.div, am0.mod *)
  | Some (OP o) =>
      match k with
      | d1 :: d2 :: k => match calculate d o d2 d1 with inl z => Next (At (S m) (z :: k) h) | inr f => Fault f end
      | _ => Fault StackUnderflow
      end
  (* am0.eq, am0.ne, am0.lt, am0.gt, am0.le, am0.ge *)
  | Some (REL r) =>
      match k with
      | d1 :: d2 :: k => Next (At (S m) ((if holds r d2 d1 then 1 else 0)%Z :: k) h)
      | _ => Fault StackUnderflow
      end
  (* am0.jmp *)
  | Some (JMP e) => Next (At e k h)
  (* am0.jmc-jump, am0.jmc-next *)
  | Some (JMC e) =>
      match k with
      | 0%Z :: k => Next (At e k h)
      | 1%Z :: k => Next (At (S m) k h)
      | _ :: _ => Fault NotATruthValue
      | [] => Fault StackUnderflow
      end
  end.

(** The result is [Running] if the machine takes [n] steps. *)
Fixpoint run d listing n c : ending configuration :=
  match n with
  | 0 => Running
  | S n => match step d listing c with Next c' => run d listing n c' | Halt => Halted c | Fault f => Stuck f c end
  end.

Definition start input := At 1 [] (State (fun _ => None) input []).

(** * Code with tree addresses *)

Definition address := list nat.
Definition dot (a : address) n : address := a ++ [n].
Definition same_address : forall a b : address, {a = b} + {a <> b} := list_eq_dec Nat.eq_dec.

Inductive item := Label (a : address) | Do (i : instruction address).

Definition labels := flat_map (fun it => match it with Label a => [a] | Do _ => [] end).
Definition targets := flat_map (fun it => match it with Do (JMP a | JMC a) => [a] | _ => [] end).

(** linearise.number *)
Definition instructions := flat_map (fun it => match it with Label _ => [] | Do i => [i] end).

(** linearise.record *)
Fixpoint position (code : list item) (first : nat) (a : address) : nat :=
  match code with
  | [] => 0
  | Label b :: code => if same_address b a then first else position code first a
  | Do _ :: code => position code (S first) a
  end.

(** linearise.replace *)
Definition resolve (where_is : address -> nat) i : instruction nat :=
  match i with
  | JMP a => JMP (where_is a) | JMC a => JMC (where_is a)
  | READ n => READ n | WRITE n => WRITE n | LOAD n => LOAD n | STORE n => STORE n
  | LIT z => LIT z | OP o => OP o | REL r => REL r
  end.

Definition linearise code := map (resolve (position code 1)) (instructions code).
