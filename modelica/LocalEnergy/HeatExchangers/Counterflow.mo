within LocalEnergy.HeatExchangers;
model Counterflow "Plate heat exchanger by the effectiveness-NTU method, with no heat capacity"
  extends Icons.Component;
  parameter Fluid.Media.Medium hot = Fluid.Media.Water() "Liquid on the hot side";
  parameter Fluid.Media.Medium cold = Fluid.Media.Water() "Liquid on the cold side";
  parameter Units.ThermalConductance UA_nominal(min=0) = 1e4 "Overall conductance at the nominal flows, above zero";
  parameter Units.MassFlowRate mHot_flow_nominal(min=0) = 1 "Nominal flow on the hot side, above zero";
  parameter Units.MassFlowRate mCold_flow_nominal(min=0) = mHot_flow_nominal "Nominal flow on the cold side";
  parameter Real q(unit="1", min=0, max=1) = 0.63 "Exponent of the flow in the heat transfer; 0 for a constant conductance";
  Interfaces.Inlet hotIn "Hot side in" annotation (Placement(transformation(extent={{-110,50},{-90,70}})));
  Interfaces.Outlet hotOut "Hot side out" annotation (Placement(transformation(extent={{90,50},{110,70}})));
  Interfaces.Inlet coldIn "Cold side in" annotation (Placement(transformation(extent={{90,-70},{110,-50}})));
  Interfaces.Outlet coldOut "Cold side out" annotation (Placement(transformation(extent={{-110,-70},{-90,-50}})));
  Interfaces.RealOutput Q_flow(unit="W") "Heat from the hot side to the cold; negative if the cold side is the warmer"
    annotation (Placement(transformation(extent={{100,-10},{120,10}})));
  Units.ThermalConductance UA "Overall conductance at the present flows";
protected
  Units.MassFlowRate mHot "Hot flow, kept off zero";
  Units.MassFlowRate mCold "Cold flow, kept off zero";
  Units.HeatFlowRate QFlowing "Heat flow that those two flows would give";
equation
  mHot = sqrt(hotIn.m_flow^2 + (1e-4*mHot_flow_nominal)^2);
  mCold = sqrt(coldIn.m_flow^2 + (1e-4*mCold_flow_nominal)^2);
  UA = UA_nominal*(mHot_flow_nominal^(-q) + mCold_flow_nominal^(-q))/(mHot^(-q) + mCold^(-q));
  QFlowing = counterflowConductance(UA, mHot*hot.cp, mCold*cold.cp)*(hotIn.T - coldIn.T);
  // Scaled so that no heat passes when either side stands still, and both sides always see the same heat.
  Q_flow = QFlowing*(hotIn.m_flow/mHot)*(coldIn.m_flow/mCold);
  hotOut.T = hotIn.T - QFlowing*(coldIn.m_flow/mCold)/(mHot*hot.cp);
  coldOut.T = coldIn.T + QFlowing*(hotIn.m_flow/mHot)/(mCold*cold.cp);
  hotOut.m_flow = hotIn.m_flow;
  coldOut.m_flow = coldIn.m_flow;
  annotation (
    Icon(graphics={
      Rectangle(extent={{-90,80},{90,-80}}, fillColor={255,255,255}, fillPattern=FillPattern.Solid),
      Line(points={{-90,60},{-50,60},{-25,10},{0,60},{25,10},{50,60},{90,60}}, color={238,46,47}, thickness=0.5),
      Line(points={{-90,-60},{-50,-60},{-25,-10},{0,-60},{25,-10},{50,-60},{90,-60}}, color={0,127,255}, thickness=0.5)}),
    Documentation(info="<html>
<p>Equations 1 to 7 of Rohde, Andresen and Nord (Applied Thermal Engineering, 2018,
doi:10.1016/j.applthermaleng.2018.09.044). The conductance follows each side's flow to the power <code>q</code>.
Energy is conserved exactly at every flow, including none.</p>
</html>"));
end Counterflow;
