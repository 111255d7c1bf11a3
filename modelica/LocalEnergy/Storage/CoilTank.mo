within LocalEnergy.Storage;
model CoilTank "Stratified tank heated by an internal exchanger in counterflow"
  extends PartialTank;
  parameter Fluid.Media.Medium coilMedium = Fluid.Media.Water() "Liquid in the exchanger";
  parameter Units.ThermalConductance UACoil(min=0) = 1000 "Conductance of the exchanger, shared equally by the layers";
  Interfaces.Inlet inlet "Into the bottom" annotation (Placement(transformation(extent={{90,-90},{110,-70}})));
  Interfaces.Outlet outlet "From the top" annotation (Placement(transformation(extent={{90,70},{110,90}})));
  Interfaces.Inlet coilIn "Into the exchanger, at the top"
    annotation (Placement(transformation(extent={{-110,50},{-90,70}})));
  Interfaces.Outlet coilOut "From the exchanger, at the bottom"
    annotation (Placement(transformation(extent={{-110,-70},{-90,-50}})));
  Units.Temperature TCoil[n + 1] "Temperature in the exchanger above each layer, and below the last";
protected
  Units.ThermalConductance CCoil "Capacity rate in the exchanger";
  Real kept "Share of its excess temperature that the liquid keeps across one layer";
equation
  CCoil = coilIn.m_flow*coilMedium.cp;
  kept = exp(-UACoil/n/max(CCoil, 1e-3*UACoil/n));
  TCoil[1] = coilIn.T;
  for i in 1:n loop
    TCoil[i + 1] = T[i] + kept*(TCoil[i] - T[i]);
  end for;
  for i in 1:n - 1 loop
    QLayer_flow[i] = inlet.m_flow*medium.cp*(T[i + 1] - T[i]) + CCoil*(TCoil[i] - TCoil[i + 1]);
  end for;
  QLayer_flow[n] = inlet.m_flow*medium.cp*(inlet.T - T[n]) + CCoil*(TCoil[n] - TCoil[n + 1]);
  outlet.m_flow = inlet.m_flow;
  outlet.T = T[1];
  coilOut.m_flow = coilIn.m_flow;
  coilOut.T = TCoil[n + 1];
  annotation (
    Icon(graphics={Line(points={{-90,60},{30,60},{-30,30},{30,0},{-30,-30},{30,-60},{-90,-60}}, thickness=0.5)}),
    Documentation(info="<html>
<p>Heat moves only with the flows, and none is lost. The exchanger holds no heat of its own: its liquid settles
within a minute, so count its volume in <code>V</code>.</p>
</html>"));
end CoilTank;
