(* What the checker accepts is true.

   Suppose that a feasible x beats the bound. It refutes the root's task: it lies on the path, obeys
   the lemmas in scope, and falls short of the goal. A node that obeys its rule hands it on to one
   of its children: a lemma to the second if x obeys it, and to the first if not. A leaf has no
   child, so the walk cannot end. *)

From Coq Require Import Qround.
Require Import Facts Table Checker.

(* Splits every accepted conjunction of tests, and turns comparisons into propositions. *)
Ltac tests := repeat match goal with
  | H : _ && _ = true |- _ => apply andb_prop in H as [? ?]
  | H : Qle_bool _ _ = true |- _ => apply Qle_bool_iff in H
  | H : Qeq_bool _ _ = true |- _ => apply Qeq_bool_iff in H
  | H : less _ _ = true |- _ => apply less_iff in H
  | H : forallb _ _ = true |- _ => rewrite forallb_forall in H
  end.

(** * Arithmetic *)

Lemma cancel_eq v : cancel v == v.
Proof.
  destruct v as [n d]. unfold cancel, Qeq. cbn [Qnum Qden].
  pose proof (Z.gcd_nonneg n (Zpos d)).
  destruct (Z.gcd_divide_l n (Zpos d)) as [u Hu], (Z.gcd_divide_r n (Zpos d)) as [v Hv].
  set (g := Z.gcd _ _) in *. clearbody g.
  rewrite Hu, Hv, !Z.div_mul, Z2Pos.id by nia. ring.
Qed.

Lemma total_eq {T} (l : list T) g : total l g == sum l g.
Proof.
  unfold total. rewrite <- (Qplus_0_l (sum l g)). generalize 0.
  induction l; simpl; intros; [|rewrite IHl, cancel_eq]; lra.
Qed.

Lemma get_add t k v j : get (add t k v) j == get t j + (if (k =? j)%Z then v else 0).
Proof.
  unfold add. rewrite get_put. destruct (Z.eqb_spec k j) as [->|]; [apply cancel_eq | lra].
Qed.

Lemma get_add_all v j : ∀ t, get (add_all v t) j == get t j + dense v j.
Proof. unfold add_all, dense. induction v; simpl; intros; [|rewrite IHv, get_add]; lra. Qed.

Definition divides g v := ∃ k, v == inject_Z k * g.

Lemma gcd_divides u v : divides (gcd u v) u ∧ divides (gcd u v) v.
Proof.
  unfold divides, gcd. setoid_rewrite cancel_eq.
  destruct u as [n d], v as [n' d']. cbn [Qnum Qden].
  destruct (Z.gcd_divide_l (n * Zpos d') (n' * Zpos d)) as [k Hk].
  destruct (Z.gcd_divide_r (n * Zpos d') (n' * Zpos d)) as [k' Hk'].
  split; [exists k | exists k']; unfold Qeq; simpl; [rewrite <- Hk | rewrite <- Hk']; lia.
Qed.

Lemma common_divisor l v : v ∈ l → divides (fold_right gcd 0 l) v.
Proof.
  induction l as [|u l IH]; simpl; [easy|]. intros [->|[s Hs]%IH]; [apply gcd_divides|].
  destruct (gcd_divides u (fold_right gcd 0 l)) as [_ [t Ht]].
  exists (s * t)%Z. now rewrite inject_Z_mult, <- Qmult_assoc, <- Ht.
Qed.

