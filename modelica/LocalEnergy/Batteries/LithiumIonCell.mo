within LocalEnergy.Batteries;
model LithiumIonCell "NMC 18650 cell of 2 Ah"
  // Assumed, as typical of the format: 45 g at 1000 J/(kg.K), and 42 cm2 of skin at 10 W/(m2.K).
  extends PartialCell(capacity=2*3600, C1=1083, CThermal=45, UA=0.042);
  parameter Units.Resistance RSeries[3](each min=1e-6) = {0.1039, 0.0705, 0.0765} "Series resistor at 0, 25 and 45 degC";
  parameter Units.Resistance RBranch[3](each min=1e-6) = {0.0343, 0.0126, 0.0087} "Branch resistor there";
protected
  constant Units.Temperature TFitted[3] = {273.15, 298.15, 318.15} "Temperatures of the tests";
  constant Units.Voltage c[8] = {3.6355, 0.5825, 1.8832, -0.0987, -14.8245, 16.5453, 41.5324, -58.7136}
    "Open-circuit voltage in powers of the charge above one half";
  constant Units.Voltage knee = 0.9729 "Its collapse when empty";
  constant Real sharpness(unit="1") = 64 "How late that collapse comes";
equation
  OCV = c[1] + sum(c[i + 1]*(SoC - 0.5)^i for i in 1:7) - knee*exp(-sharpness*SoC);
  VMean = sum(c[i]*((SoC - 0.5)^i - (-0.5)^i)/i for i in 1:8) + knee*(exp(-sharpness*SoC) - 1)/sharpness;
  R0 = interpolate(T, TFitted, RSeries);
  R1 = interpolate(T, TFitted, RBranch);
  // Table 7 narrows the window of charge. Scaling the current by it instead would create energy in a cold cell.
  SoCLow = 1 - interpolate(T, {263.15, 273.15, 298.15, 333.15}, {0.75, 0.8, 1.0, 1.0});
  SoCHigh = interpolate(T, {273.15, 278.15, 298.15, 318.15}, {0.8, 0.9, 1.0, 0.95});
  annotation (Documentation(info="<html>
<p>The voltage curve and the resistors are fitted to the low-current and dynamic stress tests that CALCE at the
University of Maryland made of this cell type (Zheng et al., Applied Energy 183, 2016), by
<code>scripts/xanthi_cell.py</code>. The capacities against temperature are Table 7 of the Xanthi study.</p>
</html>"));
end LithiumIonCell;
