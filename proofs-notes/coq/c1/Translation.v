(** The translation from C1 to AM1 (spec/c1-translation.md). What breaks the context conditions has no code. *)
From Keller.c1 Require Export Environments Table.

Notation code := (list (item (instruction address))).

Section Translation.
  Variable tab : table.

  (** One instruction: [direct(b,o)] for [x/(var,b,o)], and [through(o)] for [*p] with [p/(var-ref,o)]. *)
  Definition access w direct through : code :=
    match w, tab (name_in w) with
    | Plain _, Some (Var b o) => [Do (direct b o)]
    | Pointee _, Some (VarRef o) => [Do (through o)]
    | _, _ => []
    end.

  Fixpoint simpleexptrans e : code :=
    match e with
    | Ident w =>
        match w, tab (name_in w) with
        (* c1.factortrans.constant *)
        | Plain _, Some (Const z) => [Do (LIT z)]
        (* c1.factortrans.variable, c1.factortrans.pointee *)
        | _, _ => access w LOAD LOADI
        end
    (* c1.factortrans.number *)
    | Number z => [Do (LIT z)]
    (* c1.factortrans.parentheses *)
    | Parenthesised e => simpleexptrans e
    (* c1.simpleexptrans.sum, c1.termtrans.product *)
    | Negated e => simpleexptrans e ++ [Do (LIT (-1)); Do (OP Times)]
    | Binary o e1 e2 => simpleexptrans e1 ++ simpleexptrans e2 ++ [Do (OP o)]
    end.

  (** c1.boolexptrans.comparison *)
  Definition boolexptrans '(Comparison e1 r e2) := simpleexptrans e1 ++ simpleexptrans e2 ++ [Do (REL r)].

  (** c1.addresstrans.variable, c1.addresstrans.pointer *)
  Definition addresstrans e := match addressed e with Some w => access w LOADA (LOAD Lokal) | None => [] end.

  Definition argumenttrans e :=
    if is_address tab e then addresstrans e else match e with Expression e => simpleexptrans e | AddressOf _ => [] end.

  Fixpoint sttrans s a : code :=
    match s with
    | Assignment w e =>
        argumenttrans e ++
        match w, tab (name_in w) with
        (* c1.sttrans.assignment-of-address *)
        | Plain _, Some (VarRef o) => [Do (STORE Lokal o)]
        (* c1.sttrans.assignment, c1.sttrans.assignment-through *)
        | _, _ => access w STORE STOREI
        end
    (* c1.sttrans.if *)
    | If b s => boolexptrans b ++ Do (JMC (dot a 1)) :: sttrans s (dot a 2) ++ [Label (dot a 1)]
    (* c1.sttrans.if-else *)
    | IfElse b s1 s2 =>
        boolexptrans b ++ Do (JMC (dot a 1)) :: sttrans s1 (dot a 2) ++ Do (JMP (dot a 3)) ::
        Label (dot a 1) :: sttrans s2 (dot a 4) ++ [Label (dot a 3)]
    (* c1.sttrans.while *)
    | While b s =>
        Label (dot a 1) :: boolexptrans b ++ Do (JMC (dot a 2)) :: sttrans s (dot a 3) ++
        [Do (JMP (dot a 1)); Label (dot a 2)]
    (* c1.sttrans.scanf, c1.sttrans.scanf-through *)
    | Scanf w => access w READ READI
    (* c1.sttrans.printf, c1.sttrans.printf-through *)
    | Printf w => access w WRITE WRITEI
    (* c1.sttrans.call *)
    | Call f es =>
        flat_map (fun e => argumenttrans e ++ [Do PUSH]) es ++
        match tab f with Some (Proc i) => [Do (CALL [i])] | _ => [] end
    (* c1.sttrans.compound *)
    | Compound ss => stseqtrans ss a 1
    end
  (* c1.stseqtrans.sequence, from statement number [i] on *)
  with stseqtrans ss a i :=
    match ss with Done => [] | Then s ss => sttrans s (dot a i) ++ stseqtrans ss a (S i) end.

  (** c1.functrans.function *)
  Definition functrans F i : code :=
    Label [i] :: Do (INIT (length (variables (locals F)))) :: stseqtrans (body F) [i] 1 ++
    [Do (RET (length (parameters F)))].
End Translation.

(** c1.trans.program *)
Definition trans p : code :=
  Do (INIT (length (variables (globals p)))) :: Do (CALL [length (functions p)]) :: Do (JMP zero) ::
  each (fun F i => functrans (tab_of p F i) F i) (functions p) 1.

Definition compile p := linearise resolve 1 (trans p).

(** Compiles, and takes up to [n] steps. *)
Definition machine d p input n := run (step d (compile p)) n (start input).

(** The globals are the first cells of LK. *)
Definition see p c := Observation (firstn (length (variables (globals p))) (lk c)) (to_read c) (written c).
Definition execute d p input n := observed (see p) (machine d p input n).
