(** The inference rules of spec/c0.md, under its names. The rules whose names end in [passes] are the
    spec's convention that a stuck premise makes the conclusion stuck. *)
From Keller.c0 Require Export Syntax State.

Notation gives := inl.
Notation stuck := inr.

Section Rules.
  Variable d : division.

  (** σ ⊢ e ⇓ z, where [h] is the first part of σ *)
  Inductive expression_rule (h : nat -> option Z) : expression -> Z + fault -> Prop :=
  | c0_eval_operand_name x z : h x = Some z -> expression_rule h (Ident x) (gives z)
  | c0_eval_operand_stuck x : h x = None -> expression_rule h (Ident x) (stuck UnsetValue)
  | c0_eval_operand_number z : expression_rule h (Number z) (gives z)
  | c0_eval_sign t z : expression_rule h t (gives z) -> expression_rule h (Negated t) (gives (- z)%Z)
  (* with its stuck case, which is in [calculate] *)
  | c0_eval_operation o e1 e2 z1 z2 :
      expression_rule h e1 (gives z1) -> expression_rule h e2 (gives z2) ->
      expression_rule h (Binary o e1 e2) (calculate d o z1 z2)
  | sign_passes t f : expression_rule h t (stuck f) -> expression_rule h (Negated t) (stuck f)
  | left_operand_passes o e1 e2 f : expression_rule h e1 (stuck f) -> expression_rule h (Binary o e1 e2) (stuck f)
  | right_operand_passes o e1 e2 z1 f :
      expression_rule h e1 (gives z1) -> expression_rule h e2 (stuck f) ->
      expression_rule h (Binary o e1 e2) (stuck f).

  (** σ ⊢ b ⇓ v *)
  Inductive condition_rule h : condition -> bool + fault -> Prop :=
  | c0_eval_comparison e1 r e2 z1 z2 :
      expression_rule h e1 (gives z1) -> expression_rule h e2 (gives z2) ->
      condition_rule h (Comparison e1 r e2) (gives (holds r z1 z2))
  | left_side_passes e1 r e2 f : expression_rule h e1 (stuck f) -> condition_rule h (Comparison e1 r e2) (stuck f)
  | right_side_passes e1 r e2 z1 f :
      expression_rule h e1 (gives z1) -> expression_rule h e2 (stuck f) ->
      condition_rule h (Comparison e1 r e2) (stuck f).

  (** σ ⊢ s ⇓ σ′. Where the last premise may be stuck, its result is [r]. *)
  Inductive statement_rule : state -> statement -> state + fault -> Prop :=
  | c0_eval_assignment st x e z :
      expression_rule (store st) e (gives z) -> statement_rule st (Assignment x e) (gives (set st x z))
  | c0_eval_scanf st x z rest : inp st = z :: rest -> statement_rule st (Scanf x) (gives (set (consume st) x z))
  | c0_eval_scanf_stuck st x : inp st = [] -> statement_rule st (Scanf x) (stuck InputExhausted)
  | c0_eval_printf st x z : store st x = Some z -> statement_rule st (Printf x) (gives (print st z))
  | c0_eval_printf_stuck st x : store st x = None -> statement_rule st (Printf x) (stuck UnsetValue)
  | c0_eval_if_true st b s1 s2 r :
      condition_rule (store st) b (gives true) -> statement_rule st s1 r -> statement_rule st (IfElse b s1 s2) r
  | c0_eval_if_false st b s1 s2 r :
      condition_rule (store st) b (gives false) -> statement_rule st s2 r -> statement_rule st (IfElse b s1 s2) r
  | c0_eval_if_true_one_branch st b s r :
      condition_rule (store st) b (gives true) -> statement_rule st s r -> statement_rule st (If b s) r
  | c0_eval_if_false_one_branch st b s :
      condition_rule (store st) b (gives false) -> statement_rule st (If b s) (gives st)
  | c0_eval_while_true st b s st1 r :
      condition_rule (store st) b (gives true) -> statement_rule st s (gives st1) ->
      statement_rule st1 (While b s) r -> statement_rule st (While b s) r
  | c0_eval_while_false st b s : condition_rule (store st) b (gives false) -> statement_rule st (While b s) (gives st)
  (* The dots of c0.eval.compound, one statement at a time *)
  | c0_eval_compound_done st : statement_rule st (Compound Done) (gives st)
  | c0_eval_compound st s ss st1 r :
      statement_rule st s (gives st1) -> statement_rule st1 (Compound ss) r ->
      statement_rule st (Compound (Then s ss)) r
  | assignment_passes st x e f : expression_rule (store st) e (stuck f) -> statement_rule st (Assignment x e) (stuck f)
  | if_passes st b s1 s2 f : condition_rule (store st) b (stuck f) -> statement_rule st (IfElse b s1 s2) (stuck f)
  | one_branch_passes st b s f : condition_rule (store st) b (stuck f) -> statement_rule st (If b s) (stuck f)
  | while_passes st b s f : condition_rule (store st) b (stuck f) -> statement_rule st (While b s) (stuck f)
  | round_passes st b s f :
      condition_rule (store st) b (gives true) -> statement_rule st s (stuck f) ->
      statement_rule st (While b s) (stuck f)
  | compound_passes st s ss f : statement_rule st s (stuck f) -> statement_rule st (Compound (Then s ss)) (stuck f).
End Rules.
