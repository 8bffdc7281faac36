(** AM0 (spec/am0.md), the machine of C0 and H0. *)
From Keller.shared Require Export Code Runs.
From Keller.c0 Require Export State.

Inductive instruction (A : Type) :=
| READ (n : nat) | WRITE (n : nat) | LOAD (n : nat) | STORE (n : nat) | LIT (z : Z)
| OP (o : operator) | REL (r : relation) | JMP (e : A) | JMC (e : A).
Arguments READ {A}. Arguments WRITE {A}. Arguments LOAD {A}. Arguments STORE {A}.
Arguments LIT {A}. Arguments OP {A}. Arguments REL {A}. Arguments JMP {A}. Arguments JMC {A}.

(** BZ, DK, and in [data] HS, Inp and Out. *)
Record configuration := At { bz : nat; dk : list Z; data : state }.

Definition step d (listing : list (instruction nat)) '(At m k h) : transition configuration :=
  match fetch 1 listing m with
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

Definition start input := At 1 [] (State (fun _ => None) input []).

(** What linearisation needs to know of the instructions. *)
Definition mentions (i : instruction address) := match i with JMP a | JMC a => [a] | _ => [] end.

Definition resolve (where_is : address -> nat) i : instruction nat :=
  match i with
  | JMP a => JMP (where_is a) | JMC a => JMC (where_is a)
  | READ n => READ n | WRITE n => WRITE n | LOAD n => LOAD n | STORE n => STORE n
  | LIT z => LIT z | OP o => OP o | REL r => REL r
  end.

Notation code := (list (item (instruction address))).
