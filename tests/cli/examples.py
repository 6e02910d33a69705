"""Small descriptors that the tests change."""


def parareal(name="hmm", **keys):
    return {"name": name, "type": "parareal", "slices": 8, "slice_length": 0.1, "iterations": 3,
            "coarse": {"method": "hmm", "averaging": {"window": 0.2, "samples": 12}},
            "fine": {"method": "strang", "step": 0.004}, **keys}


def serial(name="etdrk4", **keys):
    return {"name": name, "type": "serial", "slices": 8, "slice_length": 0.1,
            "solver": {"method": "etdrk4", "step": 0.004}, **keys}


def descriptor(*runs, name="test", **problem):
    return {"schema": 1, "name": name, "best_serial": False,
            "problem": {"type": "rsw1d", "epsilon": 0.1, "grid_points": 16,
                        "initial": {"h": "0.5*cos(x)", "v2": "0.1*sin(2*x)"}, **problem},
            "runs": list(runs or [parareal(), serial()])}
