(** The inference rules of spec/pl0.md, under its names. The rules whose names end in [passes] are the
    spec's convention that a stuck premise makes the conclusion stuck. *)
From Keller.pl0 Require Export Environments.

Notation gives := inl.
Notation stuck := inr.

(** ρ, σ ⊢ e ⇓ z *)
Inductive expression_rule rho st : expression -> Z + fault -> Prop :=
| pl0_eval_operand_variable x l z :
    look_up rho x = Location l -> nth_error (store st) l = Some z -> expression_rule rho st (Ident x) (gives z)
| pl0_eval_operand_constant k z : look_up rho k = Constant z -> expression_rule rho st (Ident k) (gives z)
| pl0_eval_operand_number z : expression_rule rho st (Number z) (gives z)
| pl0_eval_operand_parentheses e r : expression_rule rho st e r -> expression_rule rho st (Parenthesised e) r
| pl0_eval_operation_sign t z :
    expression_rule rho st t (gives z) -> expression_rule rho st (Negated t) (gives (- z)%Z)
(* with its stuck case, which is in [operate] *)
| pl0_eval_operation o e1 e2 z1 z2 :
    expression_rule rho st e1 (gives z1) -> expression_rule rho st e2 (gives z2) ->
    expression_rule rho st (Binary o e1 e2) (operate o z1 z2)
| sign_passes t f : expression_rule rho st t (stuck f) -> expression_rule rho st (Negated t) (stuck f)
| left_operand_passes o e1 e2 f :
    expression_rule rho st e1 (stuck f) -> expression_rule rho st (Binary o e1 e2) (stuck f)
| right_operand_passes o e1 e2 z1 f :
    expression_rule rho st e1 (gives z1) -> expression_rule rho st e2 (stuck f) ->
    expression_rule rho st (Binary o e1 e2) (stuck f).

(** ρ, σ ⊢ b ⇓ v *)
Inductive condition_rule rho st : condition -> bool + fault -> Prop :=
| pl0_eval_condition_comparison e1 r e2 z1 z2 :
    expression_rule rho st e1 (gives z1) -> expression_rule rho st e2 (gives z2) ->
    condition_rule rho st (Comparison e1 r e2) (gives (holds r z1 z2))
| pl0_eval_condition_odd e z : expression_rule rho st e (gives z) -> condition_rule rho st (Odd e) (gives (Z.odd z))
| left_side_passes e1 r e2 f :
    expression_rule rho st e1 (stuck f) -> condition_rule rho st (Comparison e1 r e2) (stuck f)
| right_side_passes e1 r e2 z1 f :
    expression_rule rho st e1 (gives z1) -> expression_rule rho st e2 (stuck f) ->
    condition_rule rho st (Comparison e1 r e2) (stuck f)
| odd_passes e f : expression_rule rho st e (stuck f) -> condition_rule rho st (Odd e) (stuck f).

(** ρ, σ ⊢ s ⇓ σ′. Where the last premise may be stuck, its result is [r]. *)
Inductive statement_rule : environment -> state -> statement -> state + fault -> Prop :=
| pl0_eval_assignment rho st x e z l :
    expression_rule rho st e (gives z) -> look_up rho x = Location l ->
    statement_rule rho st (Assignment x e) (gives (State (put (store st) l z) (inp st) (out st)))
(* The dots of pl0.eval.sequence, one statement at a time *)
| pl0_eval_sequence_done rho st : statement_rule rho st (Compound Done) (gives st)
| pl0_eval_sequence rho st s ss st1 r :
    statement_rule rho st s (gives st1) -> statement_rule rho st1 (Compound ss) r ->
    statement_rule rho st (Compound (Then s ss)) r
| pl0_eval_sequence_empty rho st : statement_rule rho st Empty (gives st)
| pl0_eval_read rho st x z rest l :
    inp st = z :: rest -> look_up rho x = Location l ->
    statement_rule rho st (Read x) (gives (State (put (store st) l z) rest (out st)))
| pl0_eval_read_stuck rho st x : inp st = [] -> statement_rule rho st (Read x) (stuck InputExhausted)
| pl0_eval_write rho st e z :
    expression_rule rho st e (gives z) ->
    statement_rule rho st (Write e) (gives (State (store st) (inp st) (out st ++ [z])))
| pl0_eval_if_true rho st c s1 s2 r :
    condition_rule rho st c (gives true) -> statement_rule rho st s1 r -> statement_rule rho st (IfElse c s1 s2) r
| pl0_eval_if_false rho st c s1 s2 r :
    condition_rule rho st c (gives false) -> statement_rule rho st s2 r -> statement_rule rho st (IfElse c s1 s2) r
| pl0_eval_if_true_one_branch rho st c s r :
    condition_rule rho st c (gives true) -> statement_rule rho st s r -> statement_rule rho st (If c s) r
| pl0_eval_if_false_one_branch rho st c s :
    condition_rule rho st c (gives false) -> statement_rule rho st (If c s) (gives st)
| pl0_eval_while_true rho st c s st1 r :
    condition_rule rho st c (gives true) -> statement_rule rho st s (gives st1) ->
    statement_rule rho st1 (While c s) r -> statement_rule rho st (While c s) r
| pl0_eval_while_false rho st c s :
    condition_rule rho st c (gives false) -> statement_rule rho st (While c s) (gives st)
| pl0_eval_call rho st p b rho' rho1 st1 st2 :
    look_up rho p = Closure b rho' -> declare b rho' st = (rho1, st1) -> statement_rule rho1 st1 (body b) (gives st2) ->
    statement_rule rho st (Call p) (gives (restrict st st2))
| assignment_passes rho st x e f :
    expression_rule rho st e (stuck f) -> statement_rule rho st (Assignment x e) (stuck f)
| sequence_passes rho st s ss f :
    statement_rule rho st s (stuck f) -> statement_rule rho st (Compound (Then s ss)) (stuck f)
| write_passes rho st e f : expression_rule rho st e (stuck f) -> statement_rule rho st (Write e) (stuck f)
| if_passes rho st c s1 s2 f : condition_rule rho st c (stuck f) -> statement_rule rho st (IfElse c s1 s2) (stuck f)
| one_branch_passes rho st c s f : condition_rule rho st c (stuck f) -> statement_rule rho st (If c s) (stuck f)
| while_passes rho st c s f : condition_rule rho st c (stuck f) -> statement_rule rho st (While c s) (stuck f)
| round_passes rho st c s f :
    condition_rule rho st c (gives true) -> statement_rule rho st s (stuck f) ->
    statement_rule rho st (While c s) (stuck f)
| call_passes rho st p b rho' rho1 st1 f :
    look_up rho p = Closure b rho' -> declare b rho' st = (rho1, st1) -> statement_rule rho1 st1 (body b) (stuck f) ->
    statement_rule rho st (Call p) (stuck f).

(** A run declares the main block's names in the empty environment, and runs its statement. *)
Definition program_rule program input r :=
  let '(rho, st) := declare program Nothing (State [] input []) in statement_rule rho st (body program) r.
