within LocalEnergy.Conversion;
model CoolingTower "Wet tower of constant effectiveness over a basin, whose fan holds the water at a set point"
  extends Fluid.TwoPort;
  parameter Fluid.Media.Medium medium = Fluid.Media.Water() "Liquid";
  parameter Units.HeatFlowRate Q_flow_nominal(min=0) = 720.5e3 "Rated heat rejection";
  parameter Units.TemperatureDifference dT_nominal(min=0.1) = 12
    "Entering water above the wet bulb at the rating (assumed: 36 degC over the usual 24 degC)";
  parameter Units.Power P_nominal(min=0) = 5.5e3 "Fan at full speed (assumed: typical of this size)";
  parameter Units.Temperature TSet = 302.15 "The fan runs at full speed from here up, and stands 2 K below";
  parameter Units.Volume V(min=0.001) = 2 "Water in the basin (assumed: a minute or so of flow)";
  parameter Units.Temperature T_start = 298.15 "Temperature at the start";
  Interfaces.RealInput TWetBulb(unit="K") "Wet-bulb temperature of the air"
    annotation (Placement(transformation(origin={0,120}, extent={{-20,-20},{20,20}}, rotation=270)));
  Units.Temperature T(start=T_start, fixed=true) "Basin";
  Units.HeatFlowRate Q_flow "Heat to the air";
  Units.Power P "Fan power";
  Units.Energy U = medium.rho*medium.cp*V*(T - 273.15) "Heat held, above 0 degC";
protected
  Units.DimensionlessRatio fan "Share of the time that the fan runs";
equation
  fan = Math.smoothStep(T, TSet - 2, TSet)*Math.smoothStep(inlet.m_flow, 0, 0.01);
  Q_flow = fan*min(Q_flow_nominal/dT_nominal, inlet.m_flow*medium.cp)*max(inlet.T - TWetBulb, 0);
  P = fan*P_nominal;
  medium.rho*medium.cp*V*der(T) = inlet.m_flow*medium.cp*(inlet.T - T) - Q_flow;
  outlet.m_flow = inlet.m_flow;
  outlet.T = T;
  annotation (Icon(graphics={
    Polygon(points={{-90,-60},{-45,30},{-55,90},{55,90},{45,30},{90,-60},{-90,-60}}, lineColor={64,64,64}, fillColor={215,215,215}, fillPattern=FillPattern.Solid),
    Rectangle(extent={{-90,-90},{90,-60}}, lineColor={64,64,64}, fillColor={0,127,255}, fillPattern=FillPattern.Solid)}));
end CoolingTower;
