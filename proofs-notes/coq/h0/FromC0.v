(** The conversion from C0 to H0 (spec/h0-translation.md). The function fa has the address a as its name. *)
From Keller.shared Require Export Code.
From Keller.c0 Require Export Syntax.
From Keller.h0 Require Export Syntax.

Section Equations.
  (** C0's symbol table says which xj a variable becomes, and there are [m] of them. *)
  Variables (tab : nat -> entry) (m : nat).

  Definition index x := match tab x with Var j => j | _ => 0 end.

  (** A constant is replaced by its value. *)
  Fixpoint respell e :=
    match e with
    | Ident x =>
        match tab x with
        | Const z => if (z <? 0)%Z then Negated (Number (- z)) else Number z
        | _ => Ident (index x)
        end
    | Number z => Number z
    | Negated e => Negated (respell e)
    | Binary o e1 e2 => Binary o (respell e1) (respell e2)
    end.

  (** fb X *)
  Definition go b := Call b (map Ident (seq 1 m)).
  (** fb x1 … e … xm, with e in place of xj *)
  Definition go_with b j e := Call b (map (fun i => if i =? j then e else Ident i) (seq 1 m)).
  Definition branch '(Comparison e1 r e2) yes no := Branch (Comparison (respell e1) r (respell e2)) (go yes) (go no).

  (** Where a sequence starts whose first statement is at a.j, and after which b runs. *)
  Definition entrance ss (a : name) j b := match ss with Done => b | Then _ _ => dot a j end.

  (** [b] is the address of what runs next. *)
  Fixpoint sttrans s (a b : name) : list function :=
    match s with
    | Assignment x e => [Function a m (go_with b (index x) (respell e))]
    | If c s => Function a m (branch c (dot a 1) b) :: sttrans s (dot a 1) b
    | IfElse c s1 s2 =>
        Function a m (branch c (dot a 1) (dot a 2)) :: sttrans s1 (dot a 1) b ++ sttrans s2 (dot a 2) b
    | While c s => Function a m (branch c (dot a 1) b) :: sttrans s (dot a 1) a
    | Compound ss => Function a m (go (entrance ss a 1 b)) :: seqtrans ss a 1 b
    | Scanf _ | Printf _ => []
    end
  with seqtrans ss a j b :=
    match ss with
    | Done => []
    | Then s ss => sttrans s (dot a j) (entrance ss a (S j) b) ++ seqtrans ss a (S j) b
    end.

  (** Without input or output. *)
  Fixpoint silent s :=
    match s with
    | Assignment _ _ => true
    | If _ s | While _ s => silent s
    | IfElse _ s1 s2 => silent s1 && silent s2
    | Compound ss => all_silent ss
    | Scanf _ | Printf _ => false
    end
  with all_silent ss := match ss with Done => true | Then s ss => silent s && all_silent ss end.

  (** sttrans(sj, j, j+1) for each statement from the [j]th on, and at last f(n+1) X = xi. *)
  Fixpoint equations ss j : option (list function) :=
    match ss with
    | Done => None
    | Then s ss =>
        if silent s then option_map (app (sttrans s [j] [S j])) (equations ss (S j))
        else match s, ss with Printf x, Done => Some [Function [j] m (Result (Ident (index x)))] | _, _ => None end
    end.

  (** After x1 … xk have been read: how many are read in all, and the statements after that. *)
  Fixpoint past_the_reads ss k :=
    match ss with
    | Then (Scanf x) rest => if index x =? S k then past_the_reads rest (S k) else (k, ss)
    | _ => (k, ss)
    end.
End Equations.

(** The jth variable to be declared becomes xj. The result is [None] unless this is an (m, k, i)-program. *)
Definition convert (p : c0.Syntax.program) : option program :=
  let m := length (variables p) in
  let (k, statements) := past_the_reads (update p) (body p) 0 in
  let start j := if j <=? k then Ident j else Number 0 in
  option_map (fun ds => Program ds k [1] (map start (seq 1 m))) (equations (update p) m statements 1).

(** keller numbers the variables otherwise if they are declared in another order than they are read. *)
Definition redeclare p order := c0.Syntax.Program (constants p) order (body p).
