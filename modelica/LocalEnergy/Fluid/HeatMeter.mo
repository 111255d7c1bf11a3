within LocalEnergy.Fluid;
model HeatMeter "Heat meter in a supply line, with its second sensor in the return"
  extends TwoPort;
  parameter Media.Medium medium = Media.Water() "Liquid";
  Interfaces.RealInput TReturn(unit="K") "Return temperature"
    annotation (Placement(transformation(origin={0,-120}, extent={{-20,-20},{20,20}}, rotation=90)));
  Interfaces.RealOutput Q_flow(unit="W") "Heat carried"
    annotation (Placement(transformation(origin={-40,110}, extent={{-10,-10},{10,10}}, rotation=90)));
  Interfaces.RealOutput E(unit="J", start=0, fixed=true, nominal=1e9) "Heat since the start"
    annotation (Placement(transformation(origin={40,110}, extent={{-10,-10},{10,10}}, rotation=90)));
equation
  outlet.m_flow = inlet.m_flow;
  outlet.T = inlet.T;
  Q_flow = inlet.m_flow*medium.cp*(inlet.T - TReturn);
  der(E) = Q_flow;
  annotation (Icon(graphics={
    Line(points={{-100,0},{100,0}}, color={0,127,255}),
    Rectangle(extent={{-70,-40},{70,40}}, lineColor={64,64,64}, fillColor={255,255,255}, fillPattern=FillPattern.Solid),
    Text(extent={{-60,-25},{60,25}}, textString="kWh")}));
end HeatMeter;
