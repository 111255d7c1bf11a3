within LocalEnergy.HeatExchangers;
function counterflowConductance "Heat flow per kelvin between the two inlets: effectiveness times the smaller capacity rate"
  input Units.ThermalConductance UA "Overall conductance, above zero";
  input Units.ThermalConductance CHot "Capacity rate of one side, above zero";
  input Units.ThermalConductance CCold "Capacity rate of the other side, above zero";
  output Units.ThermalConductance G "Heat flow over the difference of the inlet temperatures";
protected
  Real z "Half the difference of the two sides' transfer units, kept off zero";
algorithm
  // The effectiveness-NTU relation, rearranged so that it is symmetric in the two sides. It then needs no
  // minimum or maximum, and equal capacity rates are an ordinary point.
  z := sqrt((UA/CHot - UA/CCold)^2/4 + 1e-8);
  G := 1/((1/CHot + 1/CCold)/2 + z/(UA*tanh(z)));
  annotation (Inline=true, smoothOrder=2);
end counterflowConductance;
