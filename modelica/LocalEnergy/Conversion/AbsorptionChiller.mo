within LocalEnergy.Conversion;
model AbsorptionChiller "Single-effect chiller fired by hot water, from performance curves"
  extends Icons.Component;
  parameter Fluid.Media.Medium medium = Fluid.Media.Water() "Liquid in all three circuits";
  parameter Units.HeatFlowRate QCooling_flow_nominal(min=0) = 316e3 "Cooling capacity";
  parameter Real COP_nominal(unit="1", min=0.01) = 0.78 "Cooling over driving heat";
  parameter Units.Power P_nominal(min=0) = 2e3 "Solution pumps at full load (assumed: typical of this size)";
  parameter Units.Temperature TSet = 280.15 "Chilled water set point";
  parameter Units.Temperature TCondenser_nominal = 302.15 "Cooling water entering";
  parameter Units.Temperature THotMin = 338.15 "Coolest hot water that gives the full capacity";
  parameter Units.TemperatureDifference fade(min=0.1) = 5 "No cooling is left this far below it (assumed)";
  parameter Real a[3](each unit="1") = {1, 0.015, 0.0005}
    "Driving heat against kelvins of cooling water above nominal (assumed: 1.5 % a kelvin, as in data sheets)";
  parameter Real b[3](each unit="1") = {0, 1, 0} "Pump power against the part-load ratio (assumed proportional)";
  Interfaces.Inlet hotIn "Hot water in" annotation (Placement(transformation(extent={{-110,50},{-90,70}})));
  Interfaces.Outlet hotOut "Hot water out" annotation (Placement(transformation(extent={{90,50},{110,70}})));
  Interfaces.Inlet chilledIn "Chilled water in" annotation (Placement(transformation(extent={{-110,-10},{-90,10}})));
  Interfaces.Outlet chilledOut "Chilled water out" annotation (Placement(transformation(extent={{90,-10},{110,10}})));
  Interfaces.Inlet coolingIn "From the cooling tower"
    annotation (Placement(transformation(extent={{-110,-70},{-90,-50}})));
  Interfaces.Outlet coolingOut "To the cooling tower"
    annotation (Placement(transformation(extent={{90,-70},{110,-50}})));
  Units.HeatFlowRate QCooling_flow "Heat from the chilled water";
  Units.HeatFlowRate QDriving_flow "Heat from the hot water";
  Units.HeatFlowRate QRejected_flow "Heat to the cooling water, from absorber and condenser";
  Units.Power P "Pump power";
  Units.DimensionlessRatio PLR "Part-load ratio";
protected
  constant Units.MassFlowRate m_flow_small = 1e-9 "Keeps outlet temperatures defined in still water";
  parameter Units.Temperature TRejectMax = 318.15 "Cooling water can leave no warmer than the condenser";
  Real warmer(unit="1") "Kelvins of cooling water above nominal, within the curve's range";
  Real heatRatio(unit="1") "Driving heat over cooling";
  Units.HeatFlowRate QPossible_flow "Most cooling that the machine and its hot and cooling water allow";
equation
  warmer = min(max(coolingIn.T - TCondenser_nominal, -10), 15);
  heatRatio = (a[1] + a[2]*warmer + a[3]*warmer^2)/COP_nominal;
  QPossible_flow = min(QCooling_flow_nominal*Math.smoothStep(hotIn.T, THotMin - fade, THotMin), min(
    hotIn.m_flow*medium.cp*max(hotIn.T - (THotMin - 2*fade), 0)/heatRatio,
    coolingIn.m_flow*medium.cp*max(TRejectMax - coolingIn.T, 0)/(1 + heatRatio)));
  QCooling_flow = min(chilledIn.m_flow*medium.cp*max(chilledIn.T - TSet, 0), QPossible_flow);
  PLR = QCooling_flow/max(QCooling_flow_nominal, 1e-9);
  P = P_nominal*(b[1]*Math.smoothStep(PLR, 0, 0.01) + b[2]*PLR + b[3]*PLR^2);
  QDriving_flow = heatRatio*QCooling_flow;
  QRejected_flow = QDriving_flow + P + QCooling_flow;
  hotOut.m_flow = hotIn.m_flow;
  hotOut.T = hotIn.T - QDriving_flow/(max(hotIn.m_flow, m_flow_small)*medium.cp);
  chilledOut.m_flow = chilledIn.m_flow;
  chilledOut.T = chilledIn.T - QCooling_flow/(max(chilledIn.m_flow, m_flow_small)*medium.cp);
  coolingOut.m_flow = coolingIn.m_flow;
  coolingOut.T = coolingIn.T + QRejected_flow/(max(coolingIn.m_flow, m_flow_small)*medium.cp);
  annotation (
    Icon(graphics={
      Rectangle(extent={{-90,30},{90,90}}, lineColor={64,64,64}, fillColor={238,46,47}, fillPattern=FillPattern.Solid),
      Rectangle(extent={{-90,-30},{90,30}}, lineColor={64,64,64}, fillColor={0,127,255}, fillPattern=FillPattern.Solid),
      Rectangle(extent={{-90,-90},{90,-30}}, lineColor={64,64,64}, fillColor={120,200,160}, fillPattern=FillPattern.Solid)}),
    Documentation(info="<html>
<p>Equations 6 to 14 of the Xanthi study (Energies 2022, 15, 3688), read so that they conserve energy: the part-load
ratio is cooling over capacity, and the driving heat is the cooling over the COP. The defaults are its Table 6.</p>
</html>"));
end AbsorptionChiller;
