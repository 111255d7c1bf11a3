within LocalEnergy.Fluid;
model Splitter "Three-way valve that divides a stream"
  extends Icons.Component;
  Interfaces.Inlet inlet "Entering stream" annotation (Placement(transformation(extent={{-110,-10},{-90,10}})));
  Interfaces.Outlet outletA "Takes the share" annotation (Placement(transformation(extent={{90,-10},{110,10}})));
  Interfaces.Outlet outletB "Takes the rest" annotation (Placement(transformation(extent={{-10,-110},{10,-90}})));
  Interfaces.RealInput share(unit="1") "Share for outlet A; held between 0 and 1"
    annotation (Placement(transformation(origin={0,120}, extent={{-20,-20},{20,20}}, rotation=270)));
equation
  outletA.m_flow = min(max(share, 0), 1)*inlet.m_flow;
  outletB.m_flow = (1 - min(max(share, 0), 1))*inlet.m_flow;
  outletA.T = inlet.T;
  outletB.T = inlet.T;
  annotation (Icon(graphics={
    Polygon(points={{-90,45},{90,-45},{90,45},{-90,-45},{-90,45}}, lineColor={64,64,64}, fillColor={170,213,255}, fillPattern=FillPattern.Solid),
    Polygon(points={{0,0},{45,-90},{-45,-90},{0,0}}, lineColor={64,64,64}, fillColor={255,255,255}, fillPattern=FillPattern.Solid),
    Line(points={{0,0},{0,100}}, color={0,0,127})}));
end Splitter;
