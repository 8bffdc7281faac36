(** The meaning of C0 as an evaluator with fuel. Rules.v has it as inference rules. *)
From Keller.c0 Require Export Syntax State.

(** c0.eval.while, for at most [rounds] rounds *)
Fixpoint loop d b (round : state -> ending state) rounds st :=
  match rounds with
  | 0 => Running st
  | S rounds =>
      match truth d (store st) b with
      | inl true => after (round st) (loop d b round rounds)
      | inl false => Halted st
      | inr f => Stuck f st
      end
  end.

(** The result is [Running] if some loop takes [n] rounds. *)
Fixpoint exec d n s st : ending state :=
  match s with
  (* c0.eval.assignment *)
  | Assignment x e => match value d (store st) e with inl z => Halted (set st x z) | inr f => Stuck f st end
  (* c0.eval.if *)
  | If b s =>
      match truth d (store st) b with inl true => exec d n s st | inl false => Halted st | inr f => Stuck f st end
  | IfElse b s1 s2 =>
      match truth d (store st) b with
      | inl true => exec d n s1 st | inl false => exec d n s2 st | inr f => Stuck f st
      end
  (* c0.eval.while *)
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

(** At first only the constants have a value. *)
Definition initial p input := State (constant (constants p)) input [].

(** What is compared: the variables in the order of their declaration, and the tapes. *)
Record observation := Observation { final : list (option Z); unread : list Z; output : list Z }.

Definition show p st := Observation (map (store st) (variables p)) (inp st) (out st).

Definition evaluate d p input n := observed (show p) (exec_all d n (body p) (initial p input)).
