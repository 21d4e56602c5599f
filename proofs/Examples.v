(* The theorems are not empty: the checker accepts a claim of each kind, and the hypotheses of each
   of the thesis's results are met by a small instance with a dual that is not 0. *)

Require Import Facts Checker Thesis.

Definition point (values : list Q) : sparse := combine (indices 0 values) values.
Definition problem costs (rows : list (list Q * Q)) p binary : instance := {|
  costs := costs; rows := map (fun R => Build_row (point (fst R)) (snd R)) rows;
  p := p; binary := binary |}.

Definition triangle := problem [2; 3; 4] [([1; 1; 0], 1); ([1; 0; 1], 1); ([0; 1; 1], 1)] 0 true.
Definition knapsack := problem [2; 3; 4] [([1; 1; 1], 2)] 0 true.
Definition loops := problem [1; 2; 4] [([1; 0; 0], 1); ([0; 1; 0], 1); ([0; 0; 1], 1)] 1 true.
Definition twins := problem [1] [([1], 1); ([1], 1)] 1 false.
Definition prices := problem [1; 2] [([1; 1], 1); ([1; 0], 2); ([1; 0], 3)] 1 false.
Definition cover := point [1; 1; 0].

(** * The checker *)

Definition leaf i A y := DualLeaf (Build_dual [] [Build_term (Row i) (Listed A) y] 0).

(* The worked example of docs/certificate.md. *)
Example accepts_a_tree :
  check (problem [3; 4; 5] [([2; 3; 4], 5); ([0; 1; 1], 1)] 0 true) (Ratio cover 7 7 1)
    [ColumnBranch 2; leaf 0 [2%Z] 3; leaf 0 [] (4 / 3)] = true.
Proof. reflexivity. Qed.

Example all_rows_need_a_prefix :
  let with_set A := check triangle (Ratio cover 5 4 2)
    [DualLeaf (Build_dual [0; 1]%Z [Build_term All (Prefix 0) 1; Build_term All (Listed A) 1] 0)] in
  with_set [0%Z] = true ∧ with_set [1%Z] = false.
Proof. split; reflexivity. Qed.

Definition lemma g h d := LemmaNode (Build_inequality (point g) (point h) d).
Definition plain (ys : sparse) z :=
  DualLeaf (Build_dual [] (map (fun e => Build_term (Row (fst e)) (Listed []) (snd e)) ys) z).
Definition halves := plain (point [1 / 2; 1 / 2; 1 / 2]) 0.
Definition unit_triangle := problem [1; 1; 1] [([1; 1; 0], 1); ([1; 0; 1], 1); ([0; 1; 1], 1)].

(* Half of each edge gives sum x >= 3/2, which rounds up to 2. That lemma is row 3. *)
Example accepts_a_lemma :
  check triangle (Ratio cover 5 5 1) [lemma [1; 1; 1] [] 2; halves; leaf 3 [] 3] = true.
Proof. reflexivity. Qed.

Example no_lemma_in_its_own_proof :
  check triangle (Ratio cover 5 5 1) [lemma [1; 1; 1] [] 2; leaf 3 [] 1; leaf 3 [] 3] = false.
Proof. reflexivity. Qed.

Example no_lemma_outside_its_second_child :
  let proved := [lemma [1; 1; 1] [] 2; halves; leaf 3 [] 3] in
  let with_sibling nodes :=
    check triangle (Ratio cover 5 5 1) (ColumnBranch 0 :: proved ++ nodes) in
  with_sibling proved = true ∧ with_sibling [leaf 3 [] 3] = false.
Proof. split; reflexivity. Qed.

Example no_rounding_on_the_continuous_domain :
  let with_bound d := check (unit_triangle 0 false) (Ratio cover 2 d 2)
    [lemma [1; 1; 1] [] d; halves; leaf 3 [] 1] in
  with_bound (3 / 2) = true ∧ with_bound 2 = false.
Proof. split; reflexivity. Qed.

(* One edge may be unmet: sum x + sum u >= 2, and sum u <= 1. *)
Example accepts_a_lemma_on_unmet_rows :
  let with_price z := check (unit_triangle 1 true) (Ratio cover 2 1 2)
    [lemma [1; 1; 1] [1; 1; 1] 2; halves; plain [(3%Z, 1)] z] in
  with_price 1 = true ∧ with_price 0 = false.
Proof. split; reflexivity. Qed.

(* Within the lemma 0 >= 1 there is a goal, so a dual is allowed. Outside it there is none. *)
Example a_dual_needs_a_goal :
  let refute := check (problem [1] [([1], 2)] 0 true) Infeasible in
  refute [lemma [] [] 1; leaf 0 [] 1; InfeasibleLeaf [0%Z]] = true ∧
  refute [lemma [] [] 1; leaf 0 [] 1; leaf 1 [] 1] = false.
Proof. split; reflexivity. Qed.

Example accepts_the_other_claims :
  check (problem [1] [([1], 2)] 0 true) Infeasible [InfeasibleLeaf [0%Z]] = true ∧
  check triangle (Violated (point [1])) [] = true ∧
  check triangle (Miscounted cover 4) [] = true ∧
  check triangle (Beaten (point [0; 1; 1]) (4 / 3) cover) [] = true.
Proof. repeat split. Qed.

(** * The thesis: each example applies a theorem, and so has to meet all of its hypotheses *)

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

Definition none : set := fun _ => false.
Definition first : set := Z.eqb 0.

Example forcing_knapsack : let I := knapsack in
  ∀ x', feasible_2_2 [(0, 1)%Z] x' → cost (dense cover) <= 2 * cost x'.
Proof.
  intros I. (* The corollary has the hypotheses of Lemma 2.2.2 among its own. *)
  apply (corollary_2_2_1 _ (dense cover) [first] (fun _ => 1) (fun _ => 2));
    unfold feasible_2_5, conditions_2_7; cases; try apply relaxation; evaluate.
Qed.

Example row_by_row : @within triangle 2 (dense cover).
Proof.
  apply (lemma_2_3_1 2 (dense cover) [none] (fun i _ => dense (point [2; 0; 1]) i));
    cases; try apply relaxation; evaluate.
Qed.

Example primal_dual : @within triangle (4 / 3) (dense cover).
Proof. apply (lemma_3_3_2 _ _ [none; first] (fun _ => 1)); evaluate. Qed.

Example partial_primal_dual : let I := loops in ∀ x', feasible x' → 2 * 2 <= 2 * cost x'.
Proof.
  intros I. destruct (lemma_4_3_2 (dense (point [1])) [none] (fun _ _ => 1) 1) as [_ Bound];
    [.. | exact Bound]; evaluate.
Qed.

(* Writes out the sums of a known instance at an unknown point. *)
Ltac expand := cbv - [Qplus Qmult Qle] in *.

Example lp_rounding : @within twins 2 (fun _ => 2 * (1 / 2)).
Proof.
  apply (@theorem_5_2_1 twins (fun _ => 1 / 2) (fun _ => 1 / 2) [0%Z] 1%Z []);
    try reflexivity.
  - evaluate.
  - unfold feasible_5_2. evaluate.
  - intros x z (_ & Budget & Rows).
    pose proof (Rows 0%Z (in_eq _ _)). pose proof (Rows 1%Z (in_cons _ _ _ (in_eq _ _))).
    expand. lra.
  - now repeat constructor.
Qed.

Example cheapest_rows :
  @within prices 2 (fun j => ∑ i ∈ [0; 1]%Z, dense (point [inject_Z i + 1]) j).
Proof.
  apply (@theorem_5_3_1 prices (fun i => dense (point [inject_Z i + 1])) [0; 1]%Z [2%Z]);
    try reflexivity.
  - evaluate.
  - intros i Hi. split; [unfold meets; evaluate|]. intros x [X Met].
    specialize (X 1%Z (in_cons _ _ _ (in_eq _ _))). cases; expand; lra.
  - now repeat constructor.
Qed.
