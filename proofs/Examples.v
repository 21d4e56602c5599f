(* The theorems are not empty: the checker accepts a claim of each kind, and the hypotheses of each
   of the thesis's results are met by a small instance with a dual that is not 0. *)

From Coq Require Import String.
Require Import Chapter2 Chapter3 Chapter4 RunSoundness.

Definition point (values : list Q) : sparse := combine (indices 0 values) values.
Definition positive (v : sparse) := filter (fun e => 0 <? snd e) v.
Definition problem costs (rows : list (list Q * Q)) p binary : instance := {|
  costs := costs; rows := map (fun R => Build_row (positive (point (fst R))) (snd R)) rows;
  p := p; binary := binary |}.

Definition triangle := problem [2; 3; 4] [([1; 1; 0], 1); ([1; 0; 1], 1); ([0; 1; 1], 1)] 0 true.
Definition knapsack := problem [2; 3; 4] [([1; 1; 1], 2)] 0 true.
Definition loops := problem [1; 2; 4] [([1; 0; 0], 1); ([0; 1; 0], 1); ([0; 0; 1], 1)] 1 true.
Definition twins := problem [1] [([1], 1); ([1], 1)] 1 false.
Definition prices := problem [1; 2] [([1; 1], 1); ([1; 0], 2); ([1; 0], 3)] 1 false.
Definition first_two := point [1; 1; 0].

(** * The checker *)

Definition leaf i A y := DualLeaf (Build_dual [] [Build_term (Row i) (Listed A) y] 0).

(* The worked example of docs/certificate.md. *)
Example accepts_a_tree :
  check (problem [3; 4; 5] [([2; 3; 4], 5); ([0; 1; 1], 1)] 0 true) (Ratio first_two 7 7 1)
    [ColumnBranch 2; leaf 0 [2%Z] 3; leaf 0 [] (4 / 3)] = true.
Proof. now vm_compute. Qed.

Example all_rows_need_a_prefix :
  let with_set A := check triangle (Ratio first_two 5 4 2)
    [DualLeaf (Build_dual [0; 1]%Z [Build_term All (Prefix 0) 1; Build_term All (Listed A) 1] 0)] in
  with_set [0%Z] = true ∧ with_set [1%Z] = false.
Proof. now vm_compute. Qed.

Definition lemma g h d := LemmaNode (Build_inequality (point g) (point h) d).
Definition plain (ys : sparse) z :=
  DualLeaf (Build_dual [] (map (fun e => Build_term (Row (fst e)) (Listed []) (snd e)) ys) z).
Definition halves := plain (point [1 / 2; 1 / 2; 1 / 2]) 0.
Definition unit_triangle := problem [1; 1; 1] [([1; 1; 0], 1); ([1; 0; 1], 1); ([0; 1; 1], 1)].

(* Half of each edge gives sum x >= 3/2, which rounds up to 2. That lemma is row 3. *)
Example accepts_a_lemma :
  check triangle (Ratio first_two 5 5 1) [lemma [1; 1; 1] [] 2; halves; leaf 3 [] 3] = true.
Proof. now vm_compute. Qed.

Example no_lemma_in_its_own_proof :
  check triangle (Ratio first_two 5 5 1) [lemma [1; 1; 1] [] 2; leaf 3 [] 1; leaf 3 [] 3] = false.
Proof. now vm_compute. Qed.

Example no_lemma_outside_its_second_child :
  let proved := [lemma [1; 1; 1] [] 2; halves; leaf 3 [] 3] in
  let with_sibling nodes :=
    check triangle (Ratio first_two 5 5 1) (ColumnBranch 0 :: proved ++ nodes) in
  with_sibling proved = true ∧ with_sibling [leaf 3 [] 3] = false.
Proof. now vm_compute. Qed.

Example no_rounding_on_the_continuous_domain :
  let with_bound d := check (unit_triangle 0 false) (Ratio first_two 2 d 2)
    [lemma [1; 1; 1] [] d; halves; leaf 3 [] 1] in
  with_bound (3 / 2) = true ∧ with_bound 2 = false.
Proof. now vm_compute. Qed.

(* One edge may be unmet: sum x + sum u >= 2, and sum u <= 1. *)
Example accepts_a_lemma_on_unmet_rows :
  let with_price z := check (unit_triangle 1 true) (Ratio first_two 2 1 2)
    [lemma [1; 1; 1] [1; 1; 1] 2; halves; plain [(3%Z, 1)] z] in
  with_price 1 = true ∧ with_price 0 = false.
Proof. now vm_compute. Qed.

(* Within the lemma 0 >= 1 there is a goal, so a dual is allowed. Outside it there is none. *)
Example a_dual_needs_a_goal :
  let refute := check (problem [1] [([1], 2)] 0 true) Infeasible in
  refute [lemma [] [] 1; leaf 0 [] 1; InfeasibleLeaf [0%Z]] = true ∧
  refute [lemma [] [] 1; leaf 0 [] 1; leaf 1 [] 1] = false.
Proof. now vm_compute. Qed.

Example accepts_the_other_claims :
  check (problem [1] [([1], 2)] 0 true) Infeasible [InfeasibleLeaf [0%Z]] = true ∧
  check triangle (Violated (point [1])) [] = true ∧
  check triangle (Miscounted first_two 4) [] = true ∧
  check triangle (Beaten (point [0; 1; 1]) (4 / 3) first_two) [] = true.
Proof. now vm_compute. Qed.

(** * The thesis. An example that applies a theorem has to meet all of its hypotheses. *)

(* Tries every member of every list, and computes what is left. *)
Ltac cases := repeat match goal with
  | |- ∀ _, _ => intro
  | |- _ ∧ _ => split
  | |- covering => unfold covering
  | |- nonnegative _ => intro
  | |- zero_one _ => intro
  | |- edges _ => intro
  | |- forced _ _ => intro
  | H : (_, _) = (_, _) |- _ => injection H as <- <-
  | H : _ ∈ _ |- _ => simpl in H
  | H : _ ∨ _ |- _ => destruct H; subst
  | H : False |- _ => destruct H
  end.
Ltac evaluate := cases; vm_compute in *; (easy || auto).

Example section_2_2 : let I := knapsack in
  ∀ x', feasible_2_2 [(0, 1)%Z] x' → cost (dense first_two) <= 2 * cost x'.
Proof.
  intros I. (* The corollary has the hypotheses of Lemma 2.2.2 among its own. *)
  apply (corollary_2_2_1 _ (dense first_two) [Z.eqb 0] (fun _ => 1) (fun _ => 2));
    unfold feasible_2_5, conditions_2_7; cases; try apply relaxation; evaluate.
Qed.

Ltac kind := split; [apply is_covering_sound; reflexivity | easy].
Example kinds : @CIP triangle ∧ @CIP knapsack ∧ @PCIP loops ∧ @PCLP twins ∧ @PCLP prices.
Proof. do 4 (split; [kind|]). kind. Qed.

Definition picked (result : option run) := option_map picks result.
Definition raises (result : option run) :=
  match result with Some R => 0 < total (steps R) amount | None => False end.

Ltac by_theorem theorem := apply theorem; lazymatch goal with
  | |- fair _ => exact by_index_is_fair
  | |- CIP => kind
  | |- PCIP => kind
  | |- _ => vm_compute; now auto
  end.

Section Algorithms.
Existing Instance by_index.
(* Otherwise Coq runs an algorithm, slowly, just to match it with a theorem. *)
Local Opaque solves primal_dual enumeration partial_primal_dual partial_enumeration.

Example theorem_2_2_1_applies : let I := knapsack in
  solves forcing_knapsack (fun R => conditions_2 2 R ∧ within 2 (cover R)) ∧ raises
    forcing_knapsack.
Proof. split; [by_theorem theorem_2_2_1 | now vm_compute]. Qed.

Example theorem_2_3_1_applies : let I := triangle in
  solves row_by_row (fun R => conditions_2 f2 R ∧ within f2 (cover R)) ∧ raises row_by_row.
Proof. split; [by_theorem theorem_2_3_1 | now vm_compute]. Qed.

(* This one also meets the hypotheses of Lemma 3.3.2. *)
Example lemma_3_3_3_applies : let I := triangle in
  solves primal_dual (fun R => conditions_3 R ∧ within f (cover R) ∧ within α3 (all_but_last R)) ∧
  raises primal_dual.
Proof. split; [by_theorem lemma_3_3_3 | now vm_compute]. Qed.

Example theorem_3_2_1_applies : let I := triangle in
  solves (enumeration 2) (fun R => within α3 (cover R)) ∧ α3 == 5 / 3 ∧
  picked (enumeration 2) = Some [0; 1]%Z.
Proof. split; [by_theorem theorem_3_2_1 | now vm_compute]. Qed.

Example theorem_3_2_2_applies : let I := knapsack in
  solves (enumeration 2) (fun R => within (1 + 1 / 2) (cover R)) ∧ raises (enumeration 2).
Proof. split; [by_theorem theorem_3_2_2 | now vm_compute]. Qed.

(* This one also meets the hypotheses of Lemma 4.3.2. *)
Example lemma_4_2_1_applies : let I := loops in
  solves partial_primal_dual (fun R => conditions_4 R ∧ nearly_within α4 c_max (cover R)) ∧
  picked partial_primal_dual = Some [0; 1]%Z.
Proof. split; [by_theorem lemma_4_2_1 | now vm_compute]. Qed.

Example theorem_4_2_1_applies : let I := loops in
  solves partial_enumeration (fun R => conditions_4 R ∧ within α4 (cover R)) ∧
  picked partial_enumeration = Some [1; 0]%Z.
Proof. split; [by_theorem theorem_4_2_1 | now vm_compute]. Qed.

Example theorem_5_3_1_applies : let I := prices in
  option_map (map its_row) cheapest_rows = Some [0; 1; 2]%Z.
Proof. now vm_compute. Qed.

Example no_cover : let I := problem [1] [([1], 2)] 0 true in primal_dual = None.
Proof. now vm_compute. Qed.
End Algorithms.

(** * Runs in certificates *)

Definition half := point [1 / 2].
Definition lp_dual :=
  Build_dual [] [Build_term (Row 0) (Prefix 0) (1 / 2); Build_term (Row 1) (Prefix 0) (1 / 2)] (1 /
    2).

(* So the hypothesis of Theorem 5.2.1 can be met. *)
Example an_optimum_of_the_lp : @optimal_5_2 twins (dense half).
Proof.
  destruct (sound_run twins (point [1]) 1 (1 / 2) 2 [DualLeaf lp_dual] (Rounding half lp_dual 2))
    as [_ ([Data _] & Pair & _)]; [now vm_compute|].
  exact (lemma_complementary_is_optimal twins _ _ _ Data Pair).
Qed.

(* The claim holds in each case. Only the first run could be that of the algorithm. *)
Example a_run_needs_its_conditions :
  let edge := problem [1; 1] [([1; 1], 1)] 0 true in
  let with_dual y := judge_with_run edge (Ratio (point [1]) 1 1 1) [leaf 0 [] 1]
    (ZeroOne ForcingKnapsack None 0 (Build_dual [0%Z] [Build_term (Row 0) (Prefix 0) y] 0)) in
  with_dual 1 = None ∧
  with_dual 2 = Some (Condition "dual feasibility (2.6)") ∧
  with_dual (1 / 2) = Some (Condition "slackness (2.7) a").
Proof. now vm_compute. Qed.
