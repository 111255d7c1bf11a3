within LocalEnergy.Cooling.Examples;
model Shortfall "Demand outgrows the chiller: the store helps until it is empty, and then the water warms"
  extends Icons.Example;
  Blocks.Ramp demand(offset=3e5, height=1e6, startTime=3600, duration=7200) "Ends above the chiller's capacity"
    annotation (Placement(transformation(extent={{70,-90},{90,-70}})));
  Blocks.Constant setPoint(k=280.15) "Supply at 7 degC"
    annotation (Placement(transformation(extent={{-30,70},{-10,90}})));
  Blocks.Constant air(k=303.15) "Air at 30 degC"
    annotation (Placement(transformation(extent={{70,70},{50,90}})));
  NetworkPump pump "Circulation"
    annotation (Placement(transformation(extent={{-80,20},{-60,40}})));
  ColdStore store(
    capacity=1.8e9,
    rate=5e5,
    etaCharge=0.85,
    etaDischarge=0.85,
    QSet_flow=chiller.QMax_flow - store.QLoad_flow,
    TCold=chiller.TLeaving,
    QAvailable_flow=chiller.QSpare_flow) "Takes the spare capacity, and makes up what is missing"
    annotation (Placement(transformation(extent={{-40,20},{-20,40}})));
  AirCooledChiller chiller(capacity=1e6) "Chiller"
    annotation (Placement(transformation(extent={{10,20},{30,40}})));
  Fluid.Pipe main(length=300, diameter=0.2, n=2, T_start=280.15, TAmbient=293.15) "Supply main"
    annotation (Placement(transformation(extent={{50,20},{70,40}})));
  Consumers buildings(n=2, share={2,1}, sizing={1,0.9}, capacity=1.5e6) "The second has smaller coils"
    annotation (Placement(transformation(extent={{10,-40},{-10,-20}})));
  output Units.Temperature TSupply = main.outlet.T "Water reaching the buildings";
  output Real soc(unit="1") = store.soc "State of charge";
  output Units.Power PChiller = chiller.P "Chiller's electricity";
  output Units.Energy unmet = buildings.EUnmet "Cooling not delivered";
equation
  connect(pump.outlet, store.inlet)
    annotation (Line(points={{-60,30},{-40,30}}, color={0,127,255}, thickness=0.5));
  connect(store.outlet, chiller.inlet)
    annotation (Line(points={{-20,30},{10,30}}, color={0,127,255}, thickness=0.5));
  connect(chiller.outlet, main.inlet)
    annotation (Line(points={{30,30},{50,30}}, color={0,127,255}, thickness=0.5));
  connect(main.outlet, buildings.inlet)
    annotation (Line(points={{70,30},{90,30},{90,-30},{10,-30}}, color={0,127,255}, thickness=0.5));
  connect(buildings.outlet, pump.inlet)
    annotation (Line(points={{-10,-30},{-90,-30},{-90,30},{-80,30}}, color={0,127,255}, thickness=0.5));
  connect(store.QCharge_flow, chiller.QStore_flow)
    annotation (Line(points={{-19,24},{9,24}}, color={0,0,127}));
  connect(setPoint.y, chiller.TSet)
    annotation (Line(points={{-9,80},{14,80},{14,41}}, color={0,0,127}));
  connect(air.y, chiller.TAir)
    annotation (Line(points={{49,80},{20,80},{20,41}}, color={0,0,127}));
  connect(demand.y, buildings.demand)
    annotation (Line(points={{91,-80},{96,-80},{96,-10},{0,-10},{0,-19}}, color={0,0,127}));
  connect(buildings.m_flow, pump.m_flow_set)
    annotation (Line(points={{0,-41},{0,-50},{-96,-50},{-96,50},{-70,50},{-70,41}}, color={0,0,127}));
  annotation (experiment(StopTime=28800, Interval=300, Tolerance=1e-6));
end Shortfall;
