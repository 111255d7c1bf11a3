within LocalEnergy.Storage;
model BufferTank "Stratified tank in series: the liquid enters at the bottom and leaves at the top"
  extends PartialTank;
  Interfaces.Inlet inlet "Into the bottom" annotation (Placement(transformation(extent={{-110,-90},{-90,-70}})));
  Interfaces.Outlet outlet "From the top" annotation (Placement(transformation(extent={{90,70},{110,90}})));
equation
  for i in 1:n - 1 loop
    QLayer_flow[i] = inlet.m_flow*medium.cp*(T[i + 1] - T[i]);
  end for;
  QLayer_flow[n] = inlet.m_flow*medium.cp*(inlet.T - T[n]);
  outlet.m_flow = inlet.m_flow;
  outlet.T = T[1];
  annotation (
    Icon(graphics={Line(points={{-90,-80},{-60,-80}}, color={0,127,255}), Line(points={{60,80},{90,80}}, color={0,127,255})}),
    Documentation(info="<html>
<p>The multi-node tank of Rohde, Andresen and Nord (2018): heat moves only with the flow, and none is lost.</p>
</html>"));
end BufferTank;
