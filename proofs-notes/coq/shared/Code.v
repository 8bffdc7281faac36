(** Code with tree addresses, and linearisation (spec/linearisation.md), for any instruction set.

    A machine gives its instructions [I] with addresses and [J] with positions (mostly
    [instruction address] and [instruction nat]), and two functions:
    [resolve : (address -> nat) -> I -> J] and [mentions : I -> list address].

    A translation gives a [list (item I)]. The machine runs [linearise resolve first code], and reads
    it with [fetch first]. Proofs about this are in Labels.v and Placed.v. *)
From Keller.shared Require Export Basics.

(** The address 1.4.2 is [[1; 4; 2]]. *)
Definition address := list nat.
Definition dot (a : address) n : address := a ++ [n].
Arguments dot : simpl never.
Definition same_address : forall a b : address, {a = b} + {a <> b} := list_eq_dec Nat.eq_dec.

(** The target of [JMP 0]. It is no label, and so has the position 0. *)
Definition zero : address := [].

Inductive item (I : Type) := Label (a : address) | Do (i : I).
Arguments Label {I}. Arguments Do {I}.

(** The dots in an equation: [each part [x; y; …] i] is [part x i ++ part y (i + 1) ++ …].
    A [Fixpoint] may call itself in [part]. *)
Definition each {X Y} (part : X -> nat -> list Y) :=
  fix each xs i := match xs with [] => [] | x :: xs => part x i ++ each xs (S i) end.

Section Code.
  Context {I J : Type}.

  Definition labels : list (item I) -> list address :=
    flat_map (fun it => match it with Label a => [a] | Do _ => [] end).

  Definition targets (mentions : I -> list address) : list (item I) -> list address :=
    flat_map (fun it => match it with Label _ => [] | Do i => mentions i end).

  (** linearise.number *)
  Definition instructions : list (item I) -> list I :=
    flat_map (fun it => match it with Label _ => [] | Do i => [i] end).

  (** linearise.record *)
  Fixpoint position (code : list (item I)) (first : nat) (a : address) : nat :=
    match code with
    | [] => 0
    | Label b :: code => if same_address b a then first else position code first a
    | Do _ :: code => position code (S first) a
    end.

  (** linearise.replace *)
  Definition linearise (resolve : (address -> nat) -> I -> J) first code : list J :=
    map (resolve (position code first)) (instructions code).

  (** The instruction at position [m] of a listing that is numbered from [first]. *)
  Definition fetch first (listing : list J) m := if m <? first then None else nth_error listing (m - first).
End Code.
Arguments fetch : simpl never.
