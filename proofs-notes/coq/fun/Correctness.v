(** From the simulation to whole programs. *)
From Keller.shared Require Import Placed Agreement.
From Keller.fun Require Import Lists Semantics Translation Addresses Simulation.

Lemma a_fault_prints_nothing s d listing c why : step s d listing c = Fault why -> printed c = None.
Proof. destruct c as [[|m] [|v k] f]; auto. discriminate. Qed.

Section Program.
  Variables (s : strategy) (d : division) (p : program) (input : list value).
  Hypotheses (good : well_formed p = true) (fitting : takes p input = true).
  Let listing := compile s p.
  Let where_is := position (trans s p) 1.

  Lemma functions f F : defined p f = Some F ->
    stands_at s p listing where_is (parameters F) (body F) (where_is (address_of p f)).
  Proof.
    intro D. split; [eapply body_is_declared; eauto|]. destruct (defined_at _ _ _ D) as (k & K & N).
    pose proof (linearised resolve 1 _ (labels_are_unique s p)) as P.
    destruct (placed_each _ _ _ _ _ _ _ _ _ _ P N) as (? & ? & ?). clear P. take_apart.
    unfold address_of. rewrite K. eauto.
  Qed.

  Lemma forwards n : exists r, evaluate s d p input n = as_ending r /\
    follows s d listing n (start s input) r (fun v => At 0 [v] []).
  Proof.
    assert (exists F rest, p = F :: rest) as (F & rest & E) by (destruct p; [easy|eauto]).
    exists (eval s d p n (with_values (parameters F) input) (body F)). split; [now rewrite E|].
    apply (program_code _ _ _ _ _ functions).
    - replace 1 with (where_is (address_of p (name F))); [apply functions|unfold where_is, address_of].
      all: rewrite E; unfold defined; simpl; now rewrite Nat.eqb_refl.
    - apply Nat.eqb_eq. now rewrite E in fitting.
  Qed.

  Theorem agreement : agree (fun _ => []) (evaluate s d p input) (execute s d p input).
  Proof.
    apply simulation_agrees with (pace := fun n => n); eauto. intro n.
    destruct (forwards n) as ([v|why|] & -> & F); simpl in *.
    - now exists (At 0 [v] []).
    - destruct F as (c & ? & ?). eauto using a_fault_prints_nothing.
    - destruct F as [c ?]. eauto.
  Qed.

  Lemma nothing_is_left k c : machine s d p input k = Halted c -> exists v, c = At 0 [v] [].
  Proof.
    intro H. destruct (proj2 (same_halting agreement (printed c))) as [n N].
    { exists k. unfold execute. now rewrite H. }
    destruct (forwards n) as ([v|why|] & E & F); rewrite E in N; try discriminate.
    exists v. eapply halts_only_there; [exact F|reflexivity|exact H].
  Qed.
End Program.
