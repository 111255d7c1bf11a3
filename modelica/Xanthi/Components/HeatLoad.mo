within Xanthi.Components;
model HeatLoad "Consumers behind throttling valves: they draw the flow that serves them, as far as their exchangers allow"
  extends Fluid.TwoPort;
  parameter Fluid.Media.Medium medium = Fluid.Media.Water() "Liquid";
  parameter Units.Temperature TSink "Temperature that the heat goes to";
  parameter Units.ThermalConductance UA(min=1) "Conductance of all their exchangers, on the geometric mean difference";
  parameter Units.MassFlowRate m_flow_max(min=1e-3) "Flow with all valves open";
  input Units.TemperatureDifference spread = 100 "Fall in temperature that the valves aim for; by default all there is";
  Interfaces.RealInput QDemand(unit="W") "Heat asked for"
    annotation (Placement(transformation(origin={0,-120}, extent={{-20,-20},{20,20}}, rotation=90)));
  Units.HeatFlowRate Q_flow "Heat served";
  Units.HeatFlowRate QUnmet_flow "Heat not served";
  Units.Energy E(start=0, fixed=true, nominal=1e9) "Heat served";
  Units.Energy EUnmet(start=0, fixed=true, nominal=1e9) "Heat not served";
protected
  parameter Units.ThermalConductance rateMax = m_flow_max*medium.cp "Capacity rate with all valves open";
  parameter Units.ThermalConductance gainMax = 2*UA/(UA/rateMax + sqrt((UA/rateMax)^2 + 4))
    "Heat that then passes, for each kelvin of supply above the sink";
  Units.TemperatureDifference excess "Supply above the sink, kept off zero";
  Units.TemperatureDifference fall "Supply above the return";
equation
  excess = max(inlet.T - TSink, 1e-3);
  Q_flow = min(max(QDemand, 0), gainMax*max(inlet.T - TSink, 0));
  // Q_flow = UA*sqrt(excess*(excess - fall)) is the coolest return that passes the heat.
  fall = max(min(max(spread, 1), excess - (Q_flow/UA)^2/excess), Q_flow/rateMax);
  outlet.m_flow = Q_flow/(medium.cp*fall);
  outlet.T = inlet.T - fall;
  QUnmet_flow = max(QDemand, 0) - Q_flow;
  der(E) = Q_flow;
  der(EUnmet) = QUnmet_flow;
  annotation (Icon(graphics={
    Rectangle(extent={{-75,-90},{75,30}}, lineColor={64,64,64}, fillColor={255,213,170}, fillPattern=FillPattern.Solid),
    Polygon(points={{-90,30},{0,95},{90,30},{-90,30}}, lineColor={64,64,64}, fillColor={191,0,0}, fillPattern=FillPattern.Solid)}));
end HeatLoad;
