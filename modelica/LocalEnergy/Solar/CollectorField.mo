within LocalEnergy.Solar;
model CollectorField "Equal strings of flat-plate collectors, each collector one well-mixed node on the EN 12975 curve"
  extends Fluid.TwoPort;
  parameter Fluid.Media.Medium medium = Fluid.Media.PropyleneGlycol20() "Liquid";
  parameter Integer nSeries(min=1) = 1 "Collectors in a string";
  parameter Real nParallel(unit="1", min=0) = 1 "Strings; need not be whole, so that a field can be sized freely";
  parameter Units.Area area(min=0.01) "Area of one collector that the coefficients refer to";
  parameter Units.Efficiency eta0(max=1) "Optical efficiency";
  parameter Units.CoefficientOfHeatTransfer a1(min=0) "Linear loss coefficient";
  parameter Real a2(unit="W/(m2.K2)", min=0) = 0 "Quadratic loss coefficient";
  parameter Real b0(unit="1", min=-1, max=0) = 0 "Incidence-angle coefficient: K = 1 + b0 (1/cos - 1)";
  parameter Units.HeatCapacity CCollector(min=1) "Heat capacity of one collector with its liquid";
  parameter Units.Temperature T_start = 293.15 "Temperature at the start";
  Interfaces.RealInput G(unit="W/m2") "Irradiance on the plane, in all"
    annotation (Placement(transformation(origin={-60,120}, extent={{-20,-20},{20,20}}, rotation=270)));
  Interfaces.RealInput GBeam(unit="W/m2") "The direct part of it"
    annotation (Placement(transformation(origin={-20,120}, extent={{-20,-20},{20,20}}, rotation=270)));
  Interfaces.RealInput incidence(unit="rad") "Angle between the sun and the plane's normal"
    annotation (Placement(transformation(origin={20,120}, extent={{-20,-20},{20,20}}, rotation=270)));
  Interfaces.RealInput TAmbient(unit="K") "Air temperature"
    annotation (Placement(transformation(origin={60,120}, extent={{-20,-20},{20,20}}, rotation=270)));
  Interfaces.RealOutput TOut(unit="K", displayUnit="degC") "Temperature of the last collector"
    annotation (Placement(transformation(extent={{100,50},{120,70}})));
  Interfaces.RealOutput QGain_flow(unit="W") "Heat absorbed less heat lost"
    annotation (Placement(transformation(extent={{100,-60},{120,-40}})));
  Interfaces.RealOutput U(unit="J") "Heat held, above 0 degC"
    annotation (Placement(transformation(extent={{100,-90},{120,-70}})));
  Units.Temperature T[nSeries](each start=T_start, each fixed=true) "Temperatures along a string";
  Units.DimensionlessRatio K "Incidence-angle modifier of direct light";
  Units.HeatFlux absorbed "Light absorbed";
protected
  parameter Real strings(unit="1") = max(nParallel, 1e-3) "Keeps a field of no collectors solvable";
  Units.Irradiance beam "Direct light, at most all of it";
  Units.HeatFlowRate gain[nSeries] "Net gain of each collector";
  Units.ThermalConductance capacityRate "Flow through a string times specific heat";
equation
  beam = min(max(GBeam, 0), max(G, 0));
  K = max(1 + b0*(1/max(cos(incidence), 1e-3) - 1), 0);
  // Diffuse light acts like a beam at 60 degrees, where the modifier is 1 + b0.
  absorbed = eta0*(K*beam + (1 + b0)*(max(G, 0) - beam));
  capacityRate = inlet.m_flow/strings*medium.cp;
  for i in 1:nSeries loop
    gain[i] = area*(absorbed - a1*(T[i] - TAmbient) - a2*max(T[i] - TAmbient, 0)^2);
  end for;
  CCollector*der(T[1]) = gain[1] + capacityRate*(inlet.T - T[1]);
  for i in 2:nSeries loop
    CCollector*der(T[i]) = gain[i] + capacityRate*(T[i - 1] - T[i]);
  end for;
  outlet.m_flow = inlet.m_flow;
  outlet.T = T[nSeries];
  TOut = T[nSeries];
  QGain_flow = strings*sum(gain);
  U = strings*CCollector*(sum(T) - nSeries*273.15);
  annotation (Icon(graphics={
    Polygon(points={{-90,-60},{50,-60},{90,50},{-50,50},{-90,-60}}, lineColor={64,64,64}, fillColor={30,50,110}, fillPattern=FillPattern.Solid),
    Line(points={{-43,-60},{-3,50}}, color={255,255,255}),
    Line(points={{3,-60},{43,50}}, color={255,255,255}),
    Ellipse(extent={{-95,55},{-55,95}}, lineColor={64,64,64}, fillColor={255,210,0}, fillPattern=FillPattern.Solid)}));
end CollectorField;
