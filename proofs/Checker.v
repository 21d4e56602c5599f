(* The rules of docs/certificate.md as a program. It is plain rather than fast: every term is
   applied by itself. But a node looks only at the rows and columns that it or its path touches. *)

From Coq Require Import Zcomplements Qround.
Require Import Spec Table.

(** * A proof, as the certificate writes it *)

Inductive target := All | Row (i : Z).
Inductive taken := Prefix (k : Z) | Listed (columns : list Z).
Record term := { on : target; given : taken; multiplier : Q }.
Record dual := { order : list Z; terms : list term; budget_price : Q }.

(* g.x + h.u >= d, where u_i is 1 if row i is unmet and 0 if it is met. *)
Record inequality := { on_columns : sparse; on_rows : sparse; least : Q }.

Inductive node :=
  | DualLeaf (d : dual)
  | InfeasibleLeaf (lost : list Z)
  | ColumnBranch (j : Z)
  | RowBranch (i : Z)
  | Fix (d : dual) (zeros ones : list Z)
  | LemmaNode (E : inequality).

(** * Arithmetic. Coq's rationals never cancel by themselves, so long sums have to. *)

Infix "<=?" := Qle_bool (at level 70) : Q_scope.

Definition cancel (v : Q) : Q :=
  let g := Z.gcd (Qnum v) (Zpos (Qden v)) in (Qnum v / g) # Z.to_pos (Zpos (Qden v) / g).

Definition total {T} (l : list T) (g : T → Q) := fold_left (fun s t => cancel (s + g t)) l 0.

Definition add (t : table Q) j v := put j (cancel (get t j + v)) t.
Definition add_all (v : sparse) t := fold_left (fun t e => add t (fst e) (snd e)) v t.

Definition gcd (u v : Q) : Q :=
  cancel (Z.gcd (Qnum u * Zpos (Qden v)) (Qnum v * Zpos (Qden u)) # (Qden u * Qden v)).

(* In range and without a repeat: each index is struck off once it is used. *)
Fixpoint distinct_in (range : table bool) (l : list Z) : bool :=
  match l with [] => true | j :: rest => get range j && distinct_in (put j false range) rest end.

(* The indices of l that are in range, each of them once. *)
Fixpoint once (range : table bool) (l : list Z) : list Z :=
  match l with
  | [] => []
  | j :: rest => if get range j then j :: once (put j false range) rest else once range rest
  end.

(** * What is computed once for an instance *)

Class tables := {
  is_column : table bool; is_row : table bool; cost_of : table Q; row_of : table row }.

Definition prepare (I : instance) : tables := {|
  is_column := members N;
  is_row := members M;
  cost_of := tabulate 0 0 costs;
  row_of := tabulate {| coefficients := []; demand := 0 |} 0 rows |}.

(** * What is known at a node, and what is to be proved there *)

Inductive column_state := Free | Zero | One.
Inductive row_state := Undecided | Held | Dropped.

(* The lemmas in scope are numbered on from the instance's rows. [next] is the first free number. *)
Record path := {
  fixed : table column_state; decided : table row_state;
  lemmas : table (option inequality); next : Z }.

(* An inequality that is being proved, laid out for look-up. *)
Record goal := { g_of : table Q; h_of : table Q; needed : Q; grain : Q }.

(* What a dual's terms add up to. [gained] is the sum of r y over the terms on lemmas. *)
Record weights := { worths : table Q; loads : table Q; credits : table Q; gained : Q }.

Section Checker.
Context {I : instance} {T : tables}.

Definition well_formed :=
  let entry_ok e := get is_column (fst e) && (0 <=? snd e) in
  forallb (fun R => forallb entry_ok (coefficients R)) rows.

(** * Solutions *)

Definition is_point (x : sparse) := distinct_in is_column (map fst x).
Definition price (x : sparse) := total x (fun e => snd e * get cost_of (fst e)).

Definition is_feasible (x : sparse) :=
  let x := add_all x (const 0) in
  let allowed v := if binary then Qeq_bool v 0 || Qeq_bool v 1 else 0 <=? v in
  let short R := total (coefficients R) (fun e => snd e * get x (fst e)) <? demand R in
  forallb (fun j => allowed (get x j)) N &&
  (total M (fun i => if short (get row_of i) then 1 else 0) <=? inject_Z p).

(** * Goals *)

Definition vector_ok range (v : sparse) :=
  distinct_in range (map fst v) && forallb (fun e => 0 <=? snd e) v.
Definition inequality_ok E := vector_ok is_column (on_columns E) && vector_ok is_row (on_rows E).

Definition aim (E : inequality) : goal := {|
  g_of := add_all (on_columns E) (const 0);
  h_of := add_all (on_rows E) (const 0);
  needed := least E;
  grain := if binary then fold_right gcd 0 (map snd (on_columns E ++ on_rows E)) else 0 |}.

Definition reaches (G : goal) (v : Q) :=
  needed G <=? if 0 <? grain G then inject_Z (Qceiling (v / grain G)) * grain G else v.

(** * Duals *)

Definition residual (A : set) (v : sparse) (need : Q) :=
  need - total v (fun e => if A (fst e) then snd e else 0).

(* y times the entries outside A, which the binary domain caps at r. *)
Definition shares (A : set) (r y : Q) (v : sparse) : sparse :=
  let share e := if A (fst e) then 0 else (if binary then Qmin (snd e) r else snd e) * y in
  map (fun e => (fst e, share e)) v.

(* Adds the inequality of row i and the set A. Its multiplier [y r] may depend on the residual. *)
Definition add_cut (A : set) (y : Q → Q) (W : weights) (i : Z) : weights :=
  let R := get row_of i in
  let r := residual A (coefficients R) (demand R) in
  if 0 <? r then
    let y := y r in
    {| worths := add (worths W) i (r * y);
       loads := add_all (shares A r y (coefficients R)) (loads W);
       credits := credits W;
       gained := gained W |}
  else W.

Definition add_lemma (A : set) (y : Q) (W : weights) (E : inequality) : weights :=
  let r := residual A (on_columns E) (least E) in
  if 0 <? r then
    {| worths := worths W;
       loads := add_all (shares A r y (on_columns E)) (loads W);
       credits := add_all (shares (fun _ => false) r y (on_rows E)) (credits W);
       gained := cancel (gained W + r * y) |}
  else W.

(* The position of each column in the order. The others come after its end. *)
Definition places (order : list Z) : table Z :=
  fold_right (fun e => put (fst e) (snd e)) (const (Zlength order))
    (combine order (indices 0 order)).

(* On the continuous domain A is empty. Saying so again here spares the proof a look at it. *)
Definition add_term (P : path) (place : table Z) (W : weights) (t : term) : weights :=
  let A := match given t with
    | Prefix k => fun j => (get place j <? k)%Z
    | Listed l => let inside := members l in get inside
    end in
  match on t with
  | Row i =>
      match get (lemmas P) i with
      | Some E => add_lemma (fun j => binary && A j) (multiplier t) W E
      | None => add_cut (fun j => binary && A j) (fun _ => multiplier t) W i
      end
  | All => fold_left (add_cut (fun j => binary && A j) (fun r => multiplier t / r)) M W
  end.

Definition in_scope P i := if get (lemmas P) i then true else false.

Definition term_ok (P : path) (place : table Z) (picks : Z) (t : term) : bool :=
  let k := match given t with Prefix k => k | Listed l => Zlength l end in
  (0 <=? multiplier t) &&
  match on t with Row i => get is_row i || in_scope P i | All => binary end &&
  (binary || (k =? 0)%Z) &&
  match given t, on t with
  | Prefix _, _ => (0 <=? k)%Z && (k <=? picks)%Z
  | Listed l, Row _ => distinct_in is_column l
  | Listed l, All => distinct_in is_column l && forallb (fun j => get place j <? Z.min k picks)%Z l
  end.

Definition reduced (G : goal) (W : weights) j := get (g_of G) j - get (loads W) j.

Definition weightless := {| worths := const 0; loads := const 0; credits := const 0; gained := 0 |}.

Definition weigh (G : goal) (P : path) (d : dual) : option weights :=
  let place := places (order d) in
  if distinct_in is_column (order d) && (0 <=? budget_price d) &&
     forallb (term_ok P place (Zlength (order d))) (terms d)
  then
    let W := fold_left (add_term P place) (terms d) weightless in
    if binary || forallb (fun j => 0 <=? reduced G W j) (written (loads W))
    then Some W else None
  else None.

(* A dropped row gives z back, which turns - p z into - (p - dropped) z. *)
Definition row_part G P W z i :=
  let held := get (worths W) i in
  let dropped := get (h_of G) i + z - get (credits W) i in
  match get (decided P) i with
  | Held => held | Undecided => Qmin held dropped | Dropped => dropped
  end.

Definition column_part G P W j :=
  match get (fixed P) j with One => reduced G W j | Free => Qmin 0 (reduced G W j) | Zero => 0 end.

(* No g_j or h_i is negative, so the part of every other row and column is 0. *)
Definition L G P W z :=
  let rows := once is_row (written (decided P) ++ written (worths W) ++ written (credits W)) in
  let columns := once is_column (written (fixed P) ++ written (loads W)) in
  gained W - inject_Z p * z + total rows (row_part G P W z) + total columns (column_part G P W).

(** * The six rules *)

Definition is_free P j := match get (fixed P) j with Free => binary | _ => false end.
Definition is_zero P j := match get (fixed P) j with Zero => true | _ => false end.
Definition is_held P i := match get (decided P) i with Held => true | _ => false end.
Definition is_dropped P i := match get (decided P) i with Dropped => true | _ => false end.

Definition fixable P l := distinct_in is_column l && forallb (is_free P) l.

Definition fix_all l state P :=
  {| fixed := put_all l state (fixed P); decided := decided P;
     lemmas := lemmas P; next := next P |}.
Definition decide i state P :=
  {| fixed := fixed P; decided := put i state (decided P); lemmas := lemmas P; next := next P |}.
Definition learn E P :=
  {| fixed := fixed P; decided := decided P;
     lemmas := put (next P) (Some E) (lemmas P); next := next P + 1 |}.

(* A continuous column has no largest value, so only a row of zeros is out of reach. *)
Definition out_of_reach P (R : row) :=
  (total (coefficients R) (fun e => if is_zero P (fst e) then 0 else snd e) <? demand R) &&
  (binary || forallb (fun e => Qeq_bool (snd e) 0) (coefficients R)).

Definition hopeless P (lost : list Z) :=
  let listed := members lost in
  let rows := once is_row (lost ++ written (decided P)) in
  distinct_in is_row lost && forallb (fun i => out_of_reach P (get row_of i)) lost &&
  (existsb (is_held P) lost ||
   (inject_Z p <? total rows (fun i => if is_dropped P i || get listed i then 1 else 0))).

(* A goal to prove on a path. Without a goal, the task is to prove the path infeasible. *)
Definition task : Type := option goal * path.

(* The tasks that a node leaves open, or None if it breaks its rule. *)
Definition children (wanted : option goal) (P : path) (n : node) : option (list task) :=
  let provided (test : bool) (tasks : list task) := if test then Some tasks else None in
  match n, wanted with
  | InfeasibleLeaf lost, _ => provided (hopeless P lost) []
  | ColumnBranch j, _ =>
      provided (fixable P [j]) [(wanted, fix_all [j] One P); (wanted, fix_all [j] Zero P)]
  | RowBranch i, _ =>
      provided (get is_row i && negb (is_held P i || is_dropped P i))
        [(wanted, decide i Held P); (wanted, decide i Dropped P)]
  | LemmaNode E, _ => provided (inequality_ok E) [(Some (aim E), P); (wanted, learn E P)]
  | DualLeaf d, Some G =>
      match weigh G P d with
      | Some W => provided (reaches G (L G P W (budget_price d))) []
      | None => None
      end
  | Fix d zeros ones, Some G =>
      match weigh G P d with
      | Some W =>
          let value := L G P W (budget_price d) in
          let lifts gain := reaches G (value + Qmax 0 gain) in
          provided
            (fixable P (zeros ++ ones) &&
             forallb (fun j => lifts (reduced G W j)) zeros &&
             forallb (fun j => lifts (- reduced G W j)) ones)
            [(wanted, fix_all ones One (fix_all zeros Zero P))]
      | None => None
      end
  | _, None => None
  end.

(* In preorder, each node belongs to the first task that is still open. *)
Fixpoint walk (proof : list node) (open : list task) : bool :=
  match proof, open with
  | [], [] => true
  | n :: proof, (wanted, P) :: open =>
      match children wanted P n with
      | Some tasks => walk proof (tasks ++ open)
      | None => false
      end
  | _, _ => false
  end.

Definition root := {|
  fixed := const Free; decided := const (if (p =? 0)%Z then Held else Undecided);
  lemmas := const None; next := Zlength rows |}.

Definition costs_at_least (v : Q) := {| on_columns := combine N costs; on_rows := []; least := v |}.

(** * Claims *)

Definition holds (what : claim) (proof : list node) : bool :=
  match what with
  | Ratio x stated bound ratio =>
      let E := costs_at_least bound in
      is_point x && is_feasible x && Qeq_bool (price x) stated &&
      (0 <=? bound) && (1 <=? ratio) && (stated <=? ratio * bound) &&
      inequality_ok E && walk proof [(Some (aim E), root)]
  | Infeasible => walk proof [(None, root)]
  | Violated x => is_point x && negb (is_feasible x)
  | Miscounted x stated => is_point x && negb (Qeq_bool (price x) stated)
  | Beaten x ratio rival =>
      is_point x && is_point rival && is_feasible rival &&
      (0 <=? ratio) && (ratio * price rival <? price x)
  end.
End Checker.

Definition check (I : instance) (what : claim) (proof : list node) : bool :=
  let T := prepare I in well_formed && holds what proof.
