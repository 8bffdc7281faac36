(** The inference rules of spec/fun.md, under its names. The rules whose names end in [passes] are the
    spec's convention that a stuck premise makes the conclusion stuck. *)
From Keller.fun Require Export Environments.

Section Rules.
  Variables (s : strategy) (d : division) (p : program).

  (** ρ ⊢ e ⇓ v. Where the last premise may be stuck, its result is [r]. *)
  Inductive rule : environment -> expression -> value + fault -> Prop :=
  | fun_eval_constant rho v : rule rho (Constant v) (gives v)
  | fun_eval_operation_unary rho op e v1 v :
      rule rho e (gives v1) -> apply_unary op v1 = gives v -> rule rho (Unary op e) (gives v)
  | fun_eval_operation_binary rho op e1 e2 v1 v2 v :
      rule rho e1 (gives v1) -> rule rho e2 (gives v2) -> apply_binary d op v1 v2 = gives v ->
      rule rho (Binary op e1 e2) (gives v)
  | fun_eval_operation_stuck rho o e1 e2 z1 :
      rule rho e1 (gives (Int z1)) -> rule rho e2 (gives (Int 0)) -> o = Divide \/ o = Modulo ->
      rule rho (Binary (Arithmetic o) e1 e2) (stuck DivisionByZero)
  | fun_eval_if_true rho e0 e1 e2 r : rule rho e0 (gives (Truth true)) -> rule rho e1 r -> rule rho (If e0 e1 e2) r
  | fun_eval_if_false rho e0 e1 e2 r : rule rho e0 (gives (Truth false)) -> rule rho e2 r -> rule rho (If e0 e1 e2) r
  | fun_eval_call_by_value rho f es vs F r : s = ByValue ->
      in_turn rho es (gives vs) -> defined p f = Some F -> rule (with_values (parameters F) vs) (body F) r ->
      rule rho (Call f es) r
  | fun_eval_value rho x v : lookup rho x = Some (Value v) -> rule rho (Param x) (gives v)
  | fun_eval_call_by_name rho f es F r : s = ByName ->
      defined p f = Some F -> rule (with_delayed (parameters F) es rho) (body F) r -> rule rho (Call f es) r
  | fun_eval_delayed rho x e rho' r : lookup rho x = Some (Delayed e rho') -> rule rho' e r -> rule rho (Param x) r

  | operand_passes rho op e why : rule rho e (stuck why) -> rule rho (Unary op e) (stuck why)
  | left_operand_passes rho op e1 e2 why : rule rho e1 (stuck why) -> rule rho (Binary op e1 e2) (stuck why)
  | right_operand_passes rho op e1 e2 v1 why :
      rule rho e1 (gives v1) -> rule rho e2 (stuck why) -> rule rho (Binary op e1 e2) (stuck why)
  | condition_passes rho e0 e1 e2 why : rule rho e0 (stuck why) -> rule rho (If e0 e1 e2) (stuck why)
  | argument_passes rho f es why : s = ByValue -> in_turn rho es (stuck why) -> rule rho (Call f es) (stuck why)

  (** The premises ρ ⊢ e1 ⇓ v1 … ρ ⊢ en ⇓ vn, from left to right. *)
  with in_turn : environment -> list expression -> list value + fault -> Prop :=
  | no_premise rho : in_turn rho [] (gives [])
  | next_premise rho e es v vs :
      rule rho e (gives v) -> in_turn rho es (gives vs) -> in_turn rho (e :: es) (gives (v :: vs))
  | first_premise_passes rho e es why : rule rho e (stuck why) -> in_turn rho (e :: es) (stuck why)
  | later_premise_passes rho e es v why :
      rule rho e (gives v) -> in_turn rho es (stuck why) -> in_turn rho (e :: es) (stuck why).

  (** A run evaluates the first function's body, with the input values for its parameters. *)
  Definition derivable input r :=
    match p with F :: _ => rule (with_values (parameters F) input) (body F) r | [] => False end.
End Rules.
