(** What names stand for (spec/c1.md). The rules and the evaluator share this. *)
From Keller.c1 Require Export Syntax.

Notation location := nat (only parsing).
Inductive meaning := const (z : Z) | var (l : location) | ptr (l : location).
Notation environment := (partial meaning).

(** loc(ρ, w) *)
Definition loc (ρ : environment) w : option location :=
  match w, ρ (name_in w) with Plain _, Some (var l) | Pointee _, Some (ptr l) => Some l | _, _ => None end.

(** loc(ρ, a) *)
Definition target ρ a := match addressed a with Some w => loc ρ w | None => None end.

Definition constant (ρ : environment) w :=
  match w, ρ (name_in w) with Plain _, Some (const z) => Some z | _, _ => None end.
Definition is_pointer (ρ : environment) w :=
  match w, ρ (name_in w) with Plain _, Some (ptr _) => true | _, _ => false end.

Definition with_constants ks (ρ : environment) := fold_left (fun ρ '(k, z) => bind ρ k (const z)) ks ρ.

(** What is compared: the globals in the order of their declaration, and the tapes. *)
Record observation := Observation { final : list Z; unread : list Z; output : list Z }.
