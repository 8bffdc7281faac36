(** H0: syntax and context conditions (spec/h0.md). In an expression, [Ident i] is the variable xi. *)
From Keller.c0 Require Export Expressions.

(** The name of a function is a word of numbers, so that the conversion from C0 can spell addresses. *)
Definition name := list nat.
Definition same_name : forall f g : name, {f = g} + {f <> g} := list_eq_dec Nat.eq_dec.

Inductive rhs :=
| Result (e : expression)
| Call (f : name) (arguments : list expression)
| Branch (b : condition) (r1 r2 : rhs).

(** [f x1 … xn = r] *)
Record function := Function { name_of : name; arity : nat; rhs_of : rhs }.

(** [d1 … dn main = do x1 <- readLn … xk <- readLn print (f e1 … em)] *)
Record program := Program { functions : list function; reads : nat; callee : name; arguments : list expression }.

Definition main_call p := Call (callee p) (arguments p).

Fixpoint lookup (ds : list function) f :=
  match ds with [] => None | d :: ds => if same_name (name_of d) f then Some d else lookup ds f end.

(** * Context conditions *)

(** The expression uses only x1 … xn. *)
Fixpoint in_scope n e :=
  match e with
  | Ident i => (1 <=? i) && (i <=? n)
  | Number _ => true
  | Negated e => in_scope n e
  | Binary _ e1 e2 => in_scope n e1 && in_scope n e2
  end.

Fixpoint checked ds n r :=
  match r with
  | Result e => in_scope n e
  | Call f es => forallb (in_scope n) es && match lookup ds f with Some d => arity d =? length es | None => false end
  | Branch (Comparison e1 _ e2) r1 r2 => in_scope n e1 && in_scope n e2 && checked ds n r1 && checked ds n r2
  end.

Fixpoint distinct ds :=
  match ds with [] => true | d :: ds => match lookup ds (name_of d) with None => distinct ds | Some _ => false end end.

Definition well_formed p :=
  distinct (functions p) && forallb (fun d => checked (functions p) (arity d) (rhs_of d)) (functions p) &&
  checked (functions p) (reads p) (main_call p).
