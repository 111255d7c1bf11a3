within LocalEnergy.Conversion.WorkingFluids;
function isentropicDrop "Fall in enthalpy as a vapour expands without loss"
  input WorkingFluid fluid "Fluid";
  input Units.Pressure p "Pressure before";
  input Units.Temperature T "Temperature before";
  input Units.SpecificEnthalpy h "Enthalpy before";
  input Units.SpecificHeatCapacity s "Entropy before";
  input Units.Pressure pOut "Pressure after";
  output Units.SpecificEnthalpy drop "Fall in enthalpy";
protected
  Units.SpecificHeatCapacity cp "Specific heat of the ideal gas";
  Units.Temperature TGuess "Where an ideal gas would end";
  Real guess[3] "State there";
algorithm
  cp := fluid.cp300 + fluid.cpSlope*(T - 300);
  TGuess := T*(pOut/p)^(fluid.R/cp);
  guess := state(fluid, pOut, TGuess, false);
  // Along an isobar dh = T ds, which corrects the guess to second order.
  drop := h - guess[2] - TGuess*(s - guess[3])*(1 + (s - guess[3])/(2*cp));
end isentropicDrop;
