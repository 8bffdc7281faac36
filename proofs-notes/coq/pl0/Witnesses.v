(** A program that recurses for ever, and writes as many sevens as one asks for. *)
From Keller.shared Require Import Agreement.
From Keller.pl0 Require Import Semantics Examples.

Lemma sevens_recursion n (s := begin [Write (Number 7); Call 0]) : forall written,
  exec n (WithProcedure 0 (Block [] [] NoMore s) Nothing) s (State [] [] written) =
  Running (State [] [] (written ++ repeat 7%Z n)).
Proof.
  induction n as [|n IH]; intro written; simpl; [now rewrite app_nil_r|].
  unfold activate. simpl. now rewrite IH, <- app_assoc.
Qed.

Lemma sevens_evaluated n : evaluate sevens [] (S n) = Running (Observation [] [] (repeat 7%Z n)).
Proof. unfold evaluate, activate. simpl. unfold activate. simpl. now rewrite sevens_recursion. Qed.

Lemma sevens_go_on : diverges (evaluate sevens []) /\ forall n, writes output (evaluate sevens []) (repeat 7%Z n).
Proof.
  split; [intros [|n]; [easy|]|intro n; exists (S n)]; rewrite sevens_evaluated; simpl; auto.
Qed.
