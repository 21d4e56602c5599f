"""One solution of a triangle, in every layout that solvers write."""

from covercheck import Instance

TRIANGLE = Instance([2, 3, 4], edges=[(0, 1), (0, 2), (1, 2)], columns=["x1", "x2", "x3"])
HIGHS = "Model status\nOptimal\n\n# Primal solution values\nFeasible\nObjective 6\n"
LAYOUTS = {
    "HiGHS": HIGHS + "# Columns 3\nx1 1\nx2 -0\nx3 0.9999999\n# Rows 3\nr0 1\nr1 2\nr2 1\n",
    "HiGHS, sparse": HIGHS + "# Columns -2\nx1 1 0\nx3 1 2\n",
    "SCIP": "solution status: optimal solution found\n"
    "objective value:  6\nx1  1 \t(obj:2)\nx3  1 \t(obj:4)\n",
    "MIPLIB": "=obj= 6\nx1 1\nx3 1.0\n",
    "Gurobi": "# Solution for model\n# Objective value = 6.0000000000000009e+00\n"
    "x1 1\nx2 7e-15\nx3 1\n",
    "CBC": "Optimal - objective value 6.00000000\n  0 x1 1 2\n** 2 x3 1.0000001 4\n",
    "CBC, stopped": "Stopped on time - objective value 6.00000000\n  0 x1 1 2\n 2 x3 1 4\n",
    "CPLEX": '<?xml version="1.0"?>\n<CPLEXSolution>\n<header objectiveValue="6"/>\n<variables>\n'
    '<variable name="x1" index="0" value="1"/><variable name="x3" value="1"/>\n'
    "</variables></CPLEXSolution>",
    "PACE 2019": "c a comment\ns vc 3 2\n1\n3\n",
    "PACE 2025": "2\n1\n3\n",
    "pseudo-Boolean": "c a comment\no 9\no 6\ns SATISFIABLE\nv x1 -x2\nv x3\n",
    "pairs": "x3 1\nx1 1\n",
    "pairs with commas": '"x1","1"\nx2,0,\n,,\nx3, 1\n',
    "list": "x1\nx3\n",
    "list on a line": "x3, x1",
    "vector": "1 0 1\n",
    "JSON list": '["x1", "x3"]',
    "JSON values": '{"x1": 1, "x2": false, "x3": "1"}',
    "JSON with objective": '{"solution": ["x1", "x3"], "objective": 6}',
}
