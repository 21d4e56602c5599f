(* What chapters 3 and 4 share: the loop on all unmet rows, and the cheapest of many runs. *)

Require Export Loop Guarantees.

Section Guessing.
Context {I : instance} {C : choices}.
Hypotheses (Data : covering) (B : binary = true) (Fair : fair C).

Definition is_a_cover R := NoDup (picks R) ∧ incl (picks R) N ∧ feasible (cover R).

Lemma all_unmet_spec S on : all_unmet S = Some on → on = All ∧ inject_Z p < size (M_ S).
Proof.
  unfold all_unmet. destruct is_cover eqn:Cover; [easy|]. intros [= <-]. split; [easy|].
  apply less_iff. unfold less. rewrite <- unmet_rows_eq by easy. now apply negb_true_iff.
Qed.

Lemma raises_all S on : all_unmet S = Some on → exists_in on.
Proof. now intros [-> _]%all_unmet_spec. Qed.

Lemma on_all_rows free G : NoDup G → incl G N → match from_guess all_unmet free G with
  | Some R => grown all_unmet free G R ∧ is_a_cover R
  | None => ∀ x, feasible x → ¬ allows G free x
  end.
Proof.
  intros Distinct Columns. lapply (from_guess_spec _ free G Data raises_all Distinct Columns Fair).
  - destruct from_guess as [R|]; [|easy]. intros [Grown Done]. split; [easy|].
    destruct (grown_picks _ _ _ Distinct Columns R Grown). do 2 (split; [easy|]).
    apply is_cover_iff; try easy. unfold all_unmet in Done. now destruct is_cover.
  - intros S on x [-> Many]%all_unmet_spec F. pose proof (supplied_by_solution Data S x B F).
    cbn [asked] in *. lra.
Qed.

Lemma steps_on_all free G R t : grown all_unmet free G R → t ∈ steps R →
  raised t = All ∧ ¬ feasible (all_but_last R).
Proof.
  intros Grown Ht. destruct (grown_steps _ _ _ R t Grown Ht) as (_ & [-> _]%all_unmet_spec & _).
  destruct (grown_last _ _ _ R Grown) as [[Steps _]|(on & s & _ & _ & [_ Many]%all_unmet_spec & _)];
    [now rewrite Steps in Ht|].
  split; [easy|]. unfold all_but_last. rewrite feasible_ones by easy. lra.
Qed.

Lemma solves_weaker result (P P' : run → Prop) :
  (∀ R, P R → P' R) → solves result P → solves result P'.
Proof. destruct result; simpl; intuition. Qed.

Lemma cheapest_solves results (P : run → Prop) k :
  (∀ R, Some R ∈ results → is_a_cover R ∧ P R) →
  (∀ x, feasible x → ∃ R, Some R ∈ results ∧ cost (cover R) <= k * cost x) →
  solves (cheapest results) (fun R => P R ∧ within k (cover R)).
Proof.
  intros Each Some_guess. unfold cheapest. set (runs := flat_map _ _).
  set (key := fun R => total _ _).
  assert (Runs : ∀ R, R ∈ runs ↔ Some R ∈ results).
  { intros R. unfold runs. rewrite in_flat_map.
    split; [intros ([R'|] & ? & In); [now destruct In as [<-|[]] | easy]|].
    intros. exists (Some R). simpl. auto. }
  assert (Key : ∀ R, R ∈ runs → key R == cost (cover R))
    by (intros R [(? & ? & _) _]%Runs%Each; now apply total_cost).
  destruct (least_by_spec key runs) as [Empty Least]. destruct least_by as [|R rest]; simpl.
  - intros x (R & In%Runs & _)%Some_guess. now rewrite Empty in In.
  - destruct (Least R (in_eq _ _)) as [In Best].
    destruct (Each R) as [(_ & _ & F) ?]; [now apply Runs|].
    do 2 (split; [easy|]). intros x (R' & In'%Runs & Good)%Some_guess.
    apply Best in In' as Cheaper. rewrite !Key in Cheaper by easy. lra.
Qed.
End Guessing.
