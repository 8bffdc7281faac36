(** AM1 (spec/am1.md). Like every limit, the bound 2³² on a return address and on REF is left out. *)
From Keller.shared Require Export Code Runs.
From Keller.c1 Require Export Maps.

Inductive base := Global | Lokal.

Inductive instruction (A : Type) :=
| LOAD (b : base) (o : Z) | STORE (b : base) (o : Z) | READ (b : base) (o : Z) | WRITE (b : base) (o : Z)
| LOADI (o : Z) | STOREI (o : Z) | READI (o : Z) | WRITEI (o : Z) | LOADA (b : base) (o : Z)
| PUSH | INIT (n : nat) | CALL (e : A) | RET (n : nat)
| LIT (z : Z) | OP (o : operator) | REL (r : relation) | JMP (e : A) | JMC (e : A).
Arguments LOAD {A}. Arguments STORE {A}. Arguments READ {A}. Arguments WRITE {A}.
Arguments LOADI {A}. Arguments STOREI {A}. Arguments READI {A}. Arguments WRITEI {A}. Arguments LOADA {A}.
Arguments PUSH {A}. Arguments INIT {A}. Arguments CALL {A}. Arguments RET {A}.
Arguments LIT {A}. Arguments OP {A}. Arguments REL {A}. Arguments JMP {A}. Arguments JMC {A}.

(** (BZ, DK, LK, REF, Inp, Out) *)
Record configuration := At { bz : nat; dk : list Z; lk : list Z; ref : nat; to_read : list Z; written : list Z }.

Definition adr r b o := match b with Lokal => Z.of_nat r + o | Global => o end%Z.

(** The index in the list [h], from 0, of the cell [a], from 1. *)
Definition cell (h : list Z) a := if ((0 <? a) && (a <=? Z.of_nat (length h)))%Z then Some (Z.to_nat (a - 1)) else None.

(** The cell h.(r+o) *)
Definition pointee h r o := match cell h (adr r Lokal o) with Some k => cell h (nth k h 0%Z) | None => None end.

Definition step d listing '(At m s h r i w) : transition configuration :=
  let within c next := match c with Some k => next k | None => Fault BadAddress end in
  let load k := Next (At (S m) (nth k h 0%Z :: s) h r i w) in
  let store k := match s with z :: s => Next (At (S m) s (put h k z) r i w) | [] => Fault StackUnderflow end in
  let read k := match i with z :: i => Next (At (S m) s (put h k z) r i w) | [] => Fault InputExhausted end in
  let write k := Next (At (S m) s h r i (w ++ [nth k h 0%Z])) in
  match fetch 1 listing m with
  | None => Halt
  (* am1.load, am1.store, am1.read, am1.write *)
  | Some (LOAD b o) => within (cell h (adr r b o)) load
  | Some (STORE b o) => within (cell h (adr r b o)) store
  | Some (READ b o) => within (cell h (adr r b o)) read
  | Some (WRITE b o) => within (cell h (adr r b o)) write
  (* am1.loadi, am1.storei, am1.readi, am1.writei *)
  | Some (LOADI o) => within (pointee h r o) load
  | Some (STOREI o) => within (pointee h r o) store
  | Some (READI o) => within (pointee h r o) read
  | Some (WRITEI o) => within (pointee h r o) write
  (* am1.loada *)
  | Some (LOADA b o) => Next (At (S m) (adr r b o :: s) h r i w)
  (* am1.push *)
  | Some PUSH => match s with z :: s => Next (At (S m) s (h ++ [z]) r i w) | [] => Fault StackUnderflow end
  (* am1.init *)
  | Some (INIT n) => Next (At (S m) s (h ++ repeat 0%Z n) r i w)
  (* am1.call *)
  | Some (CALL e) => Next (At e s (h ++ [Z.of_nat (S m); Z.of_nat r]) (length h + 2) i w)
  (* am1.ret *)
  | Some (RET n) =>
      let back := nth (r - 2) h 0%Z in
      let callers := nth (r - 1) h 0%Z in
      if (n + 2 <=? r) && (r <=? length h) && (0 <=? back)%Z && (0 <=? callers)%Z
      then Next (At (Z.to_nat back) s (firstn (r - 2 - n) h) (Z.to_nat callers) i w)
      else Fault BrokenFrame
  (* am1.lit *)
  | Some (LIT z) => Next (At (S m) (z :: s) h r i w)
  (* am1.add, am1.sub, am1.mul, am1.div, am1.mod *)
  | Some (OP o) =>
      match s with
      | d1 :: d2 :: s => match calculate d o d2 d1 with inl z => Next (At (S m) (z :: s) h r i w) | inr f => Fault f end
      | _ => Fault StackUnderflow
      end
  (* am1.eq, am1.ne, am1.lt, am1.gt, am1.le, am1.ge *)
  | Some (REL rel) =>
      match s with
      | d1 :: d2 :: s => Next (At (S m) ((if holds rel d2 d1 then 1 else 0)%Z :: s) h r i w)
      | _ => Fault StackUnderflow
      end
  (* am1.jmp *)
  | Some (JMP e) => Next (At e s h r i w)
  (* am1.jmc-jump, am1.jmc-next *)
  | Some (JMC e) =>
      match s with
      | 0%Z :: s => Next (At e s h r i w)
      | 1%Z :: s => Next (At (S m) s h r i w)
      | _ :: _ => Fault NotATruthValue
      | [] => Fault StackUnderflow
      end
  end.

Definition start input := At 1 [] [] 0 input [].

(** * For linearisation *)

Definition mentions (i : instruction address) := match i with JMP a | JMC a | CALL a => [a] | _ => [] end.

Definition resolve (where_is : address -> nat) i : instruction nat :=
  match i with
  | JMP a => JMP (where_is a) | JMC a => JMC (where_is a) | CALL a => CALL (where_is a)
  | LOAD b o => LOAD b o | STORE b o => STORE b o | READ b o => READ b o | WRITE b o => WRITE b o
  | LOADI o => LOADI o | STOREI o => STOREI o | READI o => READI o | WRITEI o => WRITEI o
  | LOADA b o => LOADA b o | PUSH => PUSH | INIT n => INIT n | RET n => RET n
  | LIT z => LIT z | OP o => OP o | REL r => REL r
  end.
