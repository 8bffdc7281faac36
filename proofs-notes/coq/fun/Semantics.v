(** The meaning of Fun as an evaluator with fuel, one case for each rule of spec/fun.md.

    Where no rule applies because of a wrong type or an unknown name, it fails. No program that keller
    admits comes there, as Theorems.v says. *)
From Keller.fun Require Export Environments.

Inductive result (A : Type) := Gives (a : A) | Fails (why : fault) | OutOfFuel.
Arguments Gives {A}. Arguments Fails {A}. Arguments OutOfFuel {A}.

Definition bind {A B} (r : result A) (next : A -> result B) :=
  match r with Gives a => next a | Fails why => Fails why | OutOfFuel => OutOfFuel end.
Notation "x <- r ;; next" := (bind r (fun x => next)) (at level 61, r at next level, right associativity).

Definition finished {A} (r : A + fault) := match r with gives a => Gives a | stuck why => Fails why end.

Definition left_to_right (eval : expression -> result value) :=
  fix all es := match es with [] => Gives [] | e :: es => v <- eval e ;; vs <- all es ;; Gives (v :: vs) end.

Section Meaning.
  Variables (s : strategy) (d : division) (p : program).

  (** [deeper] evaluates a function's body or a delayed argument. *)
  Definition eval_with (deeper : environment -> expression -> result value) rho :=
    fix eval e :=
      match e with
      (* fun.eval.constant *)
      | Constant v => Gives v
      (* fun.eval.operation *)
      | Unary op e1 => v1 <- eval e1 ;; finished (apply_unary op v1)
      | Binary op e1 e2 => v1 <- eval e1 ;; v2 <- eval e2 ;; finished (apply_binary d op v1 v2)
      (* fun.eval.if *)
      | If e0 e1 e2 =>
          v0 <- eval e0 ;;
          match v0 with Truth true => eval e1 | Truth false => eval e2 | Int _ => Fails NotATruthValue end
      | Call f es =>
          let enter callee :=
            match defined p f with Some F => deeper (callee (parameters F)) (body F) | None => Fails BadJump end in
          match s with
          (* fun.eval.call-by-value *)
          | ByValue => vs <- left_to_right eval es ;; enter (fun xs => with_values xs vs)
          (* fun.eval.call-by-name *)
          | ByName => enter (fun xs => with_delayed xs es rho)
          end
      | Param x =>
          match lookup rho x with
          (* fun.eval.value *)
          | Some (Value v) => Gives v
          (* fun.eval.delayed *)
          | Some (Delayed e rho') => deeper rho' e
          | None => Fails UnsetValue
          end
      end.

  (** The result is [OutOfFuel] if calls and delayed arguments are nested [n] deep. *)
  Fixpoint eval n rho e := match n with 0 => OutOfFuel | S n => eval_with (eval n) rho e end.

  (** What is observed is the value that is printed, if there is one. *)
  Definition as_ending (r : result value) :=
    match r with Gives v => Halted (Some v) | Fails why => Stuck why None | OutOfFuel => Running None end.

  Definition evaluate input n :=
    as_ending match p with F :: _ => eval n (with_values (parameters F) input) (body F) | [] => Fails BadJump end.
End Meaning.
