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
    "MaxSAT bits": "c solver\no 6\ns SATISFIABLE\nv 101\n",
    "python-mip": "Feasible solution - objective 0.0\n0 x1 1.0 2.0\n1 x3 1.0 4.0\n",
    "Gurobi JSON": '{ "SolutionInfo": { "Status": 9, "ObjVal": 6, "SolCount": 2}, "Vars": [ '
    '{ "VarName": "x1", "X": 1, "PoolNX": [ 1, 0]}, { "VarName": "x3", "X": "1"}]}',
    "GLPK raw": "c Problem:\ns mip 3 3 f 6\ni 1 1\ni 2 2\ni 3 1\nj 1 1\nj 2 0\nj 3 1\ne o f\n",
    "GLPK report": "Problem:    \nRows:       3\nColumns:    3\nStatus:     INTEGER NON-OPTIMAL\n"
    "Objective:  obj = 6 (MINimum)\n\n   No. Column name       Activity\n------ ------------\n"
    "     1 x1           *              1\n     2 x2           *              0\n"
    "     3 x3           *              1\n",
    "HiGHS, pretty": "Columns\n    Index Status Lower Upper Primal Dual  Type        Name\n"
    "        0      0     1            1               Integer     x1\n"
    "        2      0     1            1               Integer     x3\n"
    "Rows\n\nModel status: Time limit reached\n\nObjective value: 6\n",
    "lp_solve": "\nValue of objective function: 6.00000000\n\nActual values of the variables:\n"
    "x1  1\nx2  0\nx3  1\n\nActual values of the constraints:\nr1  1\n",
    "table": "name,value\nx1,1\nx2,0\nx3,1.0\n",
    "table from pandas": ",Variable,Value,Cost\n0,x1,True,2\n1,x2,False,3\n2,x3,True,4\n",
    "table with semicolons": "name;value\nx1;1,0\nx3;1\n",
    "table with other headings": "Site,Open\nx1,yes\nx2,no\nx3,Yes\n",
    "count and a line": "2\nx1 x3\n",
    "pairs": "x3 1\nx1 1\n",
    "pairs with commas": '"x1","1"\nx2,0,\n,,\nx3, 1\n',
    "list": "x1\nx3\n",
    "list on a line": "x3, x1",
    "vector": "1 0 1\n",
    "JSON list": '["x1", "x3"]',
    "JSON values": '{"x1": 1, "x2": false, "x3": "1"}',
    "JSON with objective": '{"solution": ["x1", "x3"], "objective": 6}',
}
