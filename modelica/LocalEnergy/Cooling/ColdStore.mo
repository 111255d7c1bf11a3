within LocalEnergy.Cooling;
model ColdStore "A store of cold with constant efficiencies, charged by a chiller and cooling the return water"
  extends Icons.Component;
  extends Blocks.EnergyStore;
  parameter Fluid.Media.Medium medium = Fluid.Media.Water() "Chilled liquid";
  Interfaces.Inlet inlet "Return water"
    annotation (Placement(transformation(extent={{-110,-10},{-90,10}})));
  Interfaces.Outlet outlet "Water on its way to the chiller"
    annotation (Placement(transformation(extent={{90,-10},{110,10}})));
  Interfaces.RealInput QSet_flow(unit="W") "Cooling asked for, positive to charge"
    annotation (Placement(transformation(origin={0,110}, extent={{-10,-10},{10,10}}, rotation=270)));
  Interfaces.RealOutput QCharge_flow(unit="W") "Cooling taken from the chiller"
    annotation (Placement(transformation(extent={{100,-70},{120,-50}})));
  input Units.Temperature TCold "Coldest water that the store can make";
  input Units.HeatFlowRate QAvailable_flow "Most cooling that the chiller can spare";
  Units.HeatFlowRate QLoad_flow "Cooling that would bring the return water to TCold";
equation
  QLoad_flow = max(inlet.m_flow*medium.cp*(inlet.T - TCold), 0);
  chargeWanted = min(QSet_flow, QAvailable_flow);
  dischargeWanted = min(-QSet_flow, QLoad_flow);
  QCharge_flow = charge;
  outlet.m_flow = inlet.m_flow;
  outlet.T = inlet.T - discharge/(max(inlet.m_flow, 1e-9)*medium.cp);
  annotation (Icon(graphics={
    Rectangle(extent={{-60,-90},{60,90}}, radius=25, fillColor={225,240,255}, fillPattern=FillPattern.Solid),
    Rectangle(extent={{-50,-80},{50,10}}, radius=18, lineColor={0,127,255}, fillColor={0,127,255}, fillPattern=FillPattern.Solid),
    Line(points={{-90,0},{-60,0}}, color={0,127,255}),
    Line(points={{60,0},{90,0}}, color={0,127,255})}));
end ColdStore;
