(* The thesis's own step: its conditions imply its ratios. *)

Require Import Facts.

Section Thesis.
Context {I : instance}.

(** * The two halves of Lemma 2.2.1, for any left sides of a dual's constraints *)

Lemma tight left x : nonnegative x → (∀ j, j ∈ N → 0 < x j → left j == c j) →
  cost x == ∑ j ∈ N, left j * x j.
Proof.
  intros X H. apply sum_eq. intros j Hj.
  destruct (Qle_lt_or_eq _ _ (X j Hj)) as [Pos | <-]; [rewrite H by easy|]; ring.
Qed.

Lemma tight_zero_one left x : zero_one x → (∀ j, j ∈ N → x j == 1 → left j == c j) →
  cost x == ∑ j ∈ N, left j * x j.
Proof.
  intros X H. apply tight; [now apply zero_one_nonnegative|].
  intros j Hj Pos. destruct (X j Hj); [lra | auto].
Qed.

Lemma below left x : nonnegative x → (∀ j, j ∈ N → left j <= c j) →
  ∑ j ∈ N, left j * x j <= cost x.
Proof. intros X H. apply sum_le. intros. apply Qmult_le_compat_r; auto. Qed.

(* A multiplier that is 0 asks nothing of its inequality. *)
Lemma at_most {T} (l : list T) y g h k :
  (∀ t, t ∈ l → 0 <= y t) → (∀ t, t ∈ l → 0 < y t → g t <= k * h t) →
  ∑ t ∈ l, g t * y t <= k * (∑ t ∈ l, h t * y t).
Proof.
  intros Y H. rewrite <- sum_scale. apply sum_le. intros t Ht.
  destruct (Qle_lt_or_eq _ _ (Y t Ht)) as [Pos | <-]; [specialize (H t Ht Pos); nra | lra].
Qed.

Lemma at_least {T} (l : list T) y g h :
  (∀ t, t ∈ l → 0 <= y t) → (∀ t, t ∈ l → h t <= g t) → ∑ t ∈ l, h t * y t <= ∑ t ∈ l, g t * y t.
Proof. intros Y H. apply sum_le. intros. apply Qmult_le_compat_r; auto. Qed.

Lemma by_sets (sets : list set) u y x :
  ∑ j ∈ N, (∑ A ∈ sets with negb (A j), u j A * y A) * x j ==
  ∑ A ∈ sets, (∑ j ∈ N with negb (A j), u j A * x j) * y A.
Proof.
  rewrite !sum_swap_scaled, sum_swap. do 2 (apply sum_eq; intros). destruct negb; ring.
Qed.

Lemma by_rows sets y x :
  ∑ j ∈ N, (∑ i ∈ M, load sets i (y i) j) * x j == ∑ i ∈ M, ∑ A ∈ sets, capped i A x * y i A.
Proof. rewrite sum_swap_scaled. apply sum_eq. intros i _. apply by_sets. Qed.

(** * The relaxation (2.11) *)

Lemma b_nonneg i A : 0 <= b_ i A.
Proof. apply Q.le_max_l. Qed.

Lemma capped_nonneg i A x : nonnegative (a i) → nonnegative x → 0 <= capped i A x.
Proof.
  intros Ha X. apply sum_nonneg. intros j Hj. destruct negb; [|easy].
  apply Qmult_le_0_compat; [apply Q.min_glb|]; auto using b_nonneg.
Qed.

Lemma relaxation i A x :
  nonnegative (a i) → zero_one x → b i <= activity i x → b_ i A <= capped i A x.
Proof.
  intros Ha X Met. destruct (Q.max_spec 0 (b i - ∑ j ∈ N with A j, a i j)) as [[_ E]|[_ E]];
    fold (b_ i A) in E.
  - apply knapsack_cover with (need := b i); auto using b_nonneg. lra.
  - rewrite E. auto using capped_nonneg, zero_one_nonnegative.
Qed.

(* The empty set gives back the row itself. *)
Lemma unrelax i x : nonnegative x → (∀ A, b_ i A <= capped i A x) → b i <= activity i x.
Proof.
  intros X H. specialize (H (fun _ => false)). eapply Qle_trans; [|eapply Qle_trans; [exact H|]].
  - unfold b_. rewrite sum_zero by easy. minmax; lra.
  - apply sum_le. intros j Hj. apply Qmult_le_compat_r; [apply Q.le_min_l | auto].
Qed.

Lemma relaxation_of_cip x i A :
  covering → binary = true → p = 0%Z → feasible x → i ∈ M → b_ i A <= capped i A x.
Proof.
  intros (_ & _ & Data) B P F Hi.
  apply relaxation; [now apply Data | now apply feasible_zero_one | now apply all_met].
Qed.

(** * Chapter 2 *)

Lemma by_edges E z x : edges E →
  ∑ j ∈ N, (∑ e ∈ E with (fst e =? j)%Z || (snd e =? j)%Z, z e) * x j ==
  ∑ e ∈ E, (x (fst e) + x (snd e)) * z e.
Proof.
  intros Edges. rewrite sum_swap_scaled. apply sum_eq. intros [u v] (Hu & Hv & Ne)%Edges. simpl.
  rewrite <- (sum_single costs x u 0 Hu), <- (sum_single costs x v 0 Hv).
  rewrite <- sum_add, Qmult_comm, <- sum_scale. apply sum_eq. intros j _.
  destruct (Z.eqb_spec u j), (Z.eqb_spec v j); simpl; lra || congruence.
Qed.

Theorem lemma_2_2_2 : Lemma_2_2_2.
Proof.
  intros E x sets y z Edges [X _] (Y & Z & Fits & Tight & B1 & B2) x' (X' & Cuts & Forced).
  apply (tight _ x X) in Tight. apply (below _ x' X') in Fits.
  assert (Split : ∀ x,
    ∑ j ∈ N, (load sets 0 y j + ∑ e ∈ E with (fst e =? j)%Z || (snd e =? j)%Z, z e) * x j ==
    ∑ A ∈ sets, capped 0 A x * y A + ∑ e ∈ E, (x (fst e) + x (snd e)) * z e).
  { intros v. unfold capped. rewrite <- by_edges, <- by_sets, <- sum_add by easy.
    apply sum_eq. intros. unfold load. ring. }
  rewrite Split in Tight, Fits.
  assert (∑ A ∈ sets, capped 0 A x * y A <= 2 * (∑ A ∈ sets, capped 0 A x' * y A)).
  { apply at_most; [easy|]. intros A HA Pos. specialize (B2 A HA Pos). specialize (Cuts A). lra. }
  assert (∑ e ∈ E, (x (fst e) + x (snd e)) * z e <=
          2 * (∑ e ∈ E, (x' (fst e) + x' (snd e)) * z e)).
  { apply at_most; [easy|]. intros [u v] He Pos.
    specialize (B1 u v He Pos). specialize (Forced u v He). simpl. lra. }
  lra.
Qed.

Theorem corollary_2_2_1 : Corollary_2_2_1.
Proof.
  intros E x sets y z Ha Edges X F Conditions. split.
  - destruct F as (? & ? & ?). repeat split; auto using unrelax.
  - intros x' (? & ? & ?). apply (lemma_2_2_2 E x sets y z); try easy.
    repeat split; auto using zero_one_nonnegative, relaxation.
Qed.

Theorem lemma_2_3_1 : Lemma_2_3_1.
Proof.
  intros k x sets y Data B P K left X Cuts Y Fits Tight Slack.
  pose proof (zero_one_nonnegative x X) as X0. split; [split|].
  - now rewrite B.
  - rewrite P, sum_zero; [easy|]. intros i Hi.
    assert (b i <= activity i x) by auto using unrelax. destruct (unmet_spec i x); lra.
  - intros x' F. rewrite (tight left x X0 Tight).
    eapply Qle_trans; [|apply scale_le, (below left); auto using feasible_nonnegative].
    unfold left. rewrite !by_rows, <- sum_scale. apply sum_le. intros i Hi.
    apply at_most; [auto|]. intros A HA Pos.
    eapply Qle_trans; [now apply Slack|]. auto using scale_le, relaxation_of_cip.
Qed.

(** * Chapter 3 *)

Lemma lemma_3_3_1 x A : covering → binary = true → p = 0%Z → feasible x →
  size (M_ A) <= ∑ j ∈ N with negb (A j), U j A * x j.
Proof.
  intros Data B P F. apply Qle_trans with (∑ i ∈ M_ A, capped i A x * / b_ i A).
  - apply sum_le. intros i [Hi Pos%less_iff]%filter_In. apply Qle_shift_div_l; [easy|].
    rewrite Qmult_1_l. now apply relaxation_of_cip.
  - unfold capped. rewrite sum_swap_scaled. apply sum_le. intros j _. destruct negb.
    + unfold U, Qdiv. rewrite Qmult_comm, <- sum_scale. apply sum_le. intros. lra.
    + rewrite sum_zero; [easy|]. intros. ring.
Qed.

Theorem lemma_3_3_2 : Lemma_3_3_2.
Proof.
  intros α x sets y Data B P K X left Y Fits Tight Slack x' F.
  rewrite (tight_zero_one left x X Tight).
  eapply Qle_trans; [|apply scale_le, (below left); auto using feasible_nonnegative].
  unfold left. rewrite !by_sets. apply at_most; [easy|]. intros A HA Pos.
  eapply Qle_trans; [now apply Slack|]. auto using scale_le, lemma_3_3_1.
Qed.

(** * Chapter 4 *)

Lemma inequality_4_13 i A x : zero_one x → i ∈ M → capped i A x <= f * b_ i A.
Proof.
  intros X Hi. pose proof (b_nonneg i A).
  apply Qle_trans with ((∑ j ∈ N with 0 <? a i j, 1) * b_ i A).
  - rewrite Qmult_comm, <- sum_scale. apply sum_le. intros j Hj. unfold a_.
    destruct negb, (less_spec 0 (a i j)), (X j Hj) as [E|E]; rewrite ?E; minmax; lra.
  - apply Qmult_le_compat_r; [|easy]. unfold f. induction M as [|k l IH]; [easy|]. simpl.
    apply Q.max_le_iff. destruct Hi as [->|]; [left; lra | auto].
Qed.

Lemma inequality_4_14 x :
  binary = true → zero_one x → ¬ feasible x → inject_Z p + 1 <= ∑ i ∈ M with unmet i x, 1.
Proof.
  intros B X. unfold feasible. destruct (count_integral M (fun i => unmet i x)) as [k ->].
  change 1 with (inject_Z 1). rewrite B, <- inject_Z_plus, <- !Zle_Qle. intuition lia.
Qed.

Lemma weak_duality_4_11 sets y z x : covering → binary = true → feasible x →
  (∀ i A, i ∈ M → A ∈ sets → 0 <= y i A) → 0 <= z →
  (∀ j, j ∈ N → ∑ i ∈ M, load sets i (y i) j <= c j) → (∀ i, i ∈ M → worth sets i (y i) <= z) →
  ∑ i ∈ M, worth sets i (y i) - inject_Z p * z <= cost x.
Proof.
  intros (_ & _ & Data) B F Y Z Fits Worth. pose proof (feasible_nonnegative x F) as X.
  apply (below _ x X) in Fits. rewrite by_rows in Fits. pose proof (scale_le z _ _ Z (proj2 F)).
  enough (∑ i ∈ M, worth sets i (y i) <=
          ∑ i ∈ M, ∑ A ∈ sets, capped i A x * y i A + z * (∑ i ∈ M with unmet i x, 1)) by lra.
  rewrite <- sum_scale, <- sum_add. apply sum_le. intros i Hi.
  destruct (Data i Hi) as [Ha _], (unmet_spec i x).
  - specialize (Worth i Hi). enough (0 <= ∑ A ∈ sets, capped i A x * y i A) by lra.
    apply sum_nonneg. auto using Qmult_le_0_compat, capped_nonneg.
  - rewrite Qmult_0_r, Qplus_0_r. apply at_least; auto using relaxation, feasible_zero_one.
Qed.

Theorem lemma_4_3_2 : Lemma_4_3_2.
Proof.
  intros x sets y z Data B X Short left Y Z Fits Worth Tight Full Slack α value.
  assert (P : 0 <= inject_Z p) by (change 0 with (inject_Z 0); rewrite <- Zle_Qle; apply Data).
  assert (Alpha : f <= α ∧ inject_Z p + 1 <= α) by (unfold α; minmax; lra). clearbody α. split.
  - assert (cost x <=
            α * (∑ i ∈ M, worth sets i (y i)) - (α - 1) * z * (∑ i ∈ M with unmet i x, 1)).
    { rewrite (tight_zero_one left x X Tight). unfold left.
      rewrite by_rows, <- !sum_scale, <- sum_sub. apply sum_le. intros i Hi.
      destruct (unmet i x) eqn:Unmet.
      - rewrite <- (Full i Hi Unmet).
        enough (∑ A ∈ sets, capped i A x * y i A <= 1 * worth sets i (y i)) by lra.
        apply at_most; [auto|]. intros. rewrite Qmult_1_l. auto.
      - enough (∑ A ∈ sets, capped i A x * y i A <= α * worth sets i (y i)) by lra.
        apply at_most; [auto|]. intros A _ _.
        pose proof (inequality_4_13 i A x X Hi). pose proof (b_nonneg i A). nra. }
    assert (K : 0 <= (α - 1) * z) by nra.
    pose proof (scale_le _ _ _ K (inequality_4_14 x B X Short)). unfold value. nra.
  - intros x' F. apply scale_le; [lra | now apply weak_duality_4_11].
Qed.

(** * Chapter 5 *)

Lemma cost_nonneg x : covering → nonnegative x → 0 <= cost x.
Proof. intros (_ & C & _) X. apply sum_nonneg. auto using Qmult_le_0_compat. Qed.

Lemma activity_nonneg i x : covering → i ∈ M → nonnegative x → 0 <= activity i x.
Proof.
  intros (_ & _ & Data) [Ha _]%Data X. apply sum_nonneg. auto using Qmult_le_0_compat.
Qed.

Lemma feasible_without x spared kept : binary = false → nonnegative x →
  Permutation M (spared ++ kept) → size spared == inject_Z p →
  (∀ i, i ∈ kept → b i <= activity i x) → feasible x.
Proof.
  intros B X Perm Size Met. split; [now rewrite B|].
  rewrite (sum_permute _ _ _ Perm), sum_app, (sum_zero kept), <- Size, Qplus_0_r.
  - apply count_le_size.
  - intros i Hi%Met. destruct (unmet_spec i x); lra.
Qed.

Lemma dot_scale u k x : ∑ j ∈ N, u j * (k * x j) == k * (∑ j ∈ N, u j * x j).
Proof. rewrite <- sum_scale. apply sum_eq. intros. ring. Qed.

Lemma dot_sum (l : list Z) u x :
  ∑ j ∈ N, u j * (∑ i ∈ l, x i j) == ∑ i ∈ l, ∑ j ∈ N, u j * x i j.
Proof. rewrite sum_swap. apply sum_eq. intros. now rewrite sum_scale. Qed.

Lemma relaxation_5_2 x :
  covering → feasible x → feasible_5_2 x (fun i => if unmet i x then 1 else 0).
Proof.
  intros Data F. pose proof (feasible_nonnegative x F) as X. split; [easy|]. split; [apply F|].
  intros i Hi. pose proof (activity_nonneg i x Data Hi X). destruct (unmet_spec i x); lra.
Qed.

Theorem theorem_5_2_1 : Theorem_5_2_1.
Proof.
  intros x z before k after Data B (X & Budget & Rows) Optimal Perm Size Sorted δ rounded.
  assert (InM : ∀ i, i ∈ k :: after → i ∈ M)
    by (intros; apply (Permutation_in _ (Permutation_sym Perm)); auto with datatypes).
  apply sorted_app in Sorted as [[_ After]%StronglySorted_inv Before].
  rewrite Forall_forall in After.
  assert (P : 0 <= inject_Z p) by (rewrite <- Size; now apply sum_nonneg).
  assert (Zk : z k * (inject_Z p + 1) <= inject_Z p).
  { rewrite (sum_permute _ _ _ Perm), sum_app in Budget. simpl in Budget.
    assert (0 <= sum after z) by (apply sum_nonneg; intros; apply Rows, InM; now right).
    assert (z k * inject_Z p <= sum before z); [|change (fun i => z i) with z in Budget; lra].
    rewrite <- Size, <- sum_const. apply sum_le. auto with datatypes. }
  assert (Gap : 0 < 1 - z k) by nra.
  assert (Delta : δ * (1 - z k) == 1) by (unfold δ; field; lra).
  assert (D0 : 0 <= δ) by (apply Qle_shift_div_l; lra).
  assert (D1 : δ <= inject_Z p + 1) by (apply Qle_shift_div_r; lra).
  assert (Within : within δ rounded).
  { intros x' F. unfold cost at 1, rounded. rewrite dot_scale.
    eapply scale_le, Optimal, relaxation_5_2; easy. }
  split; [|repeat split; try easy].
  - apply (feasible_without _ before (k :: after)); try easy.
    + intros j Hj. apply Qmult_le_0_compat; auto.
    + intros i Hi. unfold activity, rounded. rewrite dot_scale. fold (activity i x).
      assert (z i <= z k) by (destruct Hi as [->|]; [lra | auto]).
      apply InM in Hi. destruct (Rows i Hi) as [_ Row]. apply Data, proj2 in Hi.
      assert (Row' : b i * (1 - z k) <= activity i x) by nra.
      apply (scale_le δ) in Row'; [nra | easy].
  - intros x' F. pose proof (cost_nonneg x' Data (feasible_nonnegative x' F)).
    apply Within in F. nra.
Qed.

Theorem theorem_5_3_1 : Theorem_5_3_1.
Proof.
  intros x taken others Data B Optimal Perm Size [_ Sorted]%sorted_app total.
  assert (InM : ∀ i, i ∈ taken ∨ i ∈ others → i ∈ M)
    by (intros; apply (Permutation_in _ (Permutation_sym Perm)); auto with datatypes).
  assert (X : ∀ i, i ∈ taken → nonnegative (x i)) by (intros; apply Optimal; auto). split.
  - apply (feasible_without _ others taken); try easy.
    + intros j Hj. apply sum_nonneg. intros. now apply X.
    + rewrite Perm. apply Permutation_app_comm.
    + intros i Hi. unfold activity, total. rewrite dot_sum.
      eapply Qle_trans; [apply Optimal; auto|].
      apply (term_le_sum taken (fun k => activity i (x k))); auto using activity_nonneg.
  - intros x' F. unfold cost at 1, total. rewrite dot_sum.
    setoid_replace (size M - inject_Z p) with (size taken)
      by (unfold size in *; rewrite (sum_permute _ _ _ Perm), sum_app; lra).
    rewrite Qmult_comm, <- sum_const. apply sum_le. intros i Hi. fold (cost (x i)).
    (* A solution cheaper than row i's would leave it unmet, and the p dearer rows as well. *)
    apply Qnot_lt_le. intros Cheaper.
    set (lost := fun k => if unmet k x' then 1 else 0).
    assert (Lost : ∀ k, k ∈ M → cost (x i) <= cost (x k) → lost k == 1).
    { intros k Hk Dearer. unfold lost. destruct (unmet_spec k x') as [|Met]; [easy|].
      pose proof (proj2 (Optimal k Hk) x' (conj (feasible_nonnegative x' F) Met)). lra. }
    assert (lost i == 1) by (apply Lost; auto; lra).
    assert (lost i <= sum taken lost)
      by (apply term_le_sum; [intros; unfold lost; now destruct unmet | easy]).
    assert (sum others lost == size others) by (apply sum_eq; auto).
    destruct F as [_ Few]. fold lost in Few. rewrite (sum_permute _ _ _ Perm), sum_app in Few. lra.
Qed.
End Thesis.
