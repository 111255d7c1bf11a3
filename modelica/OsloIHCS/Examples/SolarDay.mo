within OsloIHCS.Examples;
model SolarDay "A sunny day: the solar heat goes to the heating return until noon, and to the ground after it"
  import LocalEnergy.{Blocks,Fluid,Icons,Units};
  extends Icons.Example;
  Blocks.Sine sun(amplitude=700, phase=-LocalEnergy.Math.pi/2) "Irradiance; none where it is negative"
    annotation (Placement(transformation(extent={{-90,60},{-70,80}})));
  Blocks.Ramp morning(height=-1, offset=1, duration=600, startTime=43200) "Destination of the heat"
    annotation (Placement(transformation(extent={{-90,20},{-70,40}})));
  Fluid.Source heating(T=308.15, m_flow=4) "The heating return"
    annotation (Placement(transformation(extent={{-70,-14},{-50,6}})));
  Fluid.Source ground(T=288.15, m_flow=solar.groundOut.m_flow) "From the boreholes"
    annotation (Placement(transformation(extent={{70,-26},{50,-6}})));
  Components.SolarLoop solar(TAmbient=288.15, TSet=318.15) "140 collectors"
    annotation (Placement(transformation(extent={{-20,-20},{20,20}})));
  output Units.Temperature TCollectors = solar.collectors.TOut "Outlet of the collectors";
  output Units.Temperature TTank = solar.tank.TTop "Top of the tank";
  output Units.Temperature THeating = solar.heatingOut.T "The heating return, preheated";
  output Units.MassFlowRate mGround_flow = solar.groundOut.m_flow "Flow to the boreholes";
equation
  connect(sun.y, solar.G) annotation (Line(points={{-69,70},{-40,70},{-40,19},{-22,19}}, color={0,0,127}));
  connect(morning.y, solar.toHeating) annotation (Line(points={{-69,30},{-46,30},{-46,9},{-22,9}}, color={0,0,127}));
  connect(heating.outlet, solar.heatingIn) annotation (Line(points={{-50,-4},{-20,-4}}, color={0,127,255}));
  connect(ground.outlet, solar.groundIn) annotation (Line(points={{50,-16},{20,-16}}, color={0,127,255}));
  annotation (experiment(StopTime=86400, Interval=300, Tolerance=1e-6));
end SolarDay;
