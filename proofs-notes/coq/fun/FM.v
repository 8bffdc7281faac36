(** FM (spec/fm.md). As in the Rust, FK is a row of cells, and frames are found by counting. *)
From Keller.shared Require Export Code Runs.
From Keller.fun Require Export Values.

Inductive instruction (A : Type) :=
| EXEC (c : value) | EXEC1 (op : unary) | EXEC2 (op : binary) | JMP (e : A) | JMC (e : A) | RET
| LOAD (k : nat) | CREATE (n : nat) (ra : A)                (* by value *)
| CALL (k : nat) (ra : A) | CREATE' (a : list A) (ra : A).  (* by name *)
Arguments EXEC {A}. Arguments EXEC1 {A}. Arguments EXEC2 {A}. Arguments JMP {A}. Arguments JMC {A}.
Arguments RET {A}. Arguments LOAD {A}. Arguments CREATE {A}. Arguments CALL {A}. Arguments CREATE' {A}.

Definition resolve (where_is : address -> nat) i : instruction nat :=
  match i with
  | JMP e => JMP (where_is e) | JMC e => JMC (where_is e)
  | CREATE n ra => CREATE n (where_is ra)
  | CALL k ra => CALL k (where_is ra)
  | CREATE' a ra => CREATE' (map where_is a) (where_is ra)
  | EXEC c => EXEC c | EXEC1 op => EXEC1 op | EXEC2 op => EXEC2 op | RET => RET | LOAD k => LOAD k
  end.

Definition mentions (i : instruction address) :=
  match i with JMP a | JMC a | CREATE _ a | CALL _ a => [a] | CREATE' a ra => ra :: a | _ => [] end.

(** * Reading frames. A place in FK is the list of the cells from there to the right. *)

Inductive cell := Cell (v : value) | TagI | TagF | TagX.
Definition numeral n := Cell (Int (Z.of_nat n)).

Definition on {A B} (x : option A) (next : A -> option B) := match x with Some a => next a | None => None end.

Definition value_at n f := match nth_error f n with Some (Cell v) => Some v | _ => None end.

Definition number_at n f :=
  match value_at n f with Some (Int z) => if (z <? 0)%Z then None else Some (Z.to_nat z) | _ => None end.

Fixpoint to_the_right n (f : list cell) :=
  match n, f with 0, _ => Some f | S n, _ :: f => to_the_right n f | S _, [] => None end.

(** For ra : n+1 : v1 … vn : rest, the place of vk, and that of the rest. *)
Definition argument k f :=
  on (number_at 1 f) (fun size => if (0 <? k) && (k <? size) then to_the_right (1 + k) f else None).
Definition rest_below f :=
  on (number_at 1 f) (fun size => if 0 <? size then to_the_right (1 + size) f else None).

(** By name: the frame itself, or the one that an X frame points to. *)
Definition environment_of f :=
  match f with [] => None | TagX :: _ => on (number_at 2 f) (fun d => to_the_right (2 + d) f) | _ => Some f end.

(** * Steps *)

(** BZ, DK and FK. Both stacks have their top first. *)
Record configuration := At { bz : nat; dk : list value; fk : list cell }.

Definition with_frame {A} (x : option A) (next : A -> transition configuration) :=
  match x with Some a => next a | None => Fault BrokenFrame end.

Definition perform s d (i : instruction nat) m k f : transition configuration :=
  let push r k := match r with gives v => Next (At (S m) (v :: k) f) | stuck why => Fault why end in
  let leave ra rest := with_frame ra (fun ra => with_frame rest (fun rest => Next (At ra k rest))) in
  match i, s with
  (* fm.exec-constant *)
  | EXEC c, _ => push (gives c) k
  (* fm.exec-unary *)
  | EXEC1 op, _ => match k with d1 :: k => push (apply_unary op d1) k | _ => Fault StackUnderflow end
  (* fm.exec-binary *)
  | EXEC2 op, _ => match k with d1 :: d2 :: k => push (apply_binary d op d2 d1) k | _ => Fault StackUnderflow end
  (* fm.jmp *)
  | JMP e, _ => Next (At e k f)
  (* fm.jmc-jump, fm.jmc-next *)
  | JMC e, _ =>
      match k with
      | Truth false :: k => Next (At e k f)
      | Truth true :: k => Next (At (S m) k f)
      | Int _ :: _ => Fault NotATruthValue
      | [] => Fault StackUnderflow
      end

  (* fm.load *)
  | LOAD j, ByValue => with_frame (on (argument j f) (value_at 0)) (fun v => push (gives v) k)
  (* fm.create-by-value *)
  | CREATE n ra, ByValue =>
      if length k <? n then Fault StackUnderflow
      else Next (At (S m) (skipn n k) (numeral ra :: numeral (S n) :: map Cell (rev (firstn n k)) ++ f))
  (* fm.ret-by-value *)
  | RET, ByValue => leave (number_at 0 f) (rest_below f)

  (* fm.create-by-name *)
  | CREATE' a ra, ByName => Next (At (S m) k (TagF :: numeral ra :: numeral (S (length a)) :: map numeral a ++ f))
  | CALL j ra, ByName =>
      match environment_of f with
      (* fm.call-input *)
      | Some (TagI :: frame) => with_frame (on (argument j frame) (value_at 0)) (fun v => Next (At ra (v :: k) f))
      (* fm.call-argument *)
      | Some (TagF :: frame) =>
          with_frame (on (argument j frame) (number_at 0)) (fun aj =>
          with_frame (on (rest_below frame) environment_of) (fun caller =>
            Next (At aj k (TagX :: numeral ra :: numeral (length f + 1 - length caller) :: f))))
      | _ => Fault BrokenFrame
      end
  (* fm.ret-by-name *)
  | RET, ByName =>
      match f with
      | (TagI | TagF) :: frame => leave (number_at 1 f) (rest_below frame)
      | TagX :: _ => leave (number_at 1 f) (to_the_right 3 f)
      | _ => Fault BrokenFrame
      end

  (* The other strategy's instructions find no frame of their kind. *)
  | (LOAD _ | CREATE _ _), ByName | (CALL _ _ | CREATE' _ _), ByValue => Fault BrokenFrame
  end.

Definition step s d listing c : transition configuration :=
  match fetch 1 listing (bz c), c with
  | Some i, At m k f => perform s d i m k f
  | None, At 0 (_ :: _) _ => Halt
  | None, At 0 [] _ => Fault StackUnderflow
  | None, _ => Fault BadJump
  end.

Definition start s input :=
  let frame := numeral 0 :: numeral (S (length input)) :: map Cell input in
  At 1 [] match s with ByValue => frame | ByName => TagI :: frame end.

(** At BZ = 0, the top of DK is printed. *)
Definition printed c := match bz c with 0 => hd_error (dk c) | _ => None end.
