(** An endless run, which no computation can show. *)
From Keller.shared Require Import Agreement.
From Keller.fun Require Import Semantics Examples.

Lemma for_ever d n : forall z, eval ByValue d unused n (with_values [3] [Int z]) (Call 2 [one_more 3]) = OutOfFuel.
Proof. induction n as [|n IH]; intro z; [reflexivity|apply IH]. Qed.

Lemma unused_diverges d z : diverges (evaluate ByValue d unused [Int z]).
Proof.
  intros [|n]; [exact I|]. pose proof (for_ever d n z) as Never.
  unfold evaluate. cbn. cbn in Never. now rewrite Never.
Qed.
