"""Each peer's way to the same answer. The clock runs from the tables in memory to the answer, without imports."""

import logging
import time
import warnings
from typing import Any

import numpy as np
from grids import BASE_KV, BASE_MVA, Day, Grid, Scan

warnings.simplefilter("ignore")
logging.disable(logging.WARNING)

HIGHS = {"solver_name": "highs", "solver_options": {"output_flag": False}, "io_api": "direct"}


def pypsa_network(grid: Grid, load_scale: np.ndarray, ramp: float | None = None) -> Any:
    import pypsa

    network = pypsa.Network()
    network.set_snapshots(range(len(load_scale)))
    buses = np.array([f"bus {place}" for place in range(len(grid.bus))])
    start, end = grid.ends()
    network.add("Bus", buses)
    network.add("Load", buses, bus=buses, p_set=np.outer(load_scale, grid.bus[:, 2]))
    lines = [f"line {place}" for place in range(len(start))]
    reactance = grid.branch[:, 3] * grid.ratios()
    network.add("Line", lines, bus0=buses[start], bus1=buses[end], x=reactance, s_nom=grid.branch[:, 5])
    low, high = grid.gen[:, 9], grid.gen[:, 8]
    ramps = {} if ramp is None else {"ramp_limit_up": ramp * (high - low), "ramp_limit_down": ramp * (high - low)}
    network.add(
        "Generator",
        [f"unit {place}" for place in range(len(low))],
        bus=buses[grid.gen[:, 0].astype(int) - 1],
        p_nom=1.0,
        p_min_pu=low,
        p_max_pu=high,
        marginal_cost=grid.gencost[:, 5],
        **ramps,
    )
    return network


def pypsa_dispatch(grid: Grid, outages: list[int]) -> tuple[float, float]:
    import pypsa  # noqa: F401

    start = time.perf_counter()
    network = pypsa_network(grid, np.ones(1))
    network.optimize.optimize_security_constrained(branch_outages=[f"line {place}" for place in outages], **HIGHS)
    return time.perf_counter() - start, float(network.objective)


def highs_dispatch(grid: Grid, outages: list[int]) -> tuple[float, float]:
    """What an engineer would write: dense distribution factors, and each branch's worst broken limit added in turn."""
    import highspy
    import scipy.sparse as sp
    from scipy.sparse.linalg import splu

    start = time.perf_counter()
    lines, size = np.arange(len(grid.branch)), len(grid.bus)
    near, far = grid.ends()
    incidence = sp.csr_matrix((np.repeat([1.0, -1.0], len(lines)), (np.tile(lines, 2), np.r_[near, far])))[:, 1:]
    flow_rows = sp.diags(1 / (grid.branch[:, 3] * grid.ratios())) @ incidence
    by_bus = np.zeros((size, len(lines)))
    by_bus[1:] = splu((incidence.T @ flow_rows).tocsc()).solve(flow_rows.T.toarray())
    # A row for each outage, after one of zeros for the intact grid.
    lost = np.array([0, *outages])
    lodf = by_bus[near[lost]] - by_bus[far[lost]]
    lodf[0] = 0
    lodf /= 1 - lodf[np.arange(len(lost)), lost][:, None]
    lodf[np.arange(1, len(lost)), outages] = -1
    ptdf, idle = by_bus[grid.gen[:, 0].astype(int) - 1].T, -grid.bus[:, 2] @ by_bus
    ratings = np.where(grid.branch[:, 5] > 0, grid.branch[:, 5], np.inf)

    solver, units = highspy.Highs(), np.arange(len(grid.gen), dtype=np.int32)
    solver.silent()
    solver.addVars(len(units), grid.gen[:, 9].copy(), grid.gen[:, 8].copy())
    solver.changeColsCost(len(units), units, grid.gencost[:, 5].copy())
    solver.addRow(grid.bus[:, 2].sum(), grid.bus[:, 2].sum(), len(units), units, np.ones(len(units)))
    while True:
        solver.run()
        if solver.getModelStatus() != highspy.HighsModelStatus.kOptimal:
            raise RuntimeError(solver.modelStatusToString(solver.getModelStatus()))
        flows = idle + ptdf @ np.array(solver.getSolution().col_value)
        after = abs(flows + lodf * flows[lost, None])
        broken = np.flatnonzero(after.max(axis=0) > ratings + 1e-3)
        if len(broken) == 0:
            return time.perf_counter() - start, solver.getObjectiveValue()
        for line, state in zip(broken, after[:, broken].argmax(axis=0), strict=True):
            share, other = lodf[state, line], lost[state]
            fixed, row = idle[line] + share * idle[other], ptdf[line] + share * ptdf[other]
            solver.addRow(-ratings[line] - fixed, ratings[line] - fixed, len(units), units, row)


def pypsa_schedule(grid: Grid, day: Day) -> tuple[float, float]:
    import pypsa  # noqa: F401

    start = time.perf_counter()
    network = pypsa_network(grid, day.load_scale, day.ramp)
    network.add(
        "StorageUnit",
        [f"store {place}" for place in day.storage_buses],
        bus=[f"bus {place}" for place in day.storage_buses],
        p_nom=day.storage_mw,
        max_hours=day.storage_hours,
        efficiency_store=day.efficiency,
        efficiency_dispatch=day.efficiency,
    )
    network.optimize(**HIGHS)
    return time.perf_counter() - start, float(network.objective)


