within Xanthi;
model ThermalGrid "Solar field, tanks and boiler in series, feeding the ORC, the chiller, hot water and heating side by side"
  extends Icons.Plant;
  parameter Boolean hasORC = true "Whether the ORC can run";
  parameter Real pelletPrice(unit="EUR/J", min=0) = 60/3.6e9 "Price of fuel (assumed: 290 EUR/t at 4.8 MWh/t)";
  parameter Units.SpecificEnergy pumping(min=0) = 250 "Electricity for a kilogram round the network (assumed: 1.5 bar at 60 %)";
  parameter Units.Temperature TStore_start = 343.15 "Tanks at the start (assumed: where a heating night leaves them)";

  Interfaces.RealInput G(unit="W/m2", start=0) "Irradiance on the collectors"
    annotation (Placement(transformation(extent={{-280,100},{-260,120}})));
  Interfaces.RealInput GBeam(unit="W/m2", start=0) "Its direct part"
    annotation (Placement(transformation(extent={{-280,120},{-260,140}})));
  Interfaces.RealInput incidence(unit="rad", start=0) "Angle between the sun and the collectors' normal"
    annotation (Placement(transformation(extent={{-280,140},{-260,160}})));
  Interfaces.RealInput TOutdoor(unit="K", start=288.15) "Outdoor air"
    annotation (Placement(transformation(extent={{-280,160},{-260,180}})));
  Interfaces.RealInput price(unit="EUR/J", start=0) "Price of the public grid's electricity, for pumps and fans"
    annotation (Placement(transformation(extent={{-280,-120},{-260,-100}})));
  Interfaces.RealInput QHeatingDemand(unit="W", start=0) "Heating asked for"
    annotation (Placement(transformation(extent={{280,-140},{260,-120}})));
  Interfaces.RealInput QHotWaterDemand(unit="W", start=0) "Heat for hot water asked for"
    annotation (Placement(transformation(extent={{280,-88},{260,-68}})));
  Interfaces.RealInput QCoolingDemand(unit="W", start=0) "Cooling asked for"
    annotation (Placement(transformation(extent={{280,15},{260,35}})));
  Interfaces.RealInput primaryPump[4](each unit="1", each min=0, each max=1, each start=0) "Command: glycol pump of each loop"
    annotation (Placement(transformation(extent={{-280,52},{-260,72}})));
  Interfaces.RealInput secondaryPump[4](each unit="1", each min=0, each max=1, each start=0) "Command: water pump of each loop"
    annotation (Placement(transformation(extent={{-280,28},{-260,48}})));
  Interfaces.RealInput storeShare(unit="1", min=0, max=1, start=1) "Command: share of the return led through the tanks"
    annotation (Placement(transformation(origin={10,-150}, extent={{-10,-10},{10,10}}, rotation=90)));
  Interfaces.RealInput heatingSpread(unit="K", min=1, start=10) "Command: fall in temperature over the radiators"
    annotation (Placement(transformation(extent={{280,-115},{260,-95}})));
  Interfaces.RealInput boilerFiring(unit="1", min=0, max=1, start=0) "Command: most fire allowed"
    annotation (Placement(transformation(origin={50,210}, extent={{-10,-10},{10,10}}, rotation=270)));
  Interfaces.RealInput TBoilerSet(unit="K", start=363.15) "Command: set point of the boiler's thermostat"
    annotation (Placement(transformation(origin={80,210}, extent={{-10,-10},{10,10}}, rotation=270)));
  Interfaces.RealInput PORCSet(unit="W", min=0, start=0) "Command: net power of the ORC"
    annotation (Placement(transformation(origin={170,210}, extent={{-10,-10},{10,10}}, rotation=270)));
  Interfaces.RealInput chiller(unit="1", min=0, max=1, start=0) "Command: pumps of the chiller"
    annotation (Placement(transformation(extent={{280,35},{260,55}})));

  Components.SolarField field "720 collectors in four loops"
    annotation (Placement(transformation(extent={{-220,20},{-160,80}})));
  // The paper gives the length and the conductivity. Bore and thickness are assumed: DN 80, for 1.2 m/s.
  Fluid.Pipe hotPipe(length=150, diameter=0.08, kInsulation=0.04, T_start=field.T_start) "Field to tanks"
    annotation (Placement(transformation(extent={{-130,60},{-110,80}})));
  Fluid.Pipe coldPipe(length=150, diameter=0.08, kInsulation=0.04, T_start=field.T_start) "Tanks to field"
    annotation (Placement(transformation(extent={{-110,10},{-130,30}})));
  // Four tanks in series, of two layers each. Assumed: twice as high as wide, under 5 cm at 0.04 W/(m.K).
  LocalEnergy.Storage.StratifiedTank store(V(min=0.01) = 49, n=8, height=16, UA=4*0.74*5.81*(store.V/4)^(2/3), T_start=TStore_start)
    "Hot water tanks" annotation (Placement(transformation(extent={{-75,20},{-25,70}})));
  Fluid.Splitter valve "Through the tanks or past them"
    annotation (Placement(transformation(origin={10,-40}, extent={{-10,-10},{10,10}}, rotation=180)));
  Fluid.Mixer mixer "Before the boiler" annotation (Placement(transformation(extent={{20,55},{40,75}})));
  // The jacket loss is assumed: 30 m2 insulated like the tanks.
  Conversion.Boiler boiler(Q_flow_nominal=1.15e6, eta=0.87, V=4.2, mass=5000, UA=22, T_start=358.15) "Pellet boiler"
    annotation (Placement(transformation(extent={{65,50},{95,80}})));
  // Its flow is assumed: what gives the data sheet's 90/75 degC, following the load.
  Fluid.Pump orcPump(m_flow_nominal=2.7) "Hot water for the ORC"
    annotation (Placement(transformation(extent={{208,92},{192,108}})));
  Conversion.RankineCycle orc "Backs up the microgrid"
    annotation (Placement(transformation(extent={{185,85},{155,115}})));
  Components.CoolingPlant cooling "Cools the amphitheatre"
    annotation (Placement(transformation(extent={{185,-20},{155,10}})));
  // Assumed: coils in vessels of tap water at 45 degC, which serve the peak from a supply of 55 degC.
  Components.HeatLoad hotWater(TSink=318.15, UA=20e3, m_flow_max=10) "Hot water of the residences"
    annotation (Placement(transformation(extent={{185,-70},{155,-40}})));
  // The radiators give the boiler's full output at the 70/55 degC that the paper allows; the mains carry it at 90/80.
  Components.HeatLoad heating(TSink=293.15, UA=27.5e3, m_flow_max=27.5, spread=heatingSpread)
    "Radiators of the residences" annotation (Placement(transformation(extent={{185,-120},{155,-90}})));
  Fluid.Mixer header(n=4) "Joins the returns" annotation (Placement(transformation(extent={{100,-50},{80,-30}})));

  Interfaces.RealOutput PORC(unit="W") "Net power of the ORC"
    annotation (Placement(transformation(extent={{260,65},{280,85}})));
  output Units.Temperature TCollector[4] = field.TCollector "Outlet of each loop's collectors";
  output Units.Temperature TStoreTop = store.TTop "Top of the hottest tank";
  output Units.Temperature TSecondTank = (store.T[5] + store.T[6])/2 "Second tank from the cold end";
  output Units.Temperature TStore = store.TMean "Mean of the tanks";
  output Units.Temperature TSupply = boiler.T "Supply, after the boiler";
  output Units.Temperature TReturn = header.outlet.T "Return";
  output Units.HeatFlowRate QSolar = field.Q_flow "Heat that leaves the field";
  output Units.HeatFlowRate QBoiler = boiler.Q_flow "Heat from the fire";
  output Units.HeatFlowRate QServed = heating.Q_flow + hotWater.Q_flow + cooling.QDriving_flow + orc.Q_flow "Heat to all consumers";
  output Units.HeatFlowRate QUnmet = heating.QUnmet_flow + hotWater.QUnmet_flow "Heating and hot water not served";
  output Units.HeatFlowRate QCooling = cooling.Q_flow "Cooling served";

  Units.Power PAuxiliary = field.P + cooling.P + pumping*header.outlet.m_flow "Pumps and fans";
  Units.Energy EAuxiliary(start=0, fixed=true, nominal=1e9) "Electricity of pumps and fans";
  Units.Energy EPipeLoss(start=0, fixed=true, nominal=1e9) "Heat lost by the pipes";
  Units.Energy EStoreLoss(start=0, fixed=true, nominal=1e9) "Heat lost by the tanks";
  Real cost(unit="EUR", start=0, fixed=true, nominal=100) "Paid for pellets and electricity";
  Units.Energy EIn = field.EGain + boiler.EFuel + cooling.E + cooling.EAbsorbed "Sun kept by the collectors, fuel, and what the chiller takes up";
  Units.Energy EOut = heating.E + hotWater.E + orc.ERejected + cooling.ERejected + boiler.ELoss + EPipeLoss + EStoreLoss
    "Heat to consumers and surroundings; the ORC's electricity is metered in the microgrid";
  Units.Energy U = field.U + hotPipe.U + coldPipe.U + store.U + boiler.U + cooling.U "Heat held, above 0 degC";
