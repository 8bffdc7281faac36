(** The inference rules of spec/h0.md, under its names. The rules whose names end in [passes] are the
    spec's convention that a stuck premise makes the conclusion stuck.

    h0.eval.operand, h0.eval.sign, h0.eval.operation and h0.eval.comparison are C0's rules of those names. *)
From Keller.c0 Require Export Rules.
From Keller.h0 Require Export Semantics.

Section Rules.
  Variables (d : division) (ds : list function).

  (** ρ ⊢ e₁ ⇓ z₁ … ρ ⊢ eₙ ⇓ zₙ *)
  Definition all_give rho := Forall2 (fun e z => expression_rule d (variable rho) e (gives z)).

  (** ρ ⊢ r ⇓ z. Where the last premise may be stuck, its result is [v]. *)
  Inductive rhs_rule : list Z -> rhs -> Z + fault -> Prop :=
  | h0_eval_result rho e v : expression_rule d (variable rho) e v -> rhs_rule rho (Result e) v
  | h0_eval_call rho f es zs callee v :
      all_give rho es zs -> lookup ds f = Some callee -> rhs_rule zs (rhs_of callee) v -> rhs_rule rho (Call f es) v
  | h0_eval_if_true rho b r1 r2 v :
      condition_rule d (variable rho) b (gives true) -> rhs_rule rho r1 v -> rhs_rule rho (Branch b r1 r2) v
  | h0_eval_if_false rho b r1 r2 v :
      condition_rule d (variable rho) b (gives false) -> rhs_rule rho r2 v -> rhs_rule rho (Branch b r1 r2) v
  | argument_passes rho f before zs e later reason :
      all_give rho before zs -> expression_rule d (variable rho) e (stuck reason) ->
      rhs_rule rho (Call f (before ++ e :: later)) (stuck reason)
  | condition_passes rho b r1 r2 reason :
      condition_rule d (variable rho) b (stuck reason) -> rhs_rule rho (Branch b r1 r2) (stuck reason).

  (** ρ, inp ⊢ m ⇓ z, where m has [k] times [readLn], and then [print (r)] *)
  Inductive main_rule : list Z -> list Z -> nat -> rhs -> Z + fault -> Prop :=
  | h0_eval_read rho z input k r v : main_rule (rho ++ [z]) input k r v -> main_rule rho (z :: input) (S k) r v
  | h0_eval_read_stuck rho k r : main_rule rho [] (S k) r (stuck InputExhausted)
  | just_print rho input r v : rhs_rule rho r v -> main_rule rho input 0 r v.
End Rules.

(** A run starts with an empty ρ. *)
Definition program_rule d p input := main_rule d (functions p) [] input (reads p) (main_call p).
