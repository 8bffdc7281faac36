(** The inference rules of spec/c1.md, under its names. The store is a partial map, and a new location
    is any that is not in use. The rules whose names end in [passes] are the spec's convention that a
    stuck premise makes the conclusion stuck. *)
From Keller.c1 Require Export Environments.

Notation gives := inl.
Notation stuck := inr.

(** σ = (h, inp, out) *)
Record sigma := Sigma { heap : partial Z; input_tape : list Z; output_tape : list Z }.

Definition storing σ l z := Sigma (bind (heap σ) l z) (input_tape σ) (output_tape σ).

(** [σ] with only the locations of [σ0] *)
Definition only σ0 σ := Sigma (fun l => if heap σ0 l then heap σ l else None) (input_tape σ) (output_tape σ).

(** The variables [xs] get the new locations [ls]. *)
Inductive new_variables : list nat -> list location -> environment -> sigma -> environment -> sigma -> Prop :=
| no_variable ρ σ : new_variables [] [] ρ σ ρ σ
| one_variable x xs l ls ρ σ ρ' σ' :
    heap σ l = None -> new_variables xs ls (bind ρ x (var l)) (storing σ l 0) ρ' σ' ->
    new_variables (x :: xs) (l :: ls) ρ σ ρ' σ'.

(** (ρ′, σ′) = declare(decl, ρ, σ) *)
Definition declares decl ls ρ σ ρ' σ' := new_variables (variables decl) ls (with_constants (constants decl) ρ) σ ρ' σ'.

