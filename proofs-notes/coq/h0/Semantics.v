(** The meaning of H0 as an evaluator with fuel. Rules.v has it as inference rules.

    h0.eval.operand, h0.eval.sign, h0.eval.operation and h0.eval.comparison are the cases of [value] and
    [truth] in c0/Expressions.v. *)
From Keller.h0 Require Export Syntax.

(** ρ is the list of the values of x1 … xn. *)
Definition variable (rho : list Z) i := match i with 0 => None | S k => nth_error rho k end.

Record observation := Observation { unread : list Z; output : list Z }.

Section Meaning.
  Variables (d : division) (ds : list function).

  (** The arguments of a call, the leftmost first. *)
  Fixpoint values rho es : list Z + fault :=
    match es with
    | [] => inl []
    | e :: es =>
        match value d (variable rho) e with
        | inr f => inr f
        | inl z => match values rho es with inr f => inr f | inl zs => inl (z :: zs) end
        end
    end.

  (** The result is [Running] after [n] calls and [if]s. The input [rest] stays unread. *)
  Fixpoint exec n rho r rest : ending observation :=
    let nothing := Observation rest [] in
    match n, r with
    | 0, _ => Running nothing
    (* h0.eval.result *)
    | S n, Result e =>
        match value d (variable rho) e with inl z => Halted (Observation rest [z]) | inr f => Stuck f nothing end
    (* h0.eval.call; no well-formed program calls a function that it lacks *)
    | S n, Call f es =>
        match values rho es, lookup ds f with
        | inr f, _ => Stuck f nothing
        | inl zs, Some callee => exec n zs (rhs_of callee) rest
        | inl _, None => Running nothing
        end
    (* h0.eval.if *)
    | S n, Branch b r1 r2 =>
        match truth d (variable rho) b with
        | inl true => exec n rho r1 rest | inl false => exec n rho r2 rest | inr f => Stuck f nothing
        end
    end.

  (** h0.eval.read, [k] times, and then [r] *)
  Fixpoint main n k rho r input : ending observation :=
    match k, input with
    | 0, _ => exec n rho r input
    | S k, z :: input => main n k (rho ++ [z]) r input
    | S _, [] => Stuck InputExhausted (Observation [] [])
    end.
End Meaning.

Definition evaluate d p input n := main d (functions p) n (reads p) [] (main_call p) input.
