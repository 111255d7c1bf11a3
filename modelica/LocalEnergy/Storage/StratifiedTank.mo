within LocalEnergy.Storage;
model StratifiedTank "Stratified tank between a charging and a discharging circuit, with losses and buoyancy"
  extends PartialTank;
  parameter Units.ThermalConductance UA(min=0) = 0 "Loss to the surroundings, shared equally by the layers";
  parameter Units.Length height(min=0) = 2 "Height, for conduction between the layers; above zero";
  parameter Units.Time tauMixing(min=0) = 300
    "Time in which a layer 1 K warmer than the one above mixes with it (assumed: minutes, as convection takes)";
  Interfaces.Inlet chargeIn "From the heat source, into the top"
    annotation (Placement(transformation(extent={{-110,70},{-90,90}})));
  Interfaces.Outlet chargeOut "To the heat source, from the bottom"
    annotation (Placement(transformation(extent={{-110,-90},{-90,-70}})));
  Interfaces.Outlet dischargeOut "To the load, from the top"
    annotation (Placement(transformation(extent={{90,70},{110,90}})));
  Interfaces.Inlet dischargeIn "From the load, into the bottom"
    annotation (Placement(transformation(extent={{90,-90},{110,-70}})));
  Interfaces.RealInput TAmbient(unit="K", displayUnit="degC") "Temperature of the surroundings"
    annotation (Placement(transformation(extent={{-140,-20},{-100,20}})));
  Interfaces.RealOutput QLoss_flow(unit="W") "Heat lost to the surroundings"
    annotation (Placement(transformation(origin={-40,-110}, extent={{-10,-10},{10,10}}, rotation=270)));
protected
  parameter Units.ThermalConductance GLayer = medium.k*(V/height)/(height/n) "Conduction between two layers";
  Units.MassFlowRate mDown "Flow from each layer into the one below";
  Units.MassFlowRate mUp "Flow from each layer into the one above";
  Units.HeatFlowRate QRising[n - 1] "Heat into each layer from the one below, by conduction and buoyancy";
equation
  mDown = Math.smoothMax(chargeIn.m_flow - dischargeIn.m_flow, 0, 1e-6*medium.rho*V/n);
  mUp = mDown - (chargeIn.m_flow - dischargeIn.m_flow);
  for i in 1:n - 1 loop
    QRising[i] = GLayer*(T[i + 1] - T[i]) + CLayer/tauMixing*max(T[i + 1] - T[i], 0)^2;
  end for;
  QLayer_flow[1] = medium.cp*(chargeIn.m_flow*(chargeIn.T - T[1]) + mUp*(T[2] - T[1])) + QRising[1]
    - UA/n*(T[1] - TAmbient);
  for i in 2:n - 1 loop
    QLayer_flow[i] = medium.cp*(mDown*(T[i - 1] - T[i]) + mUp*(T[i + 1] - T[i])) + QRising[i] - QRising[i - 1]
      - UA/n*(T[i] - TAmbient);
  end for;
  QLayer_flow[n] = medium.cp*(mDown*(T[n - 1] - T[n]) + dischargeIn.m_flow*(dischargeIn.T - T[n])) - QRising[n - 1]
    - UA/n*(T[n] - TAmbient);
  QLoss_flow = UA*(TMean - TAmbient);
  chargeOut.m_flow = chargeIn.m_flow;
  chargeOut.T = T[n];
  dischargeOut.m_flow = dischargeIn.m_flow;
  dischargeOut.T = T[1];
  annotation (Icon(graphics={
    Line(points={{-90,80},{90,80}}, color={238,46,47}),
    Line(points={{-90,-80},{90,-80}}, color={0,127,255})}));
end StratifiedTank;
