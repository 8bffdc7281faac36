(** From the simulation to whole programs. *)
From Keller.shared Require Import Placed Agreement.
From Keller.c0 Require Import ExpressionCode.
From Keller.h0 Require Import Translation Addresses Simulation.

Section Program.
  Variables (d : division) (p : program) (input : list Z).
  Hypothesis good : well_formed p = true.

  Lemma forwards n : leads (step d (compile p)) (finished d (compile p)) seen n (start input) (evaluate d p input n).
  Proof.
    destruct (addresses p good) as (Unique & NotZero & _), (well_formed_parts p good) as (_ & Main & Functions).
    pose proof (linearised resolve 1 _ Unique) as P. unfold trans at 3 in P. rewrite app_assoc in P.
    apply placed_app in P as (middle & First & Rest).
    eapply main_code with (rho := []) (where_is := position (trans p) 1);
      [now apply position_of_no_label| |exact Main|exact First|].
    - intros f F. split; auto. apply in_split in F as (before & later & E).
      rewrite E in Rest at 2. rewrite flat_map_app in Rest. cbn [flat_map] in Rest. take_apart. eauto.
    - repeat split. now intros [].
  Qed.

  Lemma agreement : agree output (evaluate d p input) (execute d p input).
  Proof.
    apply simulation_agrees with (pace := fun n => n); [eauto|apply only_appends|].
    intro n. pose proof (forwards n) as L. destruct (evaluate d p input n); auto; destruct L as (c & ? & E); exists c.
    - now destruct E as (? & ? & _).
    - now rewrite E.
  Qed.

  Lemma stack_is_empty n c : machine d p input n = Halted c -> dk c = [].
  Proof.
    intro H. destruct (proj2 (same_halting agreement (see c))) as [k E]; [exists n; unfold execute; now rewrite H|].
    pose proof (forwards k) as L. rewrite E in L.
    destruct L as (c' & R & Stops & _ & Empty). now rewrite (halts_only_there _ _ _ _ _ R Stops H).
  Qed.
End Program.
