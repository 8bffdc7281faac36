(** The expressions and conditions of C0 and H0, and their values. H0 has the same rules under its own name.

    A SimpleExpression or Term is grouped from the left, and parentheses only shape the tree. *)
From Keller.shared Require Export Basics.

Inductive expression :=
| Ident (x : nat)
| Number (z : Z)
| Negated (e : expression)
| Binary (o : operator) (e1 e2 : expression).

Inductive condition := Comparison (e1 : expression) (r : relation) (e2 : expression).

Section Expressions.
  Variables (d : division) (h : nat -> option Z).

  Fixpoint value e : Z + fault :=
    match e with
    (* c0.eval.operand *)
    | Ident x => match h x with Some z => inl z | None => inr UnsetValue end
    | Number z => inl z
    (* c0.eval.sign *)
    | Negated e => match value e with inl z => inl (- z)%Z | inr f => inr f end
    (* c0.eval.operation *)
    | Binary o e1 e2 =>
        match value e1 with
        | inr f => inr f
        | inl a => match value e2 with inr f => inr f | inl b => calculate d o a b end
        end
    end.

  (** c0.eval.comparison *)
  Definition truth '(Comparison e1 r e2) : bool + fault :=
    match value e1 with
    | inr f => inr f
    | inl a => match value e2 with inr f => inr f | inl b => inl (holds r a b) end
    end.
End Expressions.
