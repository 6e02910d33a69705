"""Results with known contents, for the tests of `plot` and `report`."""

import math

HOSTILE = 'a"b_$x <i> =1+1 \\n`touch ran` @x \'y\' {z}^2 & 50% #1|\\'


def parareal(name, rate=0.1, **more):
    """A run whose error falls by `rate` in each iteration."""
    history = [{"iteration": k, "error_vs_fine": rate**k, "error_vs_reference": 2 * rate**k,
                "update": rate**(k - 1) if k else None} for k in range(4)]
    return {"name": name, "group": name, "type": "parareal", "status": "ok", "epsilon": 0.01,
            "slices": 8, "slice_length": 0.5, "duration": 4, "iterations": 3,
            "error": 2 * rate**3, "history": history,
            "speedup": {"paper_model": 110.0, "measured_cost_model": 0.5, "measured": None},
            "timing": {"wall": 1.5, "ranks": 2,
                       "prediction": [{"ranks": p, "speedup": p / 3} for p in (2, 4, 8)]},
            **more}


def averaged(evaluation):
    return {"coarse": {"method": "hmm", "averaging": {"evaluation": evaluation}}}


def with_best_serial(name, wall=1.5, **more):
    """A run of `wall` + 0.5 seconds, whose best serial method takes 4 + 1."""
    run = parareal(name, reference=0, **more)
    run["timing"].update(wall=wall, setup=0.5, best_serial={
        "method": "strang", "error": 1e-3, "seconds": 4, "setup": 1})
    return run


def diverged(name, **more):
    run = parareal(name, status="diverged", error=None, speedup={}, timing={"wall": 0.1},
                   divergence={"iteration": 2, "slice": 1, "time": 1.0}, **more)
    run["history"] = run["history"][:2]
    return run


def serial(group, step, order, cost, **more):
    """A run with the error step^order, and `cost` seconds for each step."""
    return {"name": f"{group}[{step}]", "group": group, "type": "serial", "status": "ok",
            "epsilon": 0.01, "duration": 1, "error": step**order, "reference": 0,
            "solvers": {"solver": {"method": group, "adaptive": False, "step": step}},
            "nonlinear_evaluations": {"total": round(order / step)},
            "timing": {"wall": cost / step}, **more}


def recording(signal, count=201):
    """A record of `signal` over 0 ≤ t ≤ 2."""
    time = [2 * j / (count - 1) for j in range(count)]
    curve = {"time": time, "re": [signal(t) for t in time], "im": [0] * count}
    probe = {"field": "h", "wavenumber": 4}
    return {"time": time, "axes": {"x": [0, 1, 2, 3]},
            "fields": {"h": [[math.sin(x + t) for x in range(4)] for t in time]},
            "probes": [{**probe, **curve}]}


def result(runs, name="case", **descriptor):
    entries = [{"name": run["name"],
                "solver": {"step": run.get("solvers", {}).get("solver", {}).get("step")}}
               for run in runs]
    return {"schema": 1, "name": name,
            "descriptor": {"problem": {"type": "kdv"}, "runs": entries, **descriptor},
            "provenance": {"date": "2031-02-03T04:05:06Z", "cpu": "one",
                           "libraries": {"FFTW": "3.3.10"}},
            "references": [{"method": "odeint", "status": "ok", "accuracy": 1e-9}], "runs": runs}