Lemma divides_sum {T} (l : list T) g h : (∀ t, t ∈ l → divides g (h t)) → divides g (sum l h).
Proof.
  induction l as [|t l IH]; simpl; intros H; [now exists 0%Z|].
  destruct (H t) as [k Hk], IH as [k' Hk']; auto.
  exists (k + k')%Z. rewrite inject_Z_plus. lra.
Qed.

Lemma distinct_in_range l j : ∀ range, distinct_in range l = true → j ∈ l → get range j = true.
Proof.
  induction l as [|k l IH]; simpl; [easy|]. intros range [Hk H]%andb_prop [<-|Hj]; [easy|].
  apply IH in H; [|easy]. rewrite get_put in H. now destruct Z.eqb.
Qed.

Lemma fold_invariant {S T} (P : S → Prop) step (l : list T) :
  (∀ s t, t ∈ l → P s → P (step s t)) → ∀ s, P s → P (fold_left step l s).
Proof. induction l; simpl; auto 6. Qed.

Lemma default_add_all v t : default (add_all v t) = default t.
Proof. now apply (fold_invariant (fun t' => default t' = default t)). Qed.

Lemma get_nonneg v j : (∀ e, e ∈ v → 0 <= snd e) → 0 <= get (add_all v (const 0)) j.
Proof.
  intros H. rewrite get_add_all, get_const, Qplus_0_l. apply sum_nonneg.
  intros e He. destruct Z.eqb; [auto | easy].
Qed.

Lemma sum_once {T} (all : list T) g l : ∀ range,
  (∀ j, get range j = true → j ∈ indices 0 all ∧ (¬ j ∈ l → g j == 0)) →
  sum (once range l) g == ∑ j ∈ indices 0 all with get range j, g j.
Proof.
  induction l as [|k l IH]; intros range H; cbn [once].
  - symmetry. apply sum_zero. intros j _. destruct (get range j) eqn:R; [now apply H | easy].
  - destruct (get range k) eqn:K.
    + change (sum (k :: ?l) g) with (g k + sum l g). rewrite IH.
      * rewrite <- (sum_single all g k 0), <- sum_add by now apply H. apply sum_eq. intros j _.
        rewrite get_put. destruct (Z.eqb_spec k j) as [<-|]; [rewrite K|]; lra.
      * intros j. rewrite get_put. destruct (Z.eqb_spec k j); [easy|]. intros R%H. simpl in R. tauto.
    + apply IH. intros j R. assert (k ≠ j) by congruence. apply H in R. simpl in R. tauto.
Qed.

(* A sum may skip the indices at which it is 0. *)
Lemma total_once {T} (all : list T) g l : (∀ j, ¬ j ∈ l → g j == 0) →
  total (once (members (indices 0 all)) l) g == sum (indices 0 all) g.
Proof.
  intros H. rewrite total_eq, (sum_once all) by (intros j Hj%get_members; auto).
  apply sum_eq. now intros j ->%get_members.
Qed.

Definition dot (v : sparse) (x : vector) := ∑ e ∈ v, snd e * x (fst e).

Lemma dot_combine x l : ∀ first, dot (combine (indices first l) l) x ==
  ∑ j ∈ indices first l, nth (Z.to_nat (j - first)) l 0 * x j.
Proof.
  unfold dot. induction l as [|v l IH]; intros first; [easy|].
  apply Qplus_comp; [now rewrite Z.sub_diag|]. etransitivity; [apply IH|].
  apply sum_eq. intros j Hj%indices_from.
  now replace (Z.to_nat (j - first)) with (S (Z.to_nat (j - (first + 1)))) by lia.
Qed.

Section Soundness.
Context {I : instance}.
Local Instance prepared : tables := prepare I.
Hypothesis WF : well_formed = true.

Lemma are_columns l j : distinct_in is_column l = true → j ∈ l → j ∈ N.
Proof. intros. eapply get_members, distinct_in_range; eauto. Qed.

Lemma are_rows l i : distinct_in is_row l = true → i ∈ l → i ∈ M.
Proof. intros. eapply get_members, distinct_in_range; eauto. Qed.

Lemma get_cost j : j ∈ N → get cost_of j = c j.
Proof. intros H%indices_from. simpl. now rewrite get_tabulate, Z.sub_0_r. Qed.

Lemma get_row i : i ∈ M → get row_of i = row_at i.
Proof. intros H%indices_from. simpl. now rewrite get_tabulate, Z.sub_0_r. Qed.

Lemma entry_ok i e : i ∈ M → e ∈ coefficients (row_at i) → fst e ∈ N ∧ 0 <= snd e.
Proof.
  intros Hi%indices_from He. pose proof WF as H. unfold well_formed in H. tests.
  assert (R : row_at i ∈ rows) by (apply nth_In; lia).
  apply H in R. tests. apply R in He. tests. now rewrite <- get_members.
Qed.

Lemma activity_sparse i x :
  i ∈ M → activity i x == ∑ e ∈ coefficients (row_at i), snd e * x (fst e).
Proof. intros Hi. apply dense_dot. intros e He. now apply (entry_ok i). Qed.

Lemma entries_ok E : inequality_ok E = true →
  (∀ e, e ∈ on_columns E → fst e ∈ N ∧ 0 <= snd e) ∧ (∀ e, e ∈ on_rows E → fst e ∈ M ∧ 0 <= snd e).
Proof.
  unfold inequality_ok, vector_ok. intros H. tests.
  split; intros e He; rewrite <- Qle_bool_iff; eauto using are_columns, are_rows, in_map.
Qed.

(** * Solutions *)

Lemma price_eq x : is_point x = true → price x == cost (dense x).
Proof.
  intros H. assert (R : ∀ e, e ∈ x → fst e ∈ N) by eauto using are_columns, in_map.
  transitivity (∑ j ∈ N, dense x j * c j); [|apply sum_eq; intros; ring].
  unfold price, N. rewrite total_eq, dense_dot by easy.
  apply sum_eq. intros. now rewrite get_cost by auto.
Qed.

Lemma is_feasible_iff x : is_feasible x = true ↔ feasible (dense x).
Proof.
  assert (X : ∀ j, get (add_all x (const 0)) j == dense x j)
    by (intros; rewrite get_add_all, get_const; lra).
  unfold is_feasible, feasible. rewrite andb_true_iff, forallb_forall, Qle_bool_iff, total_eq.
  apply Morphisms_Prop.and_iff_morphism.
  - unfold zero_one, nonnegative. destruct binary.
    + setoid_rewrite orb_true_iff. setoid_rewrite Qeq_bool_iff. now setoid_rewrite X.
    + setoid_rewrite Qle_bool_iff. now setoid_rewrite X.
  - rewrite sum_eq; [reflexivity|]. intros i Hi. cbv beta. rewrite get_row by easy.
    replace (_ <? _) with (unmet i (dense x)); [easy|]. apply less_proper; [|easy].
    rewrite total_eq, activity_sparse by easy. apply sum_eq. intros. now rewrite X.
Qed.

(** * The rows and columns that a dual does not touch *)

Definition blank_weights W :=
  default (worths W) = 0 ∧ default (loads W) = 0 ∧ default (credits W) = 0.
Definition blank_path P := default (fixed P) = Free ∧ default (decided P) ≠ Dropped.

Lemma add_cut_blank A y W i : blank_weights W → blank_weights (add_cut A y W i).
Proof.
  unfold add_cut, blank_weights. destruct less; [|easy]. cbn [worths loads credits].
  now rewrite default_add_all.
Qed.

Lemma add_lemma_blank A y W E : blank_weights W → blank_weights (add_lemma A y W E).
Proof.
  unfold add_lemma, blank_weights. destruct less; [|easy]. cbn [worths loads credits].
  now rewrite !default_add_all.
Qed.

Lemma weigh_blank G P d W : weigh G P d = Some W → blank_weights W.
Proof.
  unfold weigh. destruct (_ && _); [|easy]. destruct (_ || _); [|easy]. intros [= <-].
  apply fold_invariant; [|easy]. intros W t _ B. unfold add_term.
  destruct (on t); [apply fold_invariant | destruct (get (lemmas P) _)];
    auto using add_cut_blank, add_lemma_blank.
Qed.

Lemma aim_nonneg E k : inequality_ok E = true → 0 <= get (g_of (aim E)) k ∧ 0 <= get (h_of (aim E)) k.
Proof. intros [Columns Rows]%entries_ok. split; apply get_nonneg; [apply Columns | apply Rows]. Qed.

Lemma reduced_unloaded E W j : inequality_ok E = true → blank_weights W →
  ¬ j ∈ written (loads W) → 0 <= reduced (aim E) W j.
Proof.
  intros [G _]%(aim_nonneg E j) (_ & B & _) Hj. unfold reduced.
  rewrite (get_unwritten (loads W)), B by easy. lra.
Qed.

(* L is the sum over all rows and columns. *)
Lemma L_eq E P W z : inequality_ok E = true → blank_path P → blank_weights W → 0 <= z →
  L (aim E) P W z ==
  gained W - inject_Z p * z + sum M (row_part (aim E) P W z) + sum N (column_part (aim E) P W).
Proof.
  intros OK [Fixed Decided] B Z. unfold L. cbv zeta.
  apply Qplus_comp; [apply Qplus_inj_l|]; apply total_once; intros k; rewrite !in_app_iff; intros Hk.
  - destruct B as (Worths & _ & Credits), (aim_nonneg E k OK) as [_ H]. unfold row_part.
    rewrite (get_unwritten (decided P)), (get_unwritten (worths W)), (get_unwritten (credits W)),
      Worths, Credits by tauto.
    destruct (default (decided P)); try easy. minmax; lra.
  - unfold column_part. rewrite (get_unwritten (fixed P)), Fixed by tauto.
    apply Q.min_l, reduced_unloaded; tauto.
Qed.

(** * Duals, as seen from one feasible x *)

Section Solution.
Variable x : vector.
Hypothesis Feasible : feasible x.

Definition u i := if unmet i x then 1 else 0.
Definition left_side E := dot (on_columns E) x + dot (on_rows E) u.
Definition obeys E := inequality_ok E = true ∧ least E <= left_side E.

Lemma u_zero_one i : u i == 0 ∨ u i == 1.
Proof. unfold u. destruct unmet; [now right | now left]. Qed.

Definition on_path P :=
  (∀ j, match get (fixed P) j with Free => True | Zero => x j == 0 | One => x j == 1 end) ∧
  (∀ i, i ∈ M → match get (decided P) i with
                | Undecided => True | Held => unmet i x = false | Dropped => unmet i x = true end) ∧
  (∀ k E, get (lemmas P) k = Some E → obeys E) ∧ blank_path P.

(* The sum of the terms' inequalities, of which those of unmet rows are worth nothing. *)
Definition valid W :=
  gained W + ∑ i ∈ M, get (worths W) i * (1 - u i) <=
  ∑ j ∈ N, get (loads W) j * x j + ∑ i ∈ M, get (credits W) i * u i.

Lemma add_all_dot {T} (l : list T) v t g : (∀ e, e ∈ v → fst e ∈ indices 0 l) →
  ∑ j ∈ indices 0 l, get (add_all v t) j * g j ==
  ∑ j ∈ indices 0 l, get t j * g j + dot v g.
Proof.
  intros H. unfold dot. rewrite <- (dense_dot l), <- sum_add by easy.
  apply sum_eq. intros. rewrite get_add_all. ring.
Qed.

Definition capped_dot (A : set) r (v : sparse) (g : vector) :=
  ∑ e ∈ v with negb (A (fst e)), (if binary then Qmin (snd e) r else snd e) * g (fst e).

Lemma add_shares_dot {T} (l : list T) A r y v t g : (∀ e, e ∈ v → fst e ∈ indices 0 l) →
  ∑ j ∈ indices 0 l, get (add_all (shares A r y v) t) j * g j ==
  ∑ j ∈ indices 0 l, get t j * g j + y * capped_dot A r v g.
Proof.
  intros H. rewrite add_all_dot by (intros ? (e & <- & He)%in_map_iff; now apply (H e)).
  apply Qplus_inj_l. unfold dot, shares, capped_dot. rewrite sum_map, <- sum_scale.
  apply sum_eq. intros e _. simpl. destruct (A (fst e)); simpl; ring.
Qed.

Lemma cut_valid (A : set) i : i ∈ M →
  let R := coefficients (row_at i) in
  let r := residual (fun j => binary && A j) R (b i) in
  0 < r → r * (1 - u i) <= capped_dot (fun j => binary && A j) r R x.
Proof.
  intros Hi R r Hr. pose proof (Qeq_refl r) as E. unfold r at 2, residual in E.
  rewrite total_eq in E. clearbody r. unfold u, capped_dot. destruct (unmet_spec i x) as [_|Met].
  - rewrite Qmult_0_r. apply sum_nonneg. intros e [Hj Ha]%(entry_ok i); [|easy].
    apply (feasible_nonnegative x Feasible) in Hj. destruct negb, binary; minmax; nra.
  - rewrite activity_sparse in Met by easy. rewrite Qmult_1_r.
    pose proof (feasible_zero_one x) as X. destruct binary; simpl in *.
    + apply knapsack_cover with (need := b i); try easy; try lra.
      intros e [Hj Ha]%(entry_ok i); [split|]; easy || now apply X.
    + rewrite sum_zero in E by easy. fold R in Met. lra.
Qed.

(* A lemma is one knapsack, whose items are its columns and its rows. *)
Lemma lemma_valid (A : set) E : obeys E →
  let r := residual (fun j => binary && A j) (on_columns E) (least E) in
  0 < r → r <= capped_dot (fun j => binary && A j) r (on_columns E) x +
               capped_dot (fun _ => false) r (on_rows E) u.
Proof.
  intros [[Columns Rows]%entries_ok Met] r Hr. pose proof (Qeq_refl r) as R.
  unfold r at 2, residual in R. rewrite total_eq in R. clearbody r.
  unfold left_side, dot, capped_dot in *.
  pose proof (feasible_zero_one x) as X. destruct binary; simpl in *.
  - pose proof (knapsack_cover (map inl (on_columns E) ++ map inr (on_rows E))
      (fun t => match t with inl e => A (fst e) | inr _ => false end)
      (fun t => match t with inl e | inr e => snd e end)
      (fun t => match t with inl e => x (fst e) | inr e => u (fst e) end) (least E)) as K.
    setoid_rewrite sum_app in K. setoid_rewrite sum_map in K. apply K; [|easy|lra|].
    + intros ? [(e & <- & [Hj Hg]%Columns)%in_map_iff | (e & <- & [_ Hh]%Rows)%in_map_iff]%in_app_or.
      * split; [easy | now apply X].
      * split; [easy | apply u_zero_one].
    + rewrite (sum_zero (on_rows E)) by easy. lra.
  - rewrite sum_zero in R by easy. lra.
Qed.

Lemma add_cut_valid A y W i : (∀ r, 0 < r → 0 <= y r) → i ∈ M → valid W →
  valid (add_cut (fun j => binary && A j) y W i).
Proof.
  intros Y Hi V. unfold add_cut. rewrite get_row by easy. fold (b i).
  pose proof (cut_valid A i Hi) as Cut. cbv zeta in Cut. set (r := residual _ _ _) in *.
  destruct (less_spec 0 r) as [Hr|]; [|easy]. unfold valid in *. cbn [worths loads credits gained].
  change (add (worths W) i (r * y r)) with (add_all [(i, r * y r)] (worths W)).
  unfold M, N in *. rewrite add_shares_dot, add_all_dot.
  - apply (scale_le (y r)) in Cut; auto. unfold dot. cbn [sum fold_right fst snd]. lra.
  - now intros e [<-|[]].
  - intros e He. now apply (entry_ok i e).
Qed.

Lemma add_lemma_valid A y W E : 0 <= y → obeys E → valid W →
  valid (add_lemma (fun j => binary && A j) y W E).
Proof.
  intros Y Obeys V. unfold add_lemma. destruct (entries_ok E (proj1 Obeys)) as [Columns Rows].
  pose proof (lemma_valid A E Obeys) as Cut. cbv zeta in Cut. set (r := residual _ _ _) in *.
  destruct (less_spec 0 r) as [Hr|]; [|easy]. unfold valid in *. cbn [worths loads credits gained].
  unfold M, N in *. rewrite !add_shares_dot, cancel_eq by (apply Columns || apply Rows).
  apply (scale_le y) in Cut; auto. lra.
Qed.

Lemma weigh_valid G P d W : on_path P → weigh G P d = Some W →
  valid W ∧ 0 <= budget_price d ∧
  (binary = false → ∀ j, j ∈ written (loads W) → 0 <= reduced G W j).
Proof.
  intros (_ & _ & Lemmas & _).
  unfold weigh. destruct (_ && _) eqn:Form; [|easy]. destruct (_ || _) eqn:Fits; [|easy].
  intros [= <-]. apply andb_prop in Form as [Form Terms]. tests. repeat split; [|easy|].
  - apply fold_invariant.
    + intros W t Ht%Terms V. unfold term_ok, in_scope in Ht. unfold add_term. tests.
      destruct (on t) as [|i]; [|destruct (get (lemmas P) i) eqn:Known].
      * apply fold_invariant; [|easy]. intros. apply add_cut_valid; try easy.
        intros. apply Qle_shift_div_l; lra.
      * apply add_lemma_valid; eauto.
      * apply add_cut_valid; try easy. rewrite orb_false_r in *. now apply get_members.
    + unfold valid. cbn [weightless worths loads credits gained].
      rewrite !sum_zero; [easy|..]; intros; rewrite get_const; lra.
  - intros B j Hj. rewrite B, orb_false_l in Fits. tests. now apply Qle_bool_iff, Fits.
Qed.

Lemma left_side_dense E : inequality_ok E = true →
  left_side E == ∑ j ∈ N, get (g_of (aim E)) j * x j + ∑ i ∈ M, get (h_of (aim E)) i * u i.
Proof.
  intros [Columns Rows]%entries_ok. unfold left_side, M, N. cbn [aim g_of h_of].
  rewrite !add_all_dot by (apply Columns || apply Rows).
  rewrite !sum_zero; [lra|..]; intros; rewrite get_const; lra.
Qed.

(* Weak duality, with what x pays beyond L in each column. *)
Lemma weak_duality E P d W : inequality_ok E = true → on_path P → weigh (aim E) P d = Some W →
  let excess j := reduced (aim E) W j * x j - column_part (aim E) P W j in
  (∀ j, j ∈ N → 0 <= excess j) ∧ L (aim E) P W (budget_price d) + sum N excess <= left_side E.
Proof.
  intros OK On HW excess. destruct (weigh_valid _ _ _ _ On HW) as (V & Z & Loaded).
  apply weigh_blank in HW. destruct On as (Columns & Rows & _ & Blank).
  assert (Fits : binary = false → ∀ j, 0 <= reduced (aim E) W j).
  { intros B j. destruct (in_dec Z.eq_dec j (written (loads W))); auto using reduced_unloaded. }
  rewrite left_side_dense, L_eq by easy.
  set (G := aim E) in *. set (z := budget_price d) in *. split.
  - intros j Hj. unfold excess, column_part. specialize (Columns j).
    destruct (get (fixed P) j); try (rewrite Columns; lra).
    destruct Feasible as [X _], binary.
    + destruct (X j Hj) as [->| ->]; minmax; lra.
    + specialize (X j Hj). specialize (Fits eq_refl j). minmax; nra.
  - assert (sum M (row_part G P W z) <=
      ∑ i ∈ M, get (worths W) i * (1 - u i) + ∑ i ∈ M, get (h_of G) i * u i + z * sum M u -
      ∑ i ∈ M, get (credits W) i * u i).
    { rewrite <- sum_scale, <- !sum_add, <- sum_sub. apply sum_le. intros i Hi%Rows.
      unfold row_part, u. destruct (get (decided P) i), (unmet i x); try easy; minmax; lra. }
    assert (sum N (column_part G P W) + sum N excess ==
      ∑ j ∈ N, get (g_of G) j * x j - ∑ j ∈ N, get (loads W) j * x j).
    { rewrite <- sum_add, <- sum_sub. apply sum_eq. intros. unfold excess, reduced. ring. }
    pose proof (scale_le z (sum M u) _ Z (proj2 Feasible)).
    unfold valid in V. lra.
Qed.

Lemma divides_dot g v y :
  (∀ e, e ∈ v → divides g (snd e) ∧ (y (fst e) == 0 ∨ y (fst e) == 1)) → divides g (dot v y).
Proof.
  intros H. apply divides_sum. intros e [[k Hk] [E|E]]%H; [exists 0%Z | exists k]; rewrite E.
  - ring.
  - lra.
Qed.

Lemma grain_divides E : inequality_ok E = true → 0 < grain (aim E) →
  divides (grain (aim E)) (left_side E).
Proof.
  intros [Columns _]%entries_ok. cbn [aim grain]. destruct Feasible as [X _], binary; [|easy].
  intros _. set (g := fold_right _ _ _).
  assert (D : ∀ e, e ∈ on_columns E ++ on_rows E → divides g (snd e))
    by (intros; now apply common_divisor, in_map).
  destruct (divides_dot g (on_columns E) x) as [k Hk], (divides_dot g (on_rows E) u) as [k' Hk'];
    try (intros e He; split; [auto with datatypes | apply u_zero_one || now apply X, Columns]).
  exists (k + k')%Z. unfold left_side. rewrite inject_Z_plus. lra.
Qed.

Lemma reaches_sound E v : inequality_ok E = true → reaches (aim E) v = true →
  v <= left_side E → least E <= left_side E.
Proof.
  intros OK Reaches%Qle_bool_iff H. eapply Qle_trans; [exact Reaches|].
  destruct (less_spec 0 (grain (aim E))) as [G|]; [|easy].
  destruct (grain_divides E OK G) as [k K]. rewrite K in *. apply Qmult_le_compat_r; [|lra].
  rewrite <- Zle_Qle, <- (Qceiling_Z k). now apply Qceiling_resp_le, Qle_shift_div_r.
Qed.

(** * The six rules *)

Lemma out_of_reach_unmet P i :
  on_path P → i ∈ M → out_of_reach P (get row_of i) = true → unmet i x = true.
Proof.
  intros [Columns _] Hi [Short Bounded]%andb_prop. rewrite get_row in * by easy. tests.
  apply less_iff. eapply Qle_lt_trans; [|exact Short].
  rewrite total_eq, activity_sparse by easy. apply sum_le. intros e He.
  destruct (entry_ok i e Hi He) as [Hj Ha]. specialize (Columns (fst e)).
  assert (snd e * x (fst e) <= snd e).
  { destruct Feasible as [X _], binary; [destruct (X _ Hj); nra|].
    simpl in Bounded. tests. apply Bounded in He. tests. rewrite He. lra. }
  unfold is_zero. destruct (get (fixed P) (fst e)); nra.
Qed.

Lemma not_hopeless P lost : on_path P → hopeless P lost ≠ true.
Proof.
  intros On [[Range Lost]%andb_prop Cause]%andb_prop. tests.
  assert (Unmet : ∀ i, i ∈ lost → unmet i x = true) by eauto using out_of_reach_unmet, are_rows.
  destruct On as (_ & Rows & _ & _ & Decided).
  apply orb_prop in Cause as [(i & Hi & Held)%existsb_exists | Many].
  - specialize (Rows i (are_rows _ _ Range Hi)). rewrite (Unmet i Hi) in Rows.
    unfold is_held in Held. now destruct (get (decided P) i).
  - tests. apply (Qlt_not_le _ _ Many). cbn [is_row prepared prepare]. unfold M. rewrite total_once.
    2: { intros i Hi. rewrite in_app_iff, <- get_members in Hi. unfold is_dropped.
         rewrite (get_unwritten (decided P)) by tauto.
         destruct (get (members lost) i), (default (decided P)); tauto || easy. }
    eapply Qle_trans; [|apply Feasible]. apply sum_le. intros i Hi%Rows. unfold is_dropped.
    destruct (get (members lost) i) eqn:Listed.
    + rewrite Unmet by now apply get_members. now destruct orb.
    + now destruct (get (decided P) i), (unmet i x).
Qed.

Lemma fixable_free P l j : fixable P l = true → j ∈ l →
  j ∈ N ∧ get (fixed P) j = Free ∧ (x j == 0 ∨ x j == 1).
Proof.
  intros [Range AllFree]%andb_prop Hj. tests. apply AllFree in Hj as F. unfold is_free in F.
  apply (are_columns _ _ Range) in Hj. destruct (get (fixed P) j); try easy.
  repeat split; [easy | now apply feasible_zero_one].
Qed.

Lemma on_fix_all P l (one : bool) : on_path P → (∀ j, j ∈ l → x j == if one then 1 else 0) →
  on_path (fix_all l (if one then One else Zero) P).
Proof.
  intros (Columns & Rows & Lemmas & Blank) H. split; [|split; [|split]]; try easy.
  - intros j. simpl. rewrite get_put_all. destruct in_dec; [destruct one; auto | apply Columns].
  - unfold blank_path. simpl. now rewrite default_put_all.
Qed.

Lemma on_decide P i : on_path P → on_path (decide i (if unmet i x then Dropped else Held) P).
Proof.
  intros (Columns & Rows & Lemmas). split; [|split]; try easy. intros k Hk. simpl. rewrite get_put.
  destruct (Z.eqb_spec i k) as [->|]; [now destruct unmet | now apply Rows].
Qed.

Lemma on_learn P E : on_path P → obeys E → on_path (learn E P).
Proof.
  intros (Columns & Rows & Lemmas & Blank) Obeys. split; [|split; [|split]]; try easy.
  intros k E'. simpl.
  rewrite get_put. destruct Z.eqb; [now intros [= <-] | apply Lemmas].
Qed.

Definition breaks E := inequality_ok E = true ∧ left_side E < least E.
Definition beats wanted := match wanted with Some G => ∃ E, G = aim E ∧ breaks E | None => True end.
Definition refutes (t : task) := beats (fst t) ∧ on_path (snd t).

Lemma fix_sound E P d W j gain : breaks E → on_path P → weigh (aim E) P d = Some W →
  j ∈ N → get (fixed P) j = Free →
  reaches (aim E) (L (aim E) P W (budget_price d) + gain) = true →
  reduced (aim E) W j * x j - Qmin 0 (reduced (aim E) W j) < gain.
Proof.
  intros [OK Short] On HW Hj F Lifts. destruct (weak_duality E P d W OK On HW) as [Excess Le].
  pose proof (term_le_sum _ _ j Excess Hj) as One. unfold column_part at 1 in One.
  rewrite F in One. apply Qnot_le_lt. intros H. apply reaches_sound in Lifts; easy || lra.
Qed.

Lemma children_sound wanted P n tasks :
  refutes (wanted, P) → children wanted P n = Some tasks → Exists refutes tasks.
Proof.
  intros [Beats On]. cbn [fst snd] in *. destruct n as [d|lost|j|i|d zeros ones|E]; cbn [children].
  - destruct wanted; [|easy]. destruct Beats as (E & -> & OK & Short).
    destruct weigh as [W|] eqn:HW; [|easy]. destruct reaches eqn:Reaches; [exfalso|easy].
    destruct (weak_duality E P d W OK On HW) as [Excess%sum_nonneg Le].
    apply reaches_sound in Reaches; easy || lra.
  - destruct hopeless eqn:H; [now apply not_hopeless in H | easy].
  - destruct fixable eqn:H; [intros [= <-] | easy].
    destruct (fixable_free P [j] j H (in_eq _ _)) as (_ & _ & [E|E]).
    + right; left. split; [easy|]. apply (on_fix_all P [j] false On). now intros ? [<-|[]].
    + left. split; [easy|]. apply (on_fix_all P [j] true On). now intros ? [<-|[]].
  - destruct andb; [intros [= <-] | easy]. apply (on_decide P i) in On.
    destruct unmet; [right|]; now left.
  - destruct wanted; [|easy]. pose proof Beats as (E & -> & Breaks).
    destruct weigh as [W|] eqn:HW; [|easy]. destruct andb eqn:H; [intros [= <-] | easy].
    apply andb_prop in H as [[Fixable Zeros]%andb_prop Ones]. tests. left. split; [easy|].
    apply (on_fix_all _ ones true); [apply (on_fix_all _ zeros false On)|]; intros j Hj;
      destruct (fixable_free P _ j Fixable) as (Nj & F & [X|X]); auto with datatypes.
    + apply Zeros, (fix_sound E P d W j) in Hj; try easy. revert Hj. rewrite X. minmax; lra.
    + apply Ones, (fix_sound E P d W j) in Hj; try easy. revert Hj. rewrite X. minmax; lra.
  - destruct inequality_ok eqn:OK; [intros [= <-] | easy].
    destruct (Qlt_le_dec (left_side E) (least E)).
    + left. split; [now exists E | easy].
    + right; left. split; [easy | now apply on_learn].
Qed.

Lemma on_root : on_path root.
Proof.
  assert (blank_path root) by (split; simpl; [|destruct Z.eqb]; easy).
  split; [|split; [|split; [|easy]]]; intros i; simpl; rewrite get_const; try easy. intros Hi.
  destruct (Z.eqb_spec p 0) as [P|]; [|easy].
  pose proof (all_met x i P Feasible Hi). destruct (unmet_spec i x); easy || lra.
Qed.

Lemma walk_sound wanted proof : beats wanted → walk proof [(wanted, root)] ≠ true.
Proof.
  intros Beats. assert (On : Exists refutes [(wanted, root)]) by (left; now pose proof on_root).
  revert On. generalize [(wanted, root)]. clear wanted Beats.
  induction proof as [|n proof IH]; intros [|[wanted P] open] On; cbn [walk]; try easy.
  destruct children as [tasks|] eqn:H; [|easy]. apply IH, Exists_app.
  apply Exists_cons in On as [On|]; eauto using children_sound.
Qed.

Lemma left_side_cost v : left_side (costs_at_least v) == cost x.
Proof.
  unfold left_side, costs_at_least, N. cbn [on_columns on_rows]. rewrite dot_combine, Qplus_0_r.
  apply sum_eq. intros. now rewrite Z.sub_0_r.
Qed.
End Solution.
End Soundness.

(** * The claims *)

Theorem sound_ratio I : @Sound_ratio I _ check.
Proof.
  intros x stated bound ratio [proof [WF H]%andb_prop]. cbn [holds] in H.
  apply andb_prop in H as [H Walk]. tests.
  assert (Cost : cost (dense x) == stated) by now rewrite <- price_eq.
  assert (Bound : ∀ x', feasible x' → bound <= cost x').
  { intros x' F. apply Qnot_lt_le. intros Beats. apply (walk_sound WF x' F) in Walk; [easy|].
    exists (costs_at_least bound). repeat split; [easy | now rewrite left_side_cost]. }
  split; [now apply is_feasible_iff|]. repeat split; try easy. intros x' F%Bound. nra.
Qed.

Theorem sound_infeasible I : @Sound_infeasible I _ check.
Proof. intros [proof [WF Walk]%andb_prop] x F. now apply (walk_sound WF x F None proof). Qed.

Theorem sound_violated I : @Sound_violated I _ check.
Proof.
  intros x [proof [WF [_ H]%andb_prop]%andb_prop] F%(is_feasible_iff WF).
  unfold prepared in F. now rewrite F in H.
Qed.

Theorem sound_miscounted I : @Sound_miscounted I _ check.
Proof.
  intros x stated [proof [_ [Point H]%andb_prop]%andb_prop].
  rewrite <- price_eq by easy. now apply Qeq_bool_neq, negb_true_iff.
Qed.

Theorem sound_beaten I : @Sound_beaten I _ check.
Proof.
  intros x ratio rival [proof [WF H]%andb_prop]. cbn [holds] in H. tests.
  assert (F : feasible (dense rival)) by now apply is_feasible_iff.
  assert (ratio * cost (dense rival) < cost (dense x)) by now rewrite <- !price_eq.
  split; [|split]; try easy. intros Within. apply Within in F. lra.
Qed.
