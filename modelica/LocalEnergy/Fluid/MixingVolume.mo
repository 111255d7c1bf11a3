within LocalEnergy.Fluid;
model MixingVolume "Well-mixed liquid, with any solid mass that shares its temperature"
  extends TwoPort;
  parameter Media.Medium medium = Media.Water() "Liquid";
  parameter Units.Volume V(min=0) "Volume of liquid";
  parameter Units.HeatCapacity CMass(min=0) = 0 "Heat capacity of the solid mass";
  parameter Units.Temperature T_start = 293.15 "Temperature at the start";
  final parameter Units.HeatCapacity C = medium.rho*medium.cp*V + CMass "Heat capacity in all";
  Interfaces.HeatPort heatPort "Heat into the volume; may stay unconnected"
    annotation (Placement(transformation(extent={{-10,-110},{10,-90}})));
  Interfaces.RealOutput T(unit="K", displayUnit="degC", nominal=300, start=T_start, fixed=true) "Temperature"
    annotation (Placement(transformation(extent={{100,50},{120,70}})));
  Interfaces.RealOutput U(unit="J") "Heat held, above 0 degC"
    annotation (Placement(transformation(extent={{100,-90},{120,-70}})));
equation
  C*der(T) = inlet.m_flow*medium.cp*(inlet.T - T) + heatPort.Q_flow;
  heatPort.T = T;
  outlet.m_flow = inlet.m_flow;
  outlet.T = T;
  U = C*(T - 273.15);
  annotation (Icon(graphics={Ellipse(extent={{-90,-90},{90,90}}, lineColor={64,64,64}, fillColor={170,213,255}, fillPattern=FillPattern.Solid)}));
end MixingVolume;
