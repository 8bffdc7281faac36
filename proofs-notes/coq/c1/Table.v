(** The symbol tables (spec/c1-translation.md), and the context conditions (spec/c1.md). *)
From Keller.c1 Require Export Syntax AM1.

Inductive entry := Var (b : base) (o : Z) | VarRef (o : Z) | Proc (i : nat) | Const (z : Z).
Definition table := partial entry.

(** A later entry hides an earlier one. *)
Fixpoint enter_variables xs b o (tab : table) :=
  match xs with [] => tab | x :: xs => enter_variables xs b (o + 1)%Z (bind tab x (Var b o)) end.

Fixpoint enter_parameters qs o (tab : table) :=
  match qs with
  | [] => tab
  | q :: qs => enter_parameters qs (o + 1)%Z (bind tab (name_of q) (if q then Var Lokal o else VarRef o))
  end.

Fixpoint enter_functions fs i (tab : table) :=
  match fs with [] => tab | F :: fs => enter_functions fs (S i) (bind tab (name F) (Proc i)) end.

Definition enter_constants ks (tab : table) := fold_left (fun tab '(k, z) => bind tab k (Const z)) ks tab.
Definition update decl b tab := enter_variables (variables decl) b 1 (enter_constants (constants decl) tab).

(** tab_f for the [i]th function [F]: the globals, the functions up to [F] but for [main], the
    parameters from the offset 1 - n - 2 on, and the locals. *)
Definition tab_of p F i :=
  update (locals F) Lokal
    (enter_parameters (parameters F) (1 - Z.of_nat (length (parameters F)) - 2)
       (enter_functions (firstn i (removelast (functions p))) 1 (update (globals p) Global empty))).

Section Conditions.
  Variable tab : table.

  Definition is_place w :=
    match w, tab (name_in w) with Plain _, Some (Var _ _) | Pointee _, Some (VarRef _) => true | _, _ => false end.
  Definition is_constant w := match w, tab (name_in w) with Plain _, Some (Const _) => true | _, _ => false end.
  Definition is_reference w := match w, tab (name_in w) with Plain _, Some (VarRef _) => true | _, _ => false end.

  Fixpoint declared e :=
    match e with
    | Ident w => is_constant w || is_place w
    | Number _ => true
    | Parenthesised e | Negated e => declared e
    | Binary _ e1 e2 => declared e1 && declared e2
    end.

  Definition comparable '(Comparison e1 _ e2) := declared e1 && declared e2.
  Definition is_number a := match a with Expression e => declared e | AddressOf _ => false end.
  Definition is_address a := match addressed a with Some w => is_place w | None => false end.

  Fixpoint suit qs es :=
    match qs, es with
    | [], [] => true
    | Value _ :: qs, e :: es => is_number e && suit qs es
    | Reference _ :: qs, e :: es => is_address e && suit qs es
    | _, _ => false
    end.
End Conditions.

Fixpoint checked p tab s :=
  match s with
  | Assignment w a => if is_reference tab w then is_address tab a else is_place tab w && is_number tab a
  | If b s | While b s => comparable tab b && checked p tab s
  | IfElse b s1 s2 => comparable tab b && checked p tab s1 && checked p tab s2
  | Scanf w | Printf w => is_place tab w
  | Call f es =>
      match tab f, function_named p f with Some (Proc _), Some F => suit tab (parameters F) es | _, _ => false end
  | Compound ss => all_checked p tab ss
  end
with all_checked p tab ss := match ss with Done => true | Then s ss => checked p tab s && all_checked p tab ss end.

Fixpoint distinct xs := match xs with [] => true | x :: xs => negb (existsb (Nat.eqb x) xs) && distinct xs end.
Definition names decl := map fst (constants decl) ++ variables decl.

Fixpoint functions_checked p fs i :=
  match fs with
  | [] => true
  | F :: fs =>
      distinct (map name_of (parameters F) ++ names (locals F)) && all_checked p (tab_of p F i) (body F) &&
      functions_checked p fs (S i)
  end.

Definition ends_in_main p := match rev (functions p) with Void f [] _ _ :: _ => f =? main | _ => false end.

Definition well_formed p :=
  ends_in_main p && distinct (map name (functions p) ++ names (globals p)) && functions_checked p (functions p) 1.
