(** The meaning of PL/0 (spec/pl0.md), as an evaluator. Rules.v has the same as inference rules. *)
From Keller.pl0 Require Export Environments.

(** [UnsetValue] and [WrongType] stand where the spec has no rule. No well-formed program comes there. *)
Fixpoint value rho st e : Z + fault :=
  match e with
  | Ident x =>
      match look_up rho x with
      (* pl0.eval.operand (variable) *)
      | Location l => match nth_error (store st) l with Some z => inl z | None => inr UnsetValue end
      (* pl0.eval.operand (constant) *)
      | Constant z => inl z
      | _ => inr WrongType
      end
  (* pl0.eval.operand (number) *)
  | Number z => inl z
  (* pl0.eval.operand (parentheses) *)
  | Parenthesised e => value rho st e
  (* pl0.eval.operation (sign) *)
  | Negated e => match value rho st e with inl z => inl (- z)%Z | inr f => inr f end
  (* pl0.eval.operation, and (stuck) *)
  | Binary o e1 e2 =>
      match value rho st e1 with
      | inl z1 => match value rho st e2 with inl z2 => operate o z1 z2 | inr f => inr f end
      | inr f => inr f
      end
  end.

Definition truth rho st c : bool + fault :=
  match c with
  (* pl0.eval.condition (odd) *)
  | Odd e => match value rho st e with inl z => inl (Z.odd z) | inr f => inr f end
  (* pl0.eval.condition (comparison) *)
  | Comparison e1 r e2 =>
      match value rho st e1 with
      | inl z1 => match value rho st e2 with inl z2 => inl (holds r z1 z2) | inr f => inr f end
      | inr f => inr f
      end
  end.

(** Goes on with a value, or is stuck in [st]. *)
Definition given {X} (v : X + fault) (st : state) next :=
  match v with inl x => next x | inr f => Stuck f st end.

Definition assign rho x z st :=
  match look_up rho x with
  | Location l => Halted (State (put (store st) l z) (inp st) (out st))
  | _ => Stuck WrongType st
  end.

Section Statements.
  (** The evaluator with less fuel, for a procedure's body and for the next round of a loop. *)
  Variable again : environment -> statement -> state -> ending state.

  Definition activate b rho st := let '(rho1, st1) := declare b rho st in again rho1 (body b) st1.

  Fixpoint perform rho s st : ending state :=
    match s with
    (* pl0.eval.assignment *)
    | Assignment x e => given (value rho st e) st (fun z => assign rho x z st)
    (* pl0.eval.sequence, and (empty) *)
    | Compound ss => perform_all rho ss st
    | Empty => Halted st
    (* pl0.eval.read, and (stuck) *)
    | Read x =>
        match inp st with
        | z :: rest => assign rho x z (State (store st) rest (out st))
        | [] => Stuck InputExhausted st
        end
    (* pl0.eval.write *)
    | Write e => given (value rho st e) st (fun z => Halted (State (store st) (inp st) (out st ++ [z])))
    (* pl0.eval.if *)
    | IfElse c s1 s2 => given (truth rho st c) st (fun v => if v then perform rho s1 st else perform rho s2 st)
    | If c s1 => given (truth rho st c) st (fun v => if v then perform rho s1 st else Halted st)
    (* pl0.eval.while *)
    | While c s1 =>
        given (truth rho st c) st (fun v => if v then after (perform rho s1 st) (again rho (While c s1)) else Halted st)
    (* pl0.eval.call *)
    | Call p =>
        match look_up rho p with
        | Closure b rho' => after (activate b rho' st) (fun st2 => Halted (restrict st st2))
        | _ => Stuck WrongType st
        end
    end
  with perform_all rho ss st :=
    match ss with Done => Halted st | Then s ss => after (perform rho s st) (perform_all rho ss) end.
End Statements.

(** The result is [Running] where calls and rounds of loops are nested [n] deep. *)
Fixpoint exec n rho s st := match n with 0 => Running st | S n => perform (exec n) rho s st end.

(** What is compared: the main program's variables in the order of their declaration, and the tapes. *)
Record observation := Observation { final : list Z; unread : list Z; output : list Z }.

Definition show program st :=
  Observation (map (get (store st)) (seq 0 (length (variables program)))) (inp st) (out st).

Definition evaluate program input n :=
  observed (show program) (activate (exec n) program Nothing (State [] input [])).