def pandapower_estimate(grid: Grid, scan: Scan) -> tuple[float, np.ndarray]:
    """Building the network and its table of readings is left off the clock: that is slow, and done once."""
    import pandas as pd
    from pandapower.converter.pypower import from_ppc
    from pandapower.estimation import estimate

    net = from_ppc({"baseMVA": BASE_MVA, "bus": grid.bus, "gen": grid.gen, "branch": grid.branch}, f_hz=50)
    buses, lines = grid.bus[:, 0].astype(int), net._from_ppc_lookups["branch"].element.to_numpy(int)[scan.lines]
    columns = ["measurement_type", "element_type", "element", "value", "std_dev", "side"]
    readings = [
        ("v", "bus", buses, scan.vm, scan.sigma_pu, None),
        ("p", "bus", buses, -scan.injections.real, scan.sigma_mw, None),
        ("q", "bus", buses, -scan.injections.imag, scan.sigma_mw, None),
        ("p", "line", lines, scan.flows.real, scan.sigma_mw, "from"),
        ("q", "line", lines, scan.flows.imag, scan.sigma_mw, "from"),
    ]
    frames = [pd.DataFrame(dict(zip(columns, reading, strict=True))) for reading in readings]
    net.measurement = pd.concat(frames, ignore_index=True).assign(name=None)
    start = time.perf_counter()
    estimate(net, init="flat")
    found = net.res_bus_est.loc[buses]
    return time.perf_counter() - start, (found.vm_pu * np.exp(1j * np.radians(found.va_degree))).to_numpy()


def power_grid_model_estimate(grid: Grid, scan: Scan) -> tuple[float, np.ndarray]:
    """The median of 15 calls, as for Gridsplit in process. Each builds its model."""
    return sorted((power_grid_model_once(grid, scan) for _ in range(15)), key=lambda answer: answer[0])[7]


def power_grid_model_once(grid: Grid, scan: Scan) -> tuple[float, np.ndarray]:
    import power_grid_model as pgm

    start = time.perf_counter()
    data: dict[str, np.ndarray] = {}

    def add(kind: str, size: int, **fields: Any) -> np.ndarray:
        table = pgm.initialize_array("input", kind, size)
        table["id"] = sum(map(len, data.values())) + np.arange(size)
        for name, values in fields.items():
            table[name] = values
        data[kind] = np.concatenate([data[kind], table]) if kind in data else table
        return table["id"]

    def add_power_sensors(objects: np.ndarray, terminal: int, mva: np.ndarray) -> None:
        fields = {"p_measured": mva.real * 1e6, "q_measured": mva.imag * 1e6}
        fields |= {"p_sigma": scan.sigma_mw * 1e6, "q_sigma": scan.sigma_mw * 1e6}
        add("sym_power_sensor", len(objects), measured_object=objects, measured_terminal_type=terminal, **fields)

    volts, ohms = BASE_KV * 1e3, BASE_KV**2 / BASE_MVA
    nodes = add("node", len(grid.bus), u_rated=volts)
    fields = dict(zip(("from_node", "to_node"), grid.ends(), strict=True)) | {"from_status": 1, "to_status": 1}
    fields |= {"r1": grid.branch[:, 2] * ohms, "x1": grid.branch[:, 3] * ohms, "b1": grid.branch[:, 4] / ohms}
    branches = add("generic_branch", len(grid.branch), g1=0, k=grid.ratios(), theta=0, **fields)
    add("source", 1, node=np.flatnonzero(grid.bus[:, 1] == 3)[:1], status=1, u_ref=1)
    add("sym_gen", len(nodes), node=nodes, status=1, type=0, p_specified=0, q_specified=0)
    add(
        "sym_voltage_sensor",
        len(nodes),
        measured_object=nodes,
        u_measured=scan.vm * volts,
        u_sigma=scan.sigma_pu * volts,
    )
    add_power_sensors(nodes, pgm.MeasuredTerminalType.node, scan.injections)
    add_power_sensors(branches[scan.lines], pgm.MeasuredTerminalType.branch_from, scan.flows)
    found = pgm.PowerGridModel(data).calculate_state_estimation(calculation_method="newton_raphson")["node"]
    return time.perf_counter() - start, found["u_pu"] * np.exp(1j * found["u_angle"])


def lightsim2grid_security(grid: Grid) -> tuple[float, int]:
    """Newton's method with KLU on two threads. The clock starts after the intact power flow."""
    from lightsim2grid.algorithm import AlgorithmType
    from lightsim2grid.contingencyAnalysis import ContingencyAnalysisCPP
    from lightsim2grid.network import init_from_matpower

    tables = {"baseMVA": BASE_MVA, "version": "2", "bus": grid.bus, "gen": grid.gen, "branch": grid.branch}
    model = init_from_matpower(tables)
    intact = model.ac_pf(grid.bus[:, 7] * np.exp(1j * np.radians(grid.bus[:, 8])), 20, 1e-8)
    batch = ContingencyAnalysisCPP(model)
    batch.change_algorithm(AlgorithmType.NRSing_KLU)
    batch.nb_thread = 2
    batch.add_all_n1()
    start = time.perf_counter()
    batch.compute(intact, 10, 1e-6)
    batch.compute_flows()
    return time.perf_counter() - start, int((abs(batch.get_voltages()).max(axis=1) > 0).sum())
