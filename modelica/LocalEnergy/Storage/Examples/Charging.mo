within LocalEnergy.Storage.Examples;
model Charging "Each store is charged for some hours; the stratified tank and the ice are then emptied"
  extends Icons.Example;
  Blocks.Ramp later(duration=60, startTime=21600) "Turns from charging to discharging"
    annotation (Placement(transformation(extent={{-90,75},{-70,95}})));
  Fluid.Source hot(T=333.15, m_flow=0.1) "Water at 60 degC, for the tanks in series"
    annotation (Placement(transformation(extent={{-80,-18},{-60,2}})));
  Fluid.Source charging(T=333.15, m_flow=0.1*(1 - later.y)) "Water at 60 degC"
    annotation (Placement(transformation(extent={{-60,48},{-40,68}})));
  Fluid.Source discharging(T=293.15, m_flow=0.2*later.y) "Water at 20 degC"
    annotation (Placement(transformation(extent={{60,32},{40,52}})));
  Fluid.Source still(T=293.15, m_flow=0) "Nothing is drawn from the tank with the coil"
    annotation (Placement(transformation(extent={{60,-58},{40,-38}})));
  StratifiedTank stratified(UA=3, TAmbient=293.15) "1 m3, charged from the top"
    annotation (Placement(transformation(extent={{-10,40},{10,60}})));
  BufferTank buffer "1 m3 in series" annotation (Placement(transformation(extent={{-10,-10},{10,10}})));
  CoilTank coil(UACoil=500) "1 m3, heated by its coil"
    annotation (Placement(transformation(extent={{-10,-50},{10,-30}})));
  IceStore ice(QChargeSet=1e6*(1 - later.y), QDischargeSet=1e6*later.y) "Asked for more than it can do"
    annotation (Placement(transformation(extent={{-10,-90},{10,-70}})));
  output Units.Temperature TStratifiedTop = stratified.TTop "Top of the stratified tank";
  output Units.Temperature TStratifiedBottom = stratified.TBottom "Its bottom";
  output Units.Temperature TBufferOut = buffer.outlet.T "Outlet of the buffer";
  output Units.Temperature TCoilTank = coil.TMean "Mean of the tank with the coil";
  output Units.Energy EIce = ice.E "Cold in the ice store";
  Blocks.Meter intoStratified(P=stratified.medium.cp*(charging.m_flow*(charging.T - stratified.chargeOut.T)
    + discharging.m_flow*(discharging.T - stratified.dischargeOut.T)) - stratified.QLoss_flow) "Net heat at its ports"
    annotation (Placement(transformation(extent={{70,70},{90,90}})));
  Blocks.Meter intoCoil(P=coil.coilMedium.cp*hot.m_flow*(hot.T - coil.coilOut.T)) "Heat that the coil gives up"
    annotation (Placement(transformation(extent={{70,-90},{90,-70}})));
equation
  connect(charging.outlet, stratified.chargeIn) annotation (Line(points={{-40,58},{-10,58}}, color={0,127,255}));
  connect(discharging.outlet, stratified.dischargeIn) annotation (Line(points={{40,42},{10,42}}, color={0,127,255}));
  connect(hot.outlet, buffer.inlet) annotation (Line(points={{-60,-8},{-10,-8}}, color={0,127,255}));
  connect(hot.outlet, coil.coilIn) annotation (Line(points={{-60,-8},{-35,-8},{-35,-34},{-10,-34}}, color={0,127,255}));
  connect(still.outlet, coil.inlet) annotation (Line(points={{40,-48},{10,-48}}, color={0,127,255}));
  connect(ice.QChargeWanted, ice.QCharge_flow)
    annotation (Line(points={{11,-74},{20,-74},{20,-98},{0,-98},{0,-92}}, color={0,0,127}));
  annotation (experiment(StopTime=43200, Interval=300, Tolerance=1e-6));
end Charging;