Section Rules.
  Variables (d : division) (p : program).

  (** ρ, σ ⊢ e ⇓ z, where [h] is the first part of σ *)
  Inductive expression_rule ρ (h : partial Z) : expression -> Z + fault -> Prop :=
  | c1_eval_operand_variable w l z : loc ρ w = Some l -> h l = Some z -> expression_rule ρ h (Ident w) (gives z)
  | c1_eval_operand_constant k z : ρ k = Some (const z) -> expression_rule ρ h (Ident (Plain k)) (gives z)
  | c1_eval_operand_number z : expression_rule ρ h (Number z) (gives z)
  | c1_eval_operand_parentheses e r : expression_rule ρ h e r -> expression_rule ρ h (Parenthesised e) r
  | c1_eval_sign t z : expression_rule ρ h t (gives z) -> expression_rule ρ h (Negated t) (gives (- z)%Z)
  (* with its stuck case, which is in [calculate] *)
  | c1_eval_operation o e1 e2 z1 z2 :
      expression_rule ρ h e1 (gives z1) -> expression_rule ρ h e2 (gives z2) ->
      expression_rule ρ h (Binary o e1 e2) (calculate d o z1 z2)
  | sign_passes t f : expression_rule ρ h t (stuck f) -> expression_rule ρ h (Negated t) (stuck f)
  | left_operand_passes o e1 e2 f : expression_rule ρ h e1 (stuck f) -> expression_rule ρ h (Binary o e1 e2) (stuck f)
  | right_operand_passes o e1 e2 z1 f :
      expression_rule ρ h e1 (gives z1) -> expression_rule ρ h e2 (stuck f) ->
      expression_rule ρ h (Binary o e1 e2) (stuck f).

  (** ρ, σ ⊢ b ⇓ v *)
  Inductive condition_rule ρ h : condition -> bool + fault -> Prop :=
  | c1_eval_comparison e1 r e2 z1 z2 :
      expression_rule ρ h e1 (gives z1) -> expression_rule ρ h e2 (gives z2) ->
      condition_rule ρ h (Comparison e1 r e2) (gives (holds r z1 z2))
  | left_side_passes e1 r e2 f : expression_rule ρ h e1 (stuck f) -> condition_rule ρ h (Comparison e1 r e2) (stuck f)
  | right_side_passes e1 r e2 z1 f :
      expression_rule ρ h e1 (gives z1) -> expression_rule ρ h e2 (stuck f) ->
      condition_rule ρ h (Comparison e1 r e2) (stuck f).

  (** ρ, σ ⊢ parameter ← argument ⇓ d, σ′ *)
  Inductive parameter_rule ρ σ : parameter -> argument -> meaning * sigma + fault -> Prop :=
  | c1_eval_by_value x e z l :
      expression_rule ρ (heap σ) e (gives z) -> heap σ l = None ->
      parameter_rule ρ σ (Value x) (Expression e) (gives (var l, storing σ l z))
  | c1_eval_by_reference x a l : target ρ a = Some l -> parameter_rule ρ σ (Reference x) a (gives (ptr l, σ))
  | by_value_passes x e f :
      expression_rule ρ (heap σ) e (stuck f) -> parameter_rule ρ σ (Value x) (Expression e) (stuck f).

  (** The first dots of c1.eval.call, which extend the callee's environment [ρ'] by [x₁/d₁, …, xₙ/dₙ] *)
  Inductive parameters_rule ρ :
    list parameter -> list argument -> environment -> sigma -> environment * sigma + fault -> Prop :=
  | no_parameter ρ' σ : parameters_rule ρ [] [] ρ' σ (gives (ρ', σ))
  | one_parameter q qs e es ρ' σ m σ1 r :
      parameter_rule ρ σ q e (gives (m, σ1)) -> parameters_rule ρ qs es (bind ρ' (name_of q) m) σ1 r ->
      parameters_rule ρ (q :: qs) (e :: es) ρ' σ r
  | parameter_passes q qs e es ρ' σ f :
      parameter_rule ρ σ q e (stuck f) -> parameters_rule ρ (q :: qs) (e :: es) ρ' σ (stuck f).

  (** ρ, σ ⊢ s ⇓ ρ′, σ′, where [ρ0] has the globals. Where the last premise may be stuck, its result is [r]. *)
  Inductive statement_rule ρ0 : environment -> sigma -> statement -> environment * sigma + fault -> Prop :=
  | c1_eval_call ρ σ f es F ρ1 σ1 ls ρ2 σ2 ρ3 σ3 :
      function_named p f = Some F -> parameters_rule ρ (parameters F) es ρ0 σ (gives (ρ1, σ1)) ->
      declares (locals F) ls ρ1 σ1 ρ2 σ2 -> statement_rule ρ0 ρ2 σ2 (Compound (body F)) (gives (ρ3, σ3)) ->
      statement_rule ρ0 ρ σ (Call f es) (gives (ρ, only σ σ3))
  | c1_eval_assignment ρ σ w e z l :
      expression_rule ρ (heap σ) e (gives z) -> loc ρ w = Some l ->
      statement_rule ρ0 ρ σ (Assignment w (Expression e)) (gives (ρ, storing σ l z))
  | c1_eval_repoint ρ σ x a old l :
      ρ x = Some (ptr old) -> target ρ a = Some l ->
      statement_rule ρ0 ρ σ (Assignment (Plain x) a) (gives (bind ρ x (ptr l), σ))
  | c1_eval_scanf ρ σ w l z rest :
      loc ρ w = Some l -> input_tape σ = z :: rest ->
      statement_rule ρ0 ρ σ (Scanf w) (gives (ρ, Sigma (bind (heap σ) l z) rest (output_tape σ)))
  | c1_eval_scanf_stuck ρ σ w : input_tape σ = [] -> statement_rule ρ0 ρ σ (Scanf w) (stuck InputExhausted)
  | c1_eval_printf ρ σ w l z :
      loc ρ w = Some l -> heap σ l = Some z ->
      statement_rule ρ0 ρ σ (Printf w) (gives (ρ, Sigma (heap σ) (input_tape σ) (output_tape σ ++ [z])))
  | c1_eval_if_true ρ σ b s1 s2 r :
      condition_rule ρ (heap σ) b (gives true) -> statement_rule ρ0 ρ σ s1 r -> statement_rule ρ0 ρ σ (IfElse b s1 s2) r
  | c1_eval_if_false ρ σ b s1 s2 r :
      condition_rule ρ (heap σ) b (gives false) -> statement_rule ρ0 ρ σ s2 r ->
      statement_rule ρ0 ρ σ (IfElse b s1 s2) r
  | c1_eval_if_true_one_branch ρ σ b s r :
      condition_rule ρ (heap σ) b (gives true) -> statement_rule ρ0 ρ σ s r -> statement_rule ρ0 ρ σ (If b s) r
  | c1_eval_if_false_one_branch ρ σ b s :
      condition_rule ρ (heap σ) b (gives false) -> statement_rule ρ0 ρ σ (If b s) (gives (ρ, σ))
  | c1_eval_while_true ρ σ b s ρ1 σ1 r :
      condition_rule ρ (heap σ) b (gives true) -> statement_rule ρ0 ρ σ s (gives (ρ1, σ1)) ->
      statement_rule ρ0 ρ1 σ1 (While b s) r -> statement_rule ρ0 ρ σ (While b s) r
  | c1_eval_while_false ρ σ b s :
      condition_rule ρ (heap σ) b (gives false) -> statement_rule ρ0 ρ σ (While b s) (gives (ρ, σ))
  (* The dots of c1.eval.compound, one statement at a time *)
  | c1_eval_compound_done ρ σ : statement_rule ρ0 ρ σ (Compound Done) (gives (ρ, σ))
  | c1_eval_compound ρ σ s ss ρ1 σ1 r :
      statement_rule ρ0 ρ σ s (gives (ρ1, σ1)) -> statement_rule ρ0 ρ1 σ1 (Compound ss) r ->
      statement_rule ρ0 ρ σ (Compound (Then s ss)) r
  | arguments_passes ρ σ g es F f :
      function_named p g = Some F -> parameters_rule ρ (parameters F) es ρ0 σ (stuck f) ->
      statement_rule ρ0 ρ σ (Call g es) (stuck f)
  | body_passes ρ σ g es F ρ1 σ1 ls ρ2 σ2 f :
      function_named p g = Some F -> parameters_rule ρ (parameters F) es ρ0 σ (gives (ρ1, σ1)) ->
      declares (locals F) ls ρ1 σ1 ρ2 σ2 -> statement_rule ρ0 ρ2 σ2 (Compound (body F)) (stuck f) ->
      statement_rule ρ0 ρ σ (Call g es) (stuck f)
  | assignment_passes ρ σ w e l f :
      expression_rule ρ (heap σ) e (stuck f) -> loc ρ w = Some l ->
      statement_rule ρ0 ρ σ (Assignment w (Expression e)) (stuck f)
  | if_passes ρ σ b s1 s2 f : condition_rule ρ (heap σ) b (stuck f) -> statement_rule ρ0 ρ σ (IfElse b s1 s2) (stuck f)
  | one_branch_passes ρ σ b s f : condition_rule ρ (heap σ) b (stuck f) -> statement_rule ρ0 ρ σ (If b s) (stuck f)
  | while_passes ρ σ b s f : condition_rule ρ (heap σ) b (stuck f) -> statement_rule ρ0 ρ σ (While b s) (stuck f)
  | round_passes ρ σ b s f :
      condition_rule ρ (heap σ) b (gives true) -> statement_rule ρ0 ρ σ s (stuck f) ->
      statement_rule ρ0 ρ σ (While b s) (stuck f)
  | compound_passes ρ σ s ss f :
      statement_rule ρ0 ρ σ s (stuck f) -> statement_rule ρ0 ρ σ (Compound (Then s ss)) (stuck f).

  (** A run declares the globals, and calls [main]. In the end, their locations [ls] hold the values [zs]. *)
  Inductive program_rule input : observation + fault -> Prop :=
  | run_halts ls ρ0 σ0 ρ σ zs :
      declares (globals p) ls empty (Sigma empty input []) ρ0 σ0 ->
      statement_rule ρ0 ρ0 σ0 (Call main []) (gives (ρ, σ)) -> map (heap σ) ls = map Some zs ->
      program_rule input (gives (Observation zs (input_tape σ) (output_tape σ)))
  | run_passes ls ρ0 σ0 f :
      declares (globals p) ls empty (Sigma empty input []) ρ0 σ0 ->
      statement_rule ρ0 ρ0 σ0 (Call main []) (stuck f) -> program_rule input (stuck f).
End Rules.
