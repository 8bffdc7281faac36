(** The translation from C0 to AM0 (spec/c0-translation.md). *)
From Keller.c0 Require Export Semantics AM0.

Inductive scheme := Voigtlaender | Vogler.

Definition cell (tab : nat -> entry) x := match tab x with Var n => n | _ => 0 end.

Section Translation.
  Variables (how : scheme) (tab : nat -> entry).

  (** c0.simpleexptrans.sum, c0.termtrans.product, and the four c0.factortrans rules *)
  Fixpoint exptrans e : code :=
    match e with
    | Ident x => [Do (match tab x with Const z => LIT z | _ => LOAD (cell tab x) end)]
    | Number z => [Do (LIT z)]
    | Negated e => exptrans e ++ [Do (LIT (-1)); Do (OP Times)]
    | Binary o e1 e2 => exptrans e1 ++ exptrans e2 ++ [Do (OP o)]
    end.

  (** c0.boolexptrans.comparison *)
  Definition boolexptrans '(Comparison e1 r e2) : code := exptrans e1 ++ exptrans e2 ++ [Do (REL r)].

  (** The schemes differ only in these addresses: Voigtländer's is first, Vogler's second. *)
  Definition either (first second : address) := match how with Voigtlaender => first | Vogler => second end.
End Translation.

Fixpoint sttrans how tab s a : code :=
  match s with
  (* c0.sttrans.assignment *)
  | Assignment x e => exptrans tab e ++ [Do (STORE (cell tab x))]
  (* c0.sttrans.if *)
  | If b s =>
      boolexptrans tab b ++ Do (JMC (either how a (dot a 1))) ::
      sttrans how tab s (either how (dot a 1) (dot a 2)) ++ [Label (either how a (dot a 1))]
  (* c0.sttrans.if-else *)
  | IfElse b s1 s2 =>
      boolexptrans tab b ++ Do (JMC (either how a (dot a 1))) ::
      sttrans how tab s1 (either how (dot a 1) (dot a 2)) ++ Do (JMP (dot a 3)) ::
      Label (either how a (dot a 1)) :: sttrans how tab s2 (either how (dot a 2) (dot a 4)) ++ [Label (dot a 3)]
  (* c0.sttrans.while *)
  | While b s =>
      Label (either how (dot a 2) (dot a 1)) :: boolexptrans tab b ++ Do (JMC (either how a (dot a 2))) ::
      sttrans how tab s (either how (dot a 1) (dot a 3)) ++
      [Do (JMP (either how (dot a 2) (dot a 1))); Label (either how a (dot a 2))]
  (* c0.sttrans.scanf *)
  | Scanf x => [Do (READ (cell tab x))]
  (* c0.sttrans.printf *)
  | Printf x => [Do (WRITE (cell tab x))]
  (* c0.sttrans.compound *)
  | Compound ss => stseqtrans how tab ss a 1
  end
(* c0.stseqtrans.sequence, from statement number [i] on *)
with stseqtrans how tab ss a i :=
  match ss with Done => [] | Then s ss => sttrans how tab s (dot a i) ++ stseqtrans how tab ss a (S i) end.

(** c0.trans.program, c0.blocktrans.block *)
Definition trans how p := stseqtrans how (update p) (body p) [1] 1.

Definition compile how p := linearise resolve 1 (trans how p).

(** Takes up to [n] steps of the compiled program. *)
Definition machine how d p input n := run (step d (compile how p)) n (start input).

(** The variables are read out of their cells. *)
Definition see p c :=
  Observation (map (fun x => store (data c) (cell (update p) x)) (variables p)) (inp (data c)) (out (data c)).

Definition execute how d p input n := observed (see p) (machine how d p input n).
