(** ρ ∈ Ident ⇀ v | ⟨e, ρ′⟩ *)
From Keller.fun Require Export Syntax.

Inductive binding := Value (v : value) | Delayed (e : expression) (rho : list (nat * binding)).
Definition environment := list (nat * binding).

(** [x1/v1, …, xn/vn] *)
Definition with_values xs vs : environment := combine xs (map Value vs).

(** [x1/⟨e1, ρ⟩, …, xn/⟨en, ρ⟩] *)
Definition with_delayed xs es rho : environment := combine xs (map (fun e => Delayed e rho) es).
