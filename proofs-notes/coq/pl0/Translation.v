(** The translation from PL/0 to M/0 (spec/pl0.md). *)
From Keller.pl0 Require Export Semantics M0.

Notation code := (list (item (instruction address))).

(** * The symbol table *)

Inductive entry := Const (z : Z) | Var (l o : nat) | Proc (l : nat) (a : address) | Undeclared.

(** The table as it is seen from one block further in. *)
Definition inside (tab : name -> entry) x :=
  match tab x with Var l o => Var (S l) o | Proc l a => Proc (S l) a | other => other end.

Fixpoint enter_constants ks tab :=
  match ks with [] => tab | (k, z) :: ks => enter_constants ks (bind tab k (Const z)) end.
Fixpoint enter_variables xs o tab :=
  match xs with [] => tab | x :: xs => enter_variables xs (S o) (bind tab x (Var 0 o)) end.
Fixpoint enter_procedures ps a i tab :=
  match ps with NoMore => tab | Procedure p _ ps => enter_procedures ps a (S i) (bind tab p (Proc 0 (dot a i))) end.

(** * The equations. A name of the wrong kind gives no code; the scope rules exclude it. *)

Definition OP o := match o with Sum => ADD | Difference => SUB | Product => MUL | Quotient => DIV end.

Definition REL r :=
  match r with
  | Equal => EQ | NotEqual => NEQ | Less => LT | LessOrEqual => LTE | Greater => GT | GreaterOrEqual => GTE
  end.

Fixpoint exptrans e (tab : name -> entry) : code :=
  match e with
  (* pl0.exptrans.sum, pl0.termtrans.product *)
  | Negated t => exptrans t tab ++ [Do (OPR NEG)]
  | Binary o e1 e2 => exptrans e1 tab ++ exptrans e2 tab ++ [Do (OPR (OP o))]
  (* pl0.factortrans.variable, pl0.factortrans.constant *)
  | Ident x => match tab x with Var l o => [Do (LOD l o)] | Const z => [Do (LIT z)] | _ => [] end
  (* pl0.factortrans.number *)
  | Number z => [Do (LIT z)]
  (* pl0.factortrans.parentheses *)
  | Parenthesised e => exptrans e tab
  end.

Definition condtrans c tab : code :=
  match c with
  (* pl0.condtrans.odd *)
  | Odd e => exptrans e tab ++ [Do (OPR ODD)]
  (* pl0.condtrans.comparison *)
  | Comparison e1 r e2 => exptrans e1 tab ++ exptrans e2 tab ++ [Do (OPR (REL r))]
  end.

Definition store_in x (tab : name -> entry) : code := match tab x with Var l o => [Do (STO l o)] | _ => [] end.
Definition call p (tab : name -> entry) : code := match tab p with Proc l a => [Do (CAL l a)] | _ => [] end.

Fixpoint sttrans s tab a : code :=
  match s with
  (* pl0.sttrans.empty *)
  | Empty => []
  (* pl0.sttrans.assignment *)
  | Assignment x e => exptrans e tab ++ store_in x tab
  (* pl0.sttrans.call *)
  | Call p => call p tab
  (* pl0.sttrans.read *)
  | Read x => Do (OPR READ) :: store_in x tab
  (* pl0.sttrans.write *)
  | Write e => exptrans e tab ++ [Do (OPR WRITE)]
  (* pl0.sttrans.compound *)
  | Compound ss => sttrans_from 1 ss tab a
  (* pl0.sttrans.if *)
  | If c s => condtrans c tab ++ Do (JPC a) :: sttrans s tab (dot a 1) ++ [Label a]
  (* pl0.sttrans.if-else *)
  | IfElse c s1 s2 =>
      condtrans c tab ++ Do (JPC a) :: sttrans s1 tab (dot a 1) ++ Do (JMP (dot a 3)) ::
      Label a :: sttrans s2 tab (dot a 2) ++ [Label (dot a 3)]
  (* pl0.sttrans.while *)
  | While c s =>
      Label (dot a 2) :: condtrans c tab ++ Do (JPC a) :: sttrans s tab (dot a 1) ++ [Do (JMP (dot a 2)); Label a]
  end
with sttrans_from i ss tab a :=
  match ss with Done => [] | Then s ss => sttrans s tab (dot a i) ++ sttrans_from (S i) ss tab a end.

(** pl0.blocktrans.block *)
Fixpoint blocktrans how b tab a : code :=
  let 'Block ks xs ps s := b in
  let tab0 := enter_variables xs 3 (enter_constants ks (inside tab)) in
  let own :=
    Do (INT (Z.of_nat (3 + length xs))) ::
    sttrans s (enter_procedures ps a 1 tab0) (dot (dot a 0) 1) ++ [Do (OPR RET)] in
  match how with
  | Kuechlin => own ++ procedures_from how 1 ps tab0 a
  | Wirth => Do (JMP (dot a 0)) :: procedures_from how 1 ps tab0 a ++ Label (dot a 0) :: own
  end
with procedures_from how i ps tab a :=
  match ps with
  | NoMore => []
  | Procedure p b ps =>
      let tabi := bind tab p (Proc 0 (dot a i)) in
      Label (dot a i) :: blocktrans how b tabi (dot a i) ++ procedures_from how (S i) ps tabi a
  end.

(** pl0.trans.program *)
Definition trans how program : code :=
  let main := blocktrans how program (fun _ => Undeclared) [1] in
  match how with
  | Kuechlin => Do (CAL 0 [1]) :: Label [2] :: Do (JMP [2]) :: Label [1] :: main
  | Wirth => main
  end.

(** * Running the code *)

Definition compile how program := linearise resolve 0 (trans how program).

Definition machine how program input n := run (step how (compile how program)) n (start how input).

(** The main program's variables follow the three links of its frame. *)
Definition see how program c :=
  Observation (map (fun j => get (stack c) (bottom how + 3 + j)) (seq 0 (length (variables program)))) (Inp c) (Out c).

Definition execute how program input n := observed (see how program) (machine how program input n).
