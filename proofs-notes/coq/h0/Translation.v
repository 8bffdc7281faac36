(** The translation from H0 to AM0 (spec/h0-translation.md). *)
From Keller.c0 Require Export AM0.
From Keller.h0 Require Export Semantics.

(** A label is a function's name with numbers after it. Here the name is written as the number of
    its first definition, counted from [i]. *)
Fixpoint number ds i f :=
  match ds with [] => 0 | d :: ds => if same_name (name_of d) f then i else number ds (S i) f end.
Definition label ds f : address := [number ds 1 f].

Fixpoint exptrans e : code :=
  match e with
  (* h0.exptrans.variable, h0.exptrans.number *)
  | Ident i => [Do (LOAD i)]
  | Number z => [Do (LIT z)]
  (* h0.exptrans.negation *)
  | Negated t => exptrans t ++ [Do (LIT (-1)); Do (OP Times)]
  (* h0.exptrans.operation *)
  | Binary o e1 e2 => exptrans e1 ++ exptrans e2 ++ [Do (OP o)]
  end.

(** h0.bexptrans.comparison *)
Definition bexptrans '(Comparison e1 r e2) : code := exptrans e1 ++ exptrans e2 ++ [Do (REL r)].

(** STORE n; … STORE 1; *)
Fixpoint stores n : code := match n with 0 => [] | S k => Do (STORE n) :: stores k end.

Fixpoint rhstrans ds r a : code :=
  match r with
  (* h0.rhstrans.result *)
  | Result e => exptrans e ++ [Do (STORE 1); Do (WRITE 1); Do (JMP zero)]
  (* h0.rhstrans.call *)
  | Call f es => flat_map exptrans es ++ stores (length es) ++ [Do (JMP (label ds f))]
  (* h0.rhstrans.if *)
  | Branch b r1 r2 =>
      bexptrans b ++ Do (JMC (dot a 3)) :: rhstrans ds r1 (dot a 1) ++ Label (dot a 3) :: rhstrans ds r2 (dot a 2)
  end.

(** h0.funtrans.function *)
Definition funtrans ds d : code := Label (label ds (name_of d)) :: rhstrans ds (rhs_of d) (label ds (name_of d)).

(** h0.trans.program, where [[0]] is the address `main` *)
Definition trans p : code :=
  map (fun i => Do (READ i)) (seq 1 (reads p)) ++ rhstrans (functions p) (main_call p) [0] ++
  flat_map (funtrans (functions p)) (functions p).

Definition compile p := linearise resolve 1 (trans p).

(** Takes up to [n] steps of the compiled program. *)
Definition machine d p input n := run (step d (compile p)) n (start input).

Definition see c := Observation (inp (data c)) (out (data c)).

Definition execute d p input n := observed see (machine d p input n).
