(** The programs of examples/ as terms, and one that divides. The Rust test holds them to the files. *)
From Keller.fun Require Export Syntax.

Definition literal z := Constant (Int z).
Definition is_zero x := Binary (Comparison Equal) (Param x) (literal 0).
Definition one_more x := Binary (Arithmetic Plus) (Param x) (literal 1).
Definition one_less x := Binary (Arithmetic Minus) (Param x) (literal 1).

(** A(m, n) = if m == 0 then n + 1 else if n == 0 then A(m - 1, 1) else A(m - 1, A(m, n - 1)) *)
Definition ackermann := [
  Define 0 [1; 2]
    (If (is_zero 1) (one_more 2)
    (If (is_zero 2) (Call 0 [one_less 1; literal 1]) (Call 0 [one_less 1; Call 0 [Param 1; one_less 2]])))].

(** Main(x) = First(x, Forever(x))   First(a, b) = a   Forever(x) = Forever(x + 1) *)
Definition unused := [
  Define 0 [3] (Call 1 [Param 3; Call 2 [Param 3]]);
  Define 1 [4; 5] (Param 4);
  Define 2 [3] (Call 2 [one_more 3])].

(** F(x) = G(1 / x)   G(a) = a *)
Definition reciprocal := [Define 0 [2] (Call 1 [Binary (Arithmetic Divide) (literal 1) (Param 2)]); Define 1 [3] (Param 3)].

(** The signatures of a program that has no truth value as an argument or result. *)
Definition all_integers p : signatures :=
  fun f => (match defined p f with Some F => map (fun _ => Integer) (parameters F) | None => [] end, Integer).
