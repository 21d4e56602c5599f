(* What is proved. This is the only file that has to be read: it holds every definition that the
   theorems use, and their statements. `build` fails unless each is proved exactly as it stands.

   To read it without knowing Coq:
   - [f x y] is f(x, y), and [fun j => e] is the vector whose entry j is e.
   - [P → R → S] says that P and R together imply S.
   - [Q] is the rationals, with [==] for equality. [Z] is the integers: [%Z] marks a formula about
     them, and [inject_Z p] is p as a rational.
   - [<?] and [=?] are < and = as tests, with [negb] for "not" and [||] for "or".
   - A sum ends at the next + or -. [∑ i ∈ M with test, 1] counts the rows that pass the test.
   - [l ++ k] joins two lists, [i :: l] puts i in front of l, and [nth] counts from 0. [fst] and
     [snd] are the halves of a pair.

   Every number is rational, also in the solutions that a theorem ranges over. Real solutions do
   no better, as a linear program with rational data has a rational optimum; that is not proved
   here. *)

From Coq Require Export Utf8_core List Permutation Sorted QArith Qminmax.
Export ListNotations.

(** * Notation *)

Definition less (u v : Q) : bool := negb (Qle_bool v u).
Infix "<?" := less (at level 70) : Q_scope.
Infix "∈" := In (at level 70).

Definition sum {T} (l : list T) (f : T → Q) : Q := fold_right (fun t rest => f t + rest) 0 l.
Notation "∑ t ∈ l , e" := (sum l (fun t => e)) (at level 45, t name, l at level 60, e at level 45).
Notation "∑ t ∈ l 'with' test , e" := (sum l (fun t => if test : bool then e else 0))
  (at level 45, t name, l at level 60, e at level 45).
Definition size {T} (l : list T) : Q := ∑ t ∈ l, 1.

(* A sparse vector lists pairs (index, value). What it leaves out is 0. *)
Definition vector := Z → Q.
Definition sparse := list (Z * Q).
Definition dense (v : sparse) : vector := fun j => ∑ e ∈ v with (fst e =? j)%Z, snd e.

(* first, first + 1, ...: one index for each item of the list. *)
Fixpoint indices {T} (first : Z) (l : list T) : list Z :=
  match l with [] => [] | _ :: rest => first :: indices (first + 1) rest end.

(** * The problem: minimise c.x over rows a_i.x >= b_i, of which at most p may be unmet *)

Record row := { coefficients : sparse; demand : Q }.
Class instance := { costs : list Q; rows : list row; p : Z; binary : bool }.

(* What a certificate claims: see docs/certificate.md. *)
Inductive claim :=
  | Ratio (solution : sparse) (cost bound ratio : Q)
  | Infeasible
  | Violated (solution : sparse)
  | Miscounted (solution : sparse) (cost : Q)
  | Beaten (solution : sparse) (ratio : Q) (rival : sparse).

Section Statements.
Context {I : instance}. (* All that follows is about any one instance, of any size. *)

Definition N := indices 0 costs. (* the columns *)
Definition M := indices 0 rows.  (* the rows *)
Definition row_at i := nth (Z.to_nat i) rows {| coefficients := []; demand := 0 |}.
Definition c j := nth (Z.to_nat j) costs 0.
Definition a i j := dense (coefficients (row_at i)) j.
Definition b i := demand (row_at i).

Definition cost (x : vector) := ∑ j ∈ N, c j * x j.
Definition activity i (x : vector) := ∑ j ∈ N, a i j * x j.
Definition unmet i x := activity i x <? b i.

Definition zero_one (x : vector) := ∀ j, j ∈ N → x j == 0 ∨ x j == 1.
Definition nonnegative (x : vector) := ∀ j, j ∈ N → 0 <= x j.
Definition feasible x :=
  (if binary then zero_one x else nonnegative x) ∧ ∑ i ∈ M with unmet i x, 1 <= inject_Z p.

(* c.x <= k OPT *)
Definition within k x := ∀ x', feasible x' → cost x <= k * cost x'.

