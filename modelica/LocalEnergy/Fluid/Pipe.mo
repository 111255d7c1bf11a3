within LocalEnergy.Fluid;
model Pipe "Insulated pipe as well-mixed segments in series"
  extends TwoPort;
  parameter Media.Medium medium = Media.Water() "Liquid";
  parameter Units.Length length(min=0.001) "Length";
  parameter Units.Length diameter(min=0.001) "Bore, also taken as the inner diameter of the insulation";
  parameter Units.Length thickness(min=0) = 0.03 "Thickness of the insulation";
  parameter Units.ThermalConductivity kInsulation(min=0) = 0.04 "Conductivity of the insulation";
  parameter Units.CoefficientOfHeatTransfer hOutside(min=0.1) = 10 "Convection and radiation at the surface, as in still air";
  parameter Integer n(min=1) = 1 "Number of segments";
  parameter Units.Temperature T_start = 293.15 "Temperature at the start";
  final parameter Units.Length outerDiameter = diameter + 2*thickness "Diameter over the insulation";
  final parameter Units.ThermalConductance UA =
    Math.pi*length/(log(outerDiameter/diameter)/(2*max(kInsulation, 1e-12)) + 1/(hOutside*outerDiameter))
    "Conductance to the surroundings";
  final parameter Units.HeatCapacity C = medium.rho*medium.cp*length*Math.pi*diameter^2/4 "Heat capacity of the content";
  Interfaces.RealInput TAmbient(unit="K") "Temperature of the surroundings"
    annotation (Placement(transformation(origin={0,120}, extent={{-20,-20},{20,20}}, rotation=270)));
  Interfaces.RealOutput QLoss_flow(unit="W") "Heat lost"
    annotation (Placement(transformation(extent={{100,-60},{120,-40}})));
  Interfaces.RealOutput U(unit="J") "Heat held, above 0 degC"
    annotation (Placement(transformation(extent={{100,-90},{120,-70}})));
  Units.Temperature T[n](each start=T_start, each fixed=true) "Temperatures, from the inlet on";
equation
  C/n*der(T[1]) = inlet.m_flow*medium.cp*(inlet.T - T[1]) - UA/n*(T[1] - TAmbient);
  for i in 2:n loop
    C/n*der(T[i]) = inlet.m_flow*medium.cp*(T[i - 1] - T[i]) - UA/n*(T[i] - TAmbient);
  end for;
  outlet.m_flow = inlet.m_flow;
  outlet.T = T[n];
  QLoss_flow = UA*(sum(T)/n - TAmbient);
  U = C*(sum(T)/n - 273.15);
  annotation (Icon(graphics={
    Rectangle(extent={{-90,-40},{90,40}}, lineColor={64,64,64}, fillColor={235,225,190}, fillPattern=FillPattern.Solid),
    Rectangle(extent={{-100,-18},{100,18}}, lineColor={64,64,64}, fillColor={0,127,255}, fillPattern=FillPattern.Solid)}));
end Pipe;
