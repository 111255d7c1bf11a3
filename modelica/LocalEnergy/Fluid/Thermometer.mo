within LocalEnergy.Fluid;
model Thermometer "Reads the temperature of a stream"
  extends TwoPort;
  Interfaces.RealOutput T(unit="K", displayUnit="degC") "Temperature"
    annotation (Placement(transformation(origin={0,110}, extent={{-10,-10},{10,10}}, rotation=90)));
equation
  outlet.m_flow = inlet.m_flow;
  outlet.T = inlet.T;
  T = inlet.T;
  annotation (Icon(graphics={
    Line(points={{-100,0},{100,0}}, color={0,127,255}),
    Rectangle(extent={{-10,0},{10,100}}, lineColor={64,64,64}, fillColor={255,255,255}, fillPattern=FillPattern.Solid),
    Ellipse(extent={{-25,-25},{25,25}}, lineColor={64,64,64}, fillColor={191,0,0}, fillPattern=FillPattern.Solid)}));
end Thermometer;
