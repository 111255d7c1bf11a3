within LocalEnergy.Ground.Validation;
model Seasons "A lone borehole in ground too wide to feel its rim, under a year of seasonal load"
  extends Icons.Example;
  parameter Units.MassFlowRate m_flow = 0.8 "Flow of water";
  Blocks.Sine load(amplitude=6000, offset=-1500, period=365*86400, phase=-Math.pi/2) "Heat into the ground, in W"
    annotation (Placement(transformation(extent={{-70,40},{-50,60}})));
  Fluid.Source supply(m_flow=m_flow, T=borehole.outlet.T + load.y/(m_flow*borehole.medium.cp)) "Adds the load to the return"
    annotation (Placement(transformation(extent={{-60,-10},{-40,10}})));
  Borefield borehole(dGround=60, TNear_start=288.15) "Otherwise as in Oslo"
    annotation (Placement(transformation(extent={{-10,-36},{30,4}})));
  output Units.Temperature TOutlet = borehole.outlet.T "Outlet temperature";
  output Units.Temperature TWall = sum(borehole.TWall)/borehole.nSegments "Mean temperature of the borehole's wall";
equation
  connect(supply.outlet, borehole.inlet) annotation (Line(points={{-40,0},{-10,0}}, color={0,127,255}));
  annotation (experiment(StopTime=31536000, Interval=86400, Tolerance=1e-6));
end Seasons;
