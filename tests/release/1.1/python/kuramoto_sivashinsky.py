"""From an equation to a figure: Kuramoto-Sivashinsky, solved by parareal.

    python3 kuramoto_sivashinsky.py              # or under mpirun, with the same result

It writes kuramoto-sivashinsky.png, and the result into apint-results/.
"""

import matplotlib.pyplot as plt

import apint

result = apint.run({
    "name": "kuramoto-sivashinsky",
    "problem": {
        "type": "equation",
        "domain": {"x": [0, "32*pi"]},
        "grid_points": 256,
        "equations": {"u": "-u*dx(u) - dx(u,2) - dx(u,4)"},
        "initial": {"u": "cos(x/16) * (1 + sin(x/16))"},
    },
    "runs": [{
        "name": "parareal", "type": "parareal", "slices": 100, "slice_length": 0.5, "iterations": 4,
        "coarse": {"method": "etdrk4", "step": 0.5},
        "fine": {"method": "etdrk4", "step": 0.05},
        "record": {"fields": ["u"]},
    }],
})

if apint.rank() == 0:
    print(result)
    result.save("apint-results")
    figure, (left, right) = plt.subplots(1, 2, figsize=(11, 4), layout="constrained")
    run = result.runs["parareal"]
    mesh = left.pcolormesh(run.axes["x"], run.record["time"], run.record["fields"]["u"],
                           cmap="RdBu_r")
    figure.colorbar(mesh, label="u")
    left.set(xlabel="x", ylabel="t")
    result.plot(right)
    figure.savefig("kuramoto-sivashinsky.png", dpi=150)
