"""The inputs of ``UIBDHC.Plant`` that steer its stores."""

FULL = 1e9
"""A command in W that leaves it to the plant's ratings and interlocks how much flows."""


def store_commands(
    plant: str,
    *,
    battery_charge: float = 0.0,
    battery_discharge: float = 0.0,
    store_charge: float = 0.0,
    store_discharge: float = 0.0,
    from_grid: bool = False,
) -> dict[str, float]:
    """All storage inputs, in W. The stores serve cooling only, as in eqs. 11 and 15 of Moll et al."""
    return {
        f"{plant}.PBatteryCharge": max(battery_charge, 0.0),
        f"{plant}.PBatteryDischarge": max(battery_discharge, 0.0),
        f"{plant}.QStoreCharge": max(store_charge, 0.0),
        f"{plant}.QStoreDischarge": max(store_discharge, 0.0),
        f"{plant}.surplusOnly": 0.0 if from_grid else 1.0,
        f"{plant}.coolingOnly": 1.0,
    }