equation
  orcPump.m_flow_set = orcPump.m_flow_nominal*orc.filling/max(orc.fillingMax, 1e-9);
  orc.PSet = if hasORC then PORCSet else 0;
  der(EAuxiliary) = PAuxiliary;
  der(EPipeLoss) = hotPipe.QLoss_flow + coldPipe.QLoss_flow;
  der(EStoreLoss) = store.QLoss_flow;
  der(cost) = pelletPrice*boiler.PFuel + price*PAuxiliary;

  connect(field.outlet, hotPipe.inlet)
    annotation (Line(points={{-160,68},{-145,68},{-145,70},{-130,70}}, color={0,127,255}));
  connect(hotPipe.outlet, store.chargeIn)
    annotation (Line(points={{-110,70},{-93,70},{-93,65},{-75,65}}, color={0,127,255}));
  connect(store.chargeOut, coldPipe.inlet)
    annotation (Line(points={{-75,25},{-93,25},{-93,20},{-110,20}}, color={0,127,255}));
  connect(coldPipe.outlet, field.inlet)
    annotation (Line(points={{-130,20},{-145,20},{-145,32},{-160,32}}, color={0,127,255}));
  connect(store.dischargeOut, mixer.inlet[1]) annotation (Line(points={{-25,65},{20,65}}, color={0,127,255}));
  connect(valve.outletB, mixer.inlet[2]) annotation (Line(points={{10,-30},{10,65},{20,65}}, color={0,127,255}));
  connect(mixer.outlet, boiler.inlet) annotation (Line(points={{40,65},{65,65}}, color={0,127,255}));
  connect(boiler.outlet, orcPump.inlet)
    annotation (Line(points={{95,65},{214,65},{214,100},{208,100}}, color={0,127,255}));
  connect(boiler.outlet, cooling.inlet)
    annotation (Line(points={{95,65},{191,65},{191,-5},{185,-5}}, color={0,127,255}));
  connect(boiler.outlet, hotWater.inlet)
    annotation (Line(points={{95,65},{191,65},{191,-55},{185,-55}}, color={0,127,255}));
  connect(boiler.outlet, heating.inlet)
    annotation (Line(points={{95,65},{191,65},{191,-105},{185,-105}}, color={0,127,255}));
  connect(orcPump.outlet, orc.inlet) annotation (Line(points={{192,100},{185,100}}, color={0,127,255}));
  connect(orc.outlet, header.inlet[1])
    annotation (Line(points={{155,100},{125,100},{125,-40},{100,-40}}, color={0,127,255}));
  connect(cooling.outlet, header.inlet[2])
    annotation (Line(points={{155,-5},{125,-5},{125,-40},{100,-40}}, color={0,127,255}));
  connect(hotWater.outlet, header.inlet[3])
    annotation (Line(points={{155,-55},{125,-55},{125,-40},{100,-40}}, color={0,127,255}));
  connect(heating.outlet, header.inlet[4])
    annotation (Line(points={{155,-105},{125,-105},{125,-40},{100,-40}}, color={0,127,255}));
  connect(header.outlet, valve.inlet) annotation (Line(points={{80,-40},{20,-40}}, color={0,127,255}));
  connect(valve.outletA, store.dischargeIn)
    annotation (Line(points={{0,-40},{-13,-40},{-13,25},{-25,25}}, color={0,127,255}));

  connect(G, field.G) annotation (Line(points={{-270,110},{-208,110},{-208,83}}, color={0,0,127}));
  connect(GBeam, field.GBeam) annotation (Line(points={{-270,130},{-196,130},{-196,83}}, color={0,0,127}));
  connect(incidence, field.incidence) annotation (Line(points={{-270,150},{-184,150},{-184,83}}, color={0,0,127}));
  connect(TOutdoor, field.TOutdoor) annotation (Line(points={{-270,170},{-172,170},{-172,83}}, color={0,0,127}));
  connect(TOutdoor, hotPipe.TAmbient) annotation (Line(points={{-270,170},{-120,170},{-120,82}}, color={0,0,127}));
  connect(TOutdoor, coldPipe.TAmbient)
    annotation (Line(points={{-270,170},{-140,170},{-140,38},{-120,38},{-120,32}}, color={0,0,127}));
  connect(TOutdoor, store.TAmbient) annotation (Line(points={{-270,170},{-90,170},{-90,45},{-80,45}}, color={0,0,127}));
  connect(TOutdoor, boiler.TAmbient) annotation (Line(points={{-270,170},{89,170},{89,83}}, color={0,0,127}));
  connect(TOutdoor, cooling.TOutdoor)
    annotation (Line(points={{-270,170},{140,170},{140,18},{168,18},{168,12}}, color={0,0,127}));
  connect(store.TTop, field.TStore)
    annotation (Line(points={{-22,55},{-16,55},{-16,-10},{-190,-10},{-190,17}}, color={0,0,127}));
  connect(primaryPump, field.primaryPump) annotation (Line(points={{-270,62},{-223,62}}, color={0,0,127}));
  connect(secondaryPump, field.secondaryPump) annotation (Line(points={{-270,38},{-223,38}}, color={0,0,127}));
  connect(storeShare, valve.share) annotation (Line(points={{10,-150},{10,-52}}, color={0,0,127}));
  connect(boilerFiring, boiler.firing) annotation (Line(points={{50,210},{50,204},{71,204},{71,83}}, color={0,0,127}));
  connect(TBoilerSet, boiler.TSet) annotation (Line(points={{80,210},{80,83}}, color={0,0,127}));
  connect(chiller, cooling.on) annotation (Line(points={{270,45},{160,45},{160,12}}, color={0,0,127}));
  connect(QCoolingDemand, cooling.QDemand) annotation (Line(points={{270,25},{178,25},{178,12}}, color={0,0,127}));
  connect(QHotWaterDemand, hotWater.QDemand) annotation (Line(points={{270,-78},{170,-78},{170,-73}}, color={0,0,127}));
  connect(QHeatingDemand, heating.QDemand)
    annotation (Line(points={{270,-130},{170,-130},{170,-123}}, color={0,0,127}));
  connect(orc.P, PORC) annotation (Line(points={{170,84},{170,75},{270,75}}, color={0,0,127}));
  annotation (Diagram(coordinateSystem(extent={{-280,-160},{280,220}}), graphics={
    Line(points={{260,-105},{200,-105}}, color={0,0,127}, pattern=LinePattern.Dash),
    Line(points={{170,200},{170,118}}, color={0,0,127}, pattern=LinePattern.Dash)}));
end ThermalGrid;
