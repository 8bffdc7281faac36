(** The machine M/0 (spec/m0.md). *)
From Keller.shared Require Export Code Runs.
From Keller.pl0 Require Export Cells.

Inductive edition := Kuechlin | Wirth.

Inductive operation :=
| RET | NEG | ADD | SUB | MUL | DIV | ODD | NOP | EQ | NEQ | LT | GTE | GT | LTE | READ | WRITE.

Inductive instruction (A : Type) :=
| LIT (a : Z) | OPR (o : operation) | LOD (l a : nat) | STO (l a : nat)
| CAL (l : nat) (a : A) | INT (a : Z) | JMP (a : A) | JPC (a : A).
Arguments LIT {A}. Arguments OPR {A}. Arguments LOD {A}. Arguments STO {A}.
Arguments CAL {A}. Arguments INT {A}. Arguments JMP {A}. Arguments JPC {A}.

Definition mentions (i : instruction address) := match i with CAL _ a | JMP a | JPC a => [a] | _ => [] end.

Definition resolve (where_is : address -> nat) i : instruction nat :=
  match i with
  | CAL l a => CAL l (where_is a) | JMP a => JMP (where_is a) | JPC a => JPC (where_is a)
  | LIT a => LIT a | OPR o => OPR o | LOD l a => LOD l a | STO l a => STO l a | INT a => INT a
  end.

(** [height] is T + 1. The cells of [stack] above T keep what they last held. *)
Record configuration := At {
  PC : nat; B : nat; height : nat; stack : list Z; Inp : list Z; Out : list Z; returned_to_zero : bool }.

(** The base of the main program's frame. *)
Definition bottom how := match how with Kuechlin => 0 | Wirth => 1 end.

Definition start how input :=
  At 0 (bottom how) (bottom how) (match how with Kuechlin => [] | Wirth => zeros 4 end) input [] false.

(** The SL, DL or RA in a cell. *)
Definition link s cell :=
  match nth_error s cell with Some z => if (0 <=? z)%Z then Some (Z.to_nat z) else None | None => None end.

(** base(l), from the frame at [b]. Each static link must lead to an older frame. *)
Fixpoint base how s b l :=
  match l with
  | 0 => Some b
  | S l =>
      match link s b with
      | Some outer => if (bottom how <=? outer) && (outer <? b) then base how s outer l else None
      | None => None
      end
  end.

(** At least [last] cells, of which those from [first] to just before [last] are 0. *)
Definition clear s first last :=
  firstn (min first last) (s ++ zeros (last - length s)) ++ zeros (last - first) ++ skipn last s.

Definition bit (v : bool) := if v then 1%Z else 0%Z.

Definition step how listing '(At pc b h s inp out returned) : transition configuration :=
  let next h s := Next (At (S pc) b h s inp out false) in
  (* These two hand on T, or T - 1, and what is there. *)
  let top rule := match h with S t => rule t (get s t) | 0 => Fault StackUnderflow end in
  let two rule := match h with S (S t) => rule t (get s t) (get s (S t)) | _ => Fault StackUnderflow end in
  let arithmetic o :=
    two (fun t x y => match calculate Truncate o x y with inl z => next (S t) (put s t z) | inr f => Fault f end) in
  let comparison r := two (fun t x y => next (S t) (put s t (bit (holds r x y)))) in
  let frame l rule := match base how s b l with Some found => rule found | None => Fault BadLevel end in
  let cell l a rule := frame l (fun found => if found + a <? h then rule (found + a) else Fault BadAddress) in
  if returned then Halt else
  match fetch 0 listing pc with
  | None => Fault BadJump
  (* m0.lit, m0.neg, m0.odd, m0.nop *)
  | Some (LIT a) => next (S h) (put s h a)
  | Some (OPR NEG) => top (fun t x => next h (put s t (- x)%Z))
  | Some (OPR ODD) => top (fun t x => next h (put s t (bit (Z.odd x))))
  | Some (OPR NOP) => next h s
  (* m0.arithmetic *)
  | Some (OPR ADD) => arithmetic Plus
  | Some (OPR SUB) => arithmetic Minus
  | Some (OPR MUL) => arithmetic Times
  | Some (OPR DIV) => arithmetic Divide
  (* m0.comparison *)
  | Some (OPR EQ) => comparison Equal
  | Some (OPR NEQ) => comparison NotEqual
  | Some (OPR LT) => comparison Less
  | Some (OPR GTE) => comparison GreaterOrEqual
  | Some (OPR GT) => comparison Greater
  | Some (OPR LTE) => comparison LessOrEqual
  (* m0.read *)
  | Some (OPR READ) =>
      match inp with z :: inp => Next (At (S pc) b (S h) (put s h z) inp out false) | [] => Fault InputExhausted end
  (* m0.write *)
  | Some (OPR WRITE) => top (fun t x => Next (At (S pc) b t s inp (out ++ [x]) false))
  (* m0.lod *)
  | Some (LOD l a) => cell l a (fun i => next (S h) (put s h (get s i)))
  (* m0.sto *)
  | Some (STO l a) => top (fun t x => cell l a (fun i => next t (put s i x)))
  (* m0.cal *)
  | Some (CAL l a) =>
      frame l (fun sl =>
        let s := put (put (put s h (Z.of_nat sl)) (h + 1) (Z.of_nat b)) (h + 2) (Z.of_nat (S pc)) in
        Next (At a h h s inp out false))
  (* m0.int *)
  | Some (INT a) =>
      let h' := (Z.of_nat h + a)%Z in
      if (h' <? 0)%Z then Fault StackUnderflow else next (Z.to_nat h') (clear s (max h (b + 3)) (Z.to_nat h'))
  (* m0.ret *)
  | Some (OPR RET) =>
      match link s (b + 1), link s (b + 2) with
      | Some dl, Some ra => Next (At ra dl b s inp out (ra =? 0))
      | _, _ => Fault BrokenFrame
      end
  (* m0.jmp. The machine halts at a jump to itself. *)
  | Some (JMP a) => if a =? pc then Halt else Next (At a b h s inp out false)
  (* m0.jpc-jump, m0.jpc-next *)
  | Some (JPC a) => top (fun t x => Next (At (if (x =? 0)%Z then a else S pc) b t s inp out false))
  end.
