"""The workloads on which balance is measured."""

from collections.abc import Sequence

from spr.model.instance_data import InstanceData


def fair_workloads(
    instance: InstanceData, vehicles: Sequence[int], workloads: Sequence[float]
) -> dict[int, float]:
    """Return (carried + workload) / share for each vehicle that counts: those in use, then any idle ones.

    Parameters
    ----------
    instance
        The instance.
    vehicles, workloads
        As a `Plan` has them.
    """
    work = dict.fromkeys(vehicles, 0.0)
    for vehicle, workload in zip(vehicles, workloads, strict=True):
        work[vehicle] += workload  # a faulty plan may give a vehicle two routes
    if instance.idle_counts:
        for vehicle in range(instance.n_vehicles or 0):
            work.setdefault(vehicle, 0.0)
    return {vehicle: instance.driver(vehicle).fair(workload) for vehicle, workload in work.items()}
