within LocalEnergy.Blocks;
partial model EnergyStore "Bookkeeping of a store that cannot be overfilled or overdrawn"
  parameter Units.Energy capacity(min=0) = 3.6e9 "Gross capacity; zero for no store";
  parameter Real depthOfDischarge(unit="1", min=0, max=1) = 1 "Usable share of the capacity";
  parameter Units.Power rate(min=0) = 1e6 "Most power in or out";
  parameter Units.Efficiency etaCharge(min=0.01, max=1) = 1 "Energy stored per energy taken in";
  parameter Units.Efficiency etaDischarge(min=0.01, max=1) = 1 "Energy given out per energy withdrawn";
  parameter Real soc_start(unit="1", min=0, max=1) = 0 "Usable charge at the start";
  parameter Units.Time tau(min=1) = 60 "Time constant with which the power fades near full and empty";
  final parameter Units.Energy usable = capacity*depthOfDischarge "Usable capacity";
  Units.Energy E(start=soc_start*usable, fixed=true, nominal=1e7) "Usable energy stored";
  Real soc(unit="1") "State of charge: 0 at the depth of discharge, 1 when full";
  Units.Power charge "Power taken in";
  Units.Power discharge "Power given out";
  Units.Energy EDischarged(start=0, fixed=true, nominal=1e9) "Energy given out";
  Units.Energy ELoss(start=0, fixed=true, nominal=1e9) "Energy lost on the way in and out";
protected
  Units.Power chargeWanted "Power offered";
  Units.Power dischargeWanted "Power asked for";
equation
  charge = max(min(min(chargeWanted, rate), (usable - E)/(etaCharge*tau)), 0);
  discharge = max(min(min(dischargeWanted, rate), E*etaDischarge/tau), 0);
  der(E) = etaCharge*charge - discharge/etaDischarge;
  der(EDischarged) = discharge;
  der(ELoss) = (1 - etaCharge)*charge + (1/etaDischarge - 1)*discharge;
  // E can pass a limit by the integrator's tolerance, which a controller should not have to allow for.
  soc = min(max(E/max(usable, 1), 0), 1);
end EnergyStore;
