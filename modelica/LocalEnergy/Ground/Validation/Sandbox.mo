within LocalEnergy.Ground.Validation;
model Sandbox "The sandbox experiment of Beier, Smith and Spitler (Geothermics 40, 2011)"
  extends Icons.Example;
  parameter Units.MassFlowRate m_flow = 0.1974 "Flow of water";
  Interfaces.RealInput TInlet(unit="K", displayUnit="degC", start=308.15) "Inlet temperature, to be set to the measured one"
    annotation (Placement(transformation(extent={{-120,-15},{-100,5}})));
  Fluid.Source supply(m_flow=m_flow) "From the heater"
    annotation (Placement(transformation(extent={{-60,-10},{-40,10}})));
  Borefield borehole(
    depth=18.3, dBorehole=0.126, dGround=2, dTube=0.0334, wall=0.003, spacing=0.053, kTube=0.39, kFilling=0.73,
    cFilling=3.8e6, kGround=2.88, cGround=2.55e6, Nu_nominal=74, mTube_flow_nominal=m_flow, TNear_start=295.24)
    "In a cylinder with about the section of the 1.8 m box; Nu is that of Dittus and Boelter at 30 degC"
    annotation (Placement(transformation(extent={{-10,-36},{30,4}})));
  output Units.Temperature TOutlet = borehole.outlet.T "Outlet temperature";
  output Units.Temperature TWall = sum(borehole.TWall)/borehole.nSegments "Mean temperature of the borehole's wall";
equation
  connect(TInlet, supply.T) annotation (Line(points={{-110,-5},{-62,-5}}, color={0,0,127}));
  connect(supply.outlet, borehole.inlet) annotation (Line(points={{-40,0},{-10,0}}, color={0,127,255}));
  annotation (experiment(StopTime=187200, Interval=600, Tolerance=1e-6));
end Sandbox;