(** * What the checker accepts is true

    [check] stands for the function of that name in Checker.v, which `proofs/check` runs. Nothing
    is assumed of the instance or of the certificate's proof. *)

Context {proof : Type} (check : instance → claim → proof → bool).
Let accepted claim := ∃ proof, check I claim proof = true.

Definition Sound_ratio := ∀ x stated bound ratio,
  accepted (Ratio x stated bound ratio) →
  feasible (dense x) ∧ cost (dense x) == stated ∧
  (∀ x', feasible x' → bound <= cost x') ∧ within ratio (dense x).

Definition Sound_infeasible :=
  accepted Infeasible → ∀ x, ¬ feasible x.

Definition Sound_violated := ∀ x,
  accepted (Violated x) → ¬ feasible (dense x).

Definition Sound_miscounted := ∀ x stated,
  accepted (Miscounted x stated) → ¬ cost (dense x) == stated.

Definition Sound_beaten := ∀ x ratio rival,
  accepted (Beaten x ratio rival) →
  feasible (dense rival) ∧ ratio * cost (dense rival) < cost (dense x) ∧ ¬ within ratio (dense x).

(** * The thesis: its conditions imply its ratios

    A set A of columns is a test [A j]. A dual has a variable for every A, so sums over A run over
    a list [sets], which is arbitrary: all the subsets, or only those whose variable is not 0. *)

Definition set := Z → bool.

(* The standing assumption: no datum is negative. *)
Definition covering :=
  (0 <= p)%Z ∧ nonnegative c ∧ ∀ i, i ∈ M → nonnegative (a i) ∧ 0 <= b i.

(* (2.12): b_i(A) and a_ij(A); then the left side of the inequality of i and A in (2.11). *)
Definition b_ i (A : set) := Qmax 0 (b i - ∑ j ∈ N with A j, a i j).
Definition a_ i j A := Qmin (a i j) (b_ i A).
Definition capped i (A : set) (x : vector) := ∑ j ∈ N with negb (A j), a_ i j A * x j.

(* What the variables y(A) of row i add to the constraint of column j, and to the objective. *)
Definition load (sets : list set) i y j := ∑ A ∈ sets with negb (A j), a_ i j A * y A.
Definition worth sets i (y : set → Q) := ∑ A ∈ sets, b_ i A * y A.

(* Section 2.2. The knapsack row is row 0, and E lists the edges of the forcing graph. *)
Definition edges (E : list (Z * Z)) := ∀ u v, (u, v) ∈ E → u ∈ N ∧ v ∈ N ∧ u ≠ v.
Definition forced E (x : vector) := ∀ u v, (u, v) ∈ E → 1 <= x u + x v.
Definition feasible_2_2 E x := zero_one x ∧ b 0 <= activity 0 x ∧ forced E x.
Definition feasible_2_5 E x := nonnegative x ∧ (∀ A, b_ 0 A <= capped 0 A x) ∧ forced E x.
Definition conditions_2_7 E (x : vector) sets y z :=
  let left j := load sets 0 y j + ∑ e ∈ E with (fst e =? j)%Z || (snd e =? j)%Z, z e in
  (* (2.6) *) (∀ A, A ∈ sets → 0 <= y A) ∧ (∀ e, e ∈ E → 0 <= z e) ∧ (∀ j, j ∈ N → left j <= c j) ∧
  (* a *)     (∀ j, j ∈ N → 0 < x j → left j == c j) ∧
  (* b-1 *)   (∀ u v, (u, v) ∈ E → 0 < z (u, v) → x u + x v <= 2) ∧
  (* b-2 *)   (∀ A, A ∈ sets → 0 < y A → capped 0 A x <= 2 * b_ 0 A).

Definition Lemma_2_2_2 := ∀ E x sets y z,
  edges E → feasible_2_5 E x → conditions_2_7 E x sets y z →
  ∀ x', feasible_2_5 E x' → cost x <= 2 * cost x'.

Definition Corollary_2_2_1 := ∀ E x sets y z,
  nonnegative (a 0) → edges E → zero_one x → feasible_2_5 E x → conditions_2_7 E x sets y z →
  feasible_2_2 E x ∧ ∀ x', feasible_2_2 E x' → cost x <= 2 * cost x'.

(* Section 2.3. The thesis has its f2 for k, and prints b(A) for b_i(A) in (2.14) b. *)
Definition Lemma_2_3_1 := ∀ k x sets y,
  covering → binary = true → p = 0%Z → 0 <= k →
  let left j := ∑ i ∈ M, load sets i (y i) j in
  (* (2.11) *) zero_one x → (∀ i A, i ∈ M → b_ i A <= capped i A x) →
  (* (2.13) *) (∀ i A, i ∈ M → A ∈ sets → 0 <= y i A) → (∀ j, j ∈ N → left j <= c j) →
  (* a *)      (∀ j, j ∈ N → 0 < x j → left j == c j) →
  (* b *)      (∀ i A, i ∈ M → A ∈ sets → 0 < y i A → capped i A x <= k * b_ i A) →
  feasible x ∧ within k x.

(* Section 3.3, with M(A) and U_j(A) of (3.11). As in the thesis, x need not be feasible. *)
Definition M_ A := filter (fun i => 0 <? b_ i A) M.
Definition U j A := ∑ i ∈ M_ A, a_ i j A / b_ i A.

Definition Lemma_3_3_2 := ∀ α x (sets : list set) y,
  covering → binary = true → p = 0%Z → 0 <= α → zero_one x →
  let left j := ∑ A ∈ sets with negb (A j), U j A * y A in
  (* (3.13) *) (∀ A, A ∈ sets → 0 <= y A) → (∀ j, j ∈ N → left j <= c j) →
  (* a *)      (∀ j, j ∈ N → x j == 1 → left j == c j) →
  (* b *)      (∀ A, A ∈ sets → 0 < y A →
                ∑ j ∈ N with negb (A j), U j A * x j <= α * size (M_ A)) →
  within α x.

(* Section 4.3. f is the most positive coefficients in any row. x is x(S), so M_1(S) holds the rows
   that x leaves unmet. *)
Definition f := fold_right Qmax 0 (map (fun i => ∑ j ∈ N with 0 <? a i j, 1) M).

Definition Lemma_4_3_2 := ∀ x sets y z,
  covering → binary = true → zero_one x → ¬ feasible x →
  let left j := ∑ i ∈ M, load sets i (y i) j in
  (* (4.11) *) (∀ i A, i ∈ M → A ∈ sets → 0 <= y i A) → 0 <= z →
               (∀ j, j ∈ N → left j <= c j) → (∀ i, i ∈ M → worth sets i (y i) <= z) →
  (* a-1 *)    (∀ j, j ∈ N → x j == 1 → left j == c j) →
  (* a-2 *)    (∀ i, i ∈ M → unmet i x = true → worth sets i (y i) == z) →
  (* b *)      (∀ i A, i ∈ M → unmet i x = true → A ∈ sets → 0 < y i A → capped i A x <= b_ i A) →
  let α := Qmax f (inject_Z p + 1) in
  let value := ∑ i ∈ M, worth sets i (y i) - inject_Z p * z in
  cost x <= α * value ∧ ∀ x', feasible x' → α * value <= α * cost x'.

(* Section 5.2. The thesis scales every b_i to 1; here it may be any b_i >= 0. The rows are sorted
   by falling z_i, and k is the one in place p + 1. *)
Definition feasible_5_2 x (z : vector) :=
  nonnegative x ∧ ∑ i ∈ M, z i <= inject_Z p ∧
  ∀ i, i ∈ M → 0 <= z i <= 1 ∧ b i <= activity i x + b i * z i.

Definition Theorem_5_2_1 := ∀ x z before k after,
  covering → binary = false →
  (* Step 1 *) feasible_5_2 x z → (∀ x' z', feasible_5_2 x' z' → cost x <= cost x') →
  (* Step 2 *) Permutation M (before ++ k :: after) → size before == inject_Z p →
               StronglySorted (fun i i' => z i >= z i') (before ++ k :: after) →
  let δ := 1 / (1 - z k) in
  let rounded := fun j => δ * x j in
  feasible rounded ∧ within δ rounded ∧ δ <= inject_Z p + 1 ∧ within (inject_Z p + 1) rounded.

(* Section 5.3. [x i] is optimal for row i alone. The rows are sorted by its cost, and all but the
   last p are taken. *)
Definition meets i x := nonnegative x ∧ b i <= activity i x.

Definition Theorem_5_3_1 := ∀ (x : Z → vector) taken others,
  covering → binary = false →
  (* Step 1 *) (∀ i, i ∈ M → meets i (x i) ∧ ∀ x', meets i x' → cost (x i) <= cost x') →
  (* Step 2 *) Permutation M (taken ++ others) → size others == inject_Z p →
               StronglySorted (fun i i' => cost (x i) <= cost (x i')) (taken ++ others) →
  let total := fun j => ∑ i ∈ taken, x i j in
  feasible total ∧ within (size M - inject_Z p) total.

End Statements.
