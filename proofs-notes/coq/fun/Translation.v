(** The translation from Fun to FM (spec/fun.md). *)
From Keller.fun Require Export Syntax FM.

(** The k for which [x] is xk in x1, …, xn. *)
Fixpoint number x xs := match xs with [] => 1 | y :: xs => if y =? x then 1 else S (number x xs) end.

Section Translation.
  Variables (s : strategy) (p : program).

  Definition address_of f := dot zero (number f (map name p)).

  (** [xs] are the parameters of the definition in which [e] stands. *)
  Fixpoint exptrans xs e w : list (item (instruction address)) :=
    match e with
    (* fun.exptrans.constant *)
    | Constant c => [Do (EXEC c)]
    (* fun.exptrans.unary *)
    | Unary op e1 => exptrans xs e1 (dot w 1) ++ [Do (EXEC1 op)]
    (* fun.exptrans.binary *)
    | Binary op e1 e2 => exptrans xs e1 (dot w 1) ++ exptrans xs e2 (dot w 2) ++ [Do (EXEC2 op)]
    (* fun.exptrans.if *)
    | If e0 e1 e2 =>
        exptrans xs e0 (dot w 1) ++ Do (JMC (dot w 3)) ::
        exptrans xs e1 (dot w 2) ++ Do (JMP (dot w 4)) ::
        Label (dot w 3) :: exptrans xs e2 (dot w 3) ++ [Label (dot w 4)]
    | Param x =>
        match s with
        (* fun.exptrans.parameter-by-value *)
        | ByValue => [Do (LOAD (number x xs))]
        (* fun.exptrans.parameter-by-name *)
        | ByName => [Do (CALL (number x xs) (dot w 0)); Label (dot w 0)]
        end
    | Call f es =>
        let n := length es in
        match s with
        (* fun.exptrans.call-by-value *)
        | ByValue =>
            each (fun ek k => exptrans xs ek (dot w k)) es 1 ++
            [Do (CREATE n (dot w 0)); Do (JMP (address_of f)); Label (dot w 0)]
        (* fun.exptrans.call-by-name *)
        | ByName =>
            Do (JMP (dot w 0)) ::
            each (fun ek k => Label (dot w k) :: exptrans xs ek (dot w k) ++ [Do RET]) es 1 ++
            [Label (dot w 0); Do (CREATE' (map (dot w) (seq 1 n)) (dot w (S n))); Do (JMP (address_of f));
             Label (dot w (S n))]
        end
    end.

  (** fun.trans.program *)
  Definition trans :=
    each (fun F i => Label (dot zero i) :: exptrans (parameters F) (body F) (dot zero i) ++ [Do RET]) p 1.

  Definition compile := linearise resolve 1 trans.
End Translation.

(** Compiles, and takes up to [n] steps. *)
Definition machine s d p input n := run (step s d (compile s p)) n (start s input).

(** The same, with only what is printed. *)
Definition execute s d p input n := observed printed (machine s d p input n).
