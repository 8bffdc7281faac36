(** The evaluator of C1, with one case for each rule of spec/c1.md. As in eval.rs, the store is a list,
    and a new location is the least one not in use. It holds the values of variables, and nothing else. *)
From Keller.c1 Require Export Environments.

Record state := State { env : environment; store : list Z; inp : list Z; out : list Z }.

Definition under ρ st := State ρ (store st) (inp st) (out st).
Definition set st l z := State (env st) (put (store st) l z) (inp st) (out st).
Definition print st z := State (env st) (store st) (inp st) (out st ++ [z]).
Definition consume st := State (env st) (store st) (tl (inp st)) (out st).

Definition new_variable st x z := State (bind (env st) x (var (length (store st)))) (store st ++ [z]) (inp st) (out st).
Definition point st p l := under (bind (env st) p (ptr l)) st.

(** declare(decl, ρ, σ) *)
Definition declare decl st :=
  fold_left (fun st x => new_variable st x 0) (variables decl) (under (with_constants (constants decl) (env st)) st).

(** After a call from [caller]: its names, and only its locations. *)
Definition back_in caller st := State (env caller) (firstn (length (store caller)) (store st)) (inp st) (out st).

(** [WrongType] stands for a breach of the context conditions, to which no rule applies. *)
Definition defined {A} (o : option A) : A + fault := match o with Some a => inl a | None => inr WrongType end.
Definition having {A} st (r : A + fault) next : ending state := match r with inl a => next a | inr f => Stuck f st end.

Section Expressions.
  Variables (d : division) (ρ : environment) (h : list Z).

  Fixpoint value e : Z + fault :=
    match e with
    (* c1.eval.operand *)
    | Ident w => match loc ρ w with Some l => inl (nth l h 0%Z) | None => defined (constant ρ w) end
    | Number z => inl z
    | Parenthesised e => value e
    (* c1.eval.sign *)
    | Negated e => match value e with inl z => inl (- z)%Z | inr f => inr f end
    (* c1.eval.operation *)
    | Binary o e1 e2 =>
        match value e1 with
        | inr f => inr f
        | inl a => match value e2 with inr f => inr f | inl b => calculate d o a b end
        end
    end.

  Definition number a := match a with Expression e => value e | AddressOf _ => inr WrongType end.

  (** c1.eval.comparison *)
  Definition truth '(Comparison e1 r e2) : bool + fault :=
    match value e1 with
    | inr f => inr f
    | inl a => match value e2 with inr f => inr f | inl b => inl (holds r a b) end
    end.
End Expressions.

(** Evaluates arguments under the caller's [ρ], and adds the parameters to the callee's state [st]. *)
Fixpoint pass d ρ qs es st : ending state :=
  match qs, es with
  | [], [] => Halted st
  (* c1.eval.by-value *)
  | Value x :: qs, e :: es => having st (number d ρ (store st) e) (fun z => pass d ρ qs es (new_variable st x z))
  (* c1.eval.by-reference *)
  | Reference p :: qs, e :: es => having st (defined (target ρ e)) (fun l => pass d ρ qs es (point st p l))
  | _, _ => Stuck WrongType st
  end.

Definition test d st b := having st (truth d (env st) (store st) b).

(** [deeper] runs a function's body, or the rest of a loop, with less fuel. *)
Fixpoint perform d p ρ0 (deeper : statement -> state -> ending state) s st : ending state :=
  match s with
  | Assignment w a =>
      if is_pointer (env st) w
      (* c1.eval.repoint *)
      then having st (defined (target (env st) a)) (fun l => Halted (point st (name_in w) l))
      (* c1.eval.assignment *)
      else having st (defined (loc (env st) w)) (fun l =>
           having st (number d (env st) (store st) a) (fun z => Halted (set st l z)))
  (* c1.eval.if *)
  | If b s => test d st b (fun v => if v then perform d p ρ0 deeper s st else Halted st)
  | IfElse b s1 s2 =>
      test d st b (fun v => if v then perform d p ρ0 deeper s1 st else perform d p ρ0 deeper s2 st)
  (* c1.eval.while *)
  | While b s =>
      test d st b (fun v => if v then after (perform d p ρ0 deeper s st) (deeper (While b s)) else Halted st)
  (* c1.eval.scanf *)
  | Scanf w =>
      match inp st with
      | z :: _ => having st (defined (loc (env st) w)) (fun l => Halted (set (consume st) l z))
      | [] => Stuck InputExhausted st
      end
  (* c1.eval.printf *)
  | Printf w => having st (defined (loc (env st) w)) (fun l => Halted (print st (nth l (store st) 0%Z)))
  (* c1.eval.call *)
  | Call f es =>
      having st (defined (function_named p f)) (fun F =>
      after (pass d (env st) (parameters F) es (under ρ0 st)) (fun passed =>
      after (deeper (Compound (body F)) (declare (locals F) passed)) (fun last =>
      Halted (back_in st last))))
  (* c1.eval.compound *)
  | Compound ss => perform_all d p ρ0 deeper ss st
  end
with perform_all d p ρ0 deeper ss st :=
  match ss with Done => Halted st | Then s ss => after (perform d p ρ0 deeper s st) (perform_all d p ρ0 deeper ss) end.

(** Each round of a loop and each call has one unit of fuel less than what it is part of. *)
Fixpoint exec d p ρ0 n s st := match n with 0 => Running st | S n => perform d p ρ0 (exec d p ρ0 n) s st end.

Definition initial p input := declare (globals p) (State empty [] input []).
Definition show p st := Observation (firstn (length (variables (globals p))) (store st)) (inp st) (out st).

(** A run declares the globals, and calls [main]. *)
Definition evaluate d p input n :=
  let st := initial p input in observed (show p) (exec d p (env st) n (Call main []) st).
