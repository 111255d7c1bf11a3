within UIBDHC;
model Plant "PV, campus, battery, chillers, cold store and the network to six buildings"
  extends LocalEnergy.Icons.Plant;
  import LocalEnergy.Cooling;
  import LocalEnergy.Electrical;
  import LocalEnergy.Fluid;
  import LocalEnergy.Interfaces.RealInput;
  import LocalEnergy.Units;
  parameter Units.Temperature TGround = 293.15 "Soil around the mains (assumed: Palma's mean air from May to October, damped)";

  RealInput price(unit="EUR/J", start=0) "Price of imported electricity"
    annotation (Placement(transformation(extent={{-220,170},{-200,190}})));
  RealInput pvSpecificPower(unit="1", start=0) "PV output per peak power"
    annotation (Placement(transformation(extent={{-220,140},{-200,160}})));
  RealInput PCampus(unit="W", min=0, start=0) "Campus load without this cooling plant"
    annotation (Placement(transformation(extent={{-220,110},{-200,130}})));
  RealInput PBatteryCharge(unit="W", min=0, start=0) "Command: charge the battery"
    annotation (Placement(transformation(extent={{-220,80},{-200,100}})));
  RealInput PBatteryDischarge(unit="W", min=0, start=0) "Command: discharge the battery"
    annotation (Placement(transformation(extent={{-220,60},{-200,80}})));
  RealInput TOutdoor(unit="K", start=298.15) "Outdoor air"
    annotation (Placement(transformation(extent={{-220,30},{-200,50}})));
  RealInput TSupplySet(unit="K", min=277.55, max=283.15, start=280.15) "Command: chilled water set point"
    annotation (Placement(transformation(extent={{-220,10},{-200,30}})));
  RealInput QStoreCharge(unit="W", min=0, start=0) "Command: charge the cold store"
    annotation (Placement(transformation(extent={{-220,-10},{-200,10}})));
  RealInput QStoreDischarge(unit="W", min=0, start=0) "Command: discharge the cold store"
    annotation (Placement(transformation(extent={{-220,-30},{-200,-10}})));
  RealInput QDemand(unit="W", min=0, start=0) "Cooling that the buildings ask for"
    annotation (Placement(transformation(extent={{-220,-100},{-200,-80}})));
  RealInput surplusOnly(unit="1", min=0, max=1, start=0) "Command: 1 trims all charging to the PV surplus"
    annotation (Placement(transformation(extent={{-220,-130},{-200,-110}})));
  RealInput coolingOnly(unit="1", min=0, max=1, start=0) "Command: 1 trims all discharging to what cooling would buy"
    annotation (Placement(transformation(extent={{-220,-150},{-200,-130}})));
  RealInput chillerAvailability(unit="1", min=0, max=1, start=1) "Command: share of the chillers' capacity in service"
    annotation (Placement(transformation(extent={{-220,-170},{-200,-150}})));

  Electrical.Photovoltaics pv(PPeak=7.1e6) "All PV on campus"
    annotation (Placement(transformation(extent={{-70,140},{-50,160}})));
  Electrical.Load campus "Everything but the cooling plant"
    annotation (Placement(transformation(extent={{-70,110},{-50,130}})));
  Electrical.Battery battery(
    capacity=16.002e9,
    depthOfDischarge=4000/4445,
    rate=1e6,
    etaCharge=0.85,
    etaDischarge=1,
    PAccepted=campus.P + PCooling + grid.exportLimit) "4,445 kWh of LiFePO4 (eqs. 3, 4 and 12)"
    annotation (Placement(transformation(extent={{-70,70},{-50,90}})));
  Electrical.Grid grid(nLoads=4, exportLimit=3e6) "Medium-voltage line"
    annotation (Placement(transformation(extent={{120,100},{160,140}})));
  Cooling.AirCooledChiller chiller(capacity=4e6, EER=3.07, availability=chillerAvailability) "All chillers as one (eq. 9)"
    annotation (Placement(transformation(extent={{20,-70},{60,-30}})));
  Cooling.ColdStore store(
    capacity=3.1752e9,
    depthOfDischarge=750/882,
    rate=5e5,
    etaCharge=0.85,
    etaDischarge=0.85,
    TCold=chiller.TLeaving,
    QAvailable_flow=chiller.QSpare_flow) "882 kWh of cold (eqs. 3, 5 and 13)"
    annotation (Placement(transformation(extent={{-60,-70},{-20,-30}})));
  // The head is fitted to the paper's estimate that pumps take a tenth of the plant's electricity.
  Cooling.NetworkPump pump(head=2.5e5, eta=0.7) "Network pumps"
    annotation (Placement(transformation(extent={{-120,-60},{-100,-40}})));
  // Assumed: 500 m of trench, which spans the campus, with 2.7 m/s in the mains at 4 MW.
  Fluid.Pipe supplyMain(length=500, diameter=0.3, thickness=0.06, kInsulation=0.03, n=2, T_start=280.15, TAmbient=TGround)
    "From the plant to the buildings"
    annotation (Placement(transformation(extent={{110,-60},{130,-40}})));
  Fluid.Pipe returnMain(length=500, diameter=0.3, thickness=0.06, kInsulation=0.03, n=2, T_start=280.15, TAmbient=TGround)
    "From the buildings to the plant"
    annotation (Placement(transformation(extent={{-60,-140},{-80,-120}})));
  // The paper gives only the sum of the demands. Assumed: shares by kind of building, coils a quarter larger
  // than the chillers at the usual 7 and 12 degC, and a bypass of 3 % of the flow at 4 MW.
  Cooling.Consumers buildings(n=6, share={0.18,0.17,0.2,0.2,0.05,0.2}, capacity=5e6, mBypass_flow=5.7)
    "Mateu Orfila (chemistry, physics), research institutes, Guillem Colom, animal facility, Ramon Llull"
    annotation (Placement(transformation(extent={{70,-140},{50,-120}})));

  Interlock batteryInterlock(
    rate=battery.rate,
    surplus=max(pv.P - campus.P - PCooling, 0),
    deficit=min(campus.P + PCooling - pv.P, PCooling),
    surplusOnly=surplusOnly,
    coolingOnly=coolingOnly) "Acts on what the cold store leaves"
    annotation (Placement(transformation(extent={{-150,70},{-130,90}})));
  Interlock storeInterlock(
    rate=store.rate,
    surplus=min(QSolar, chiller.QMax_flow) - store.QLoad_flow,
    deficit=store.QLoad_flow - min(QSolar, chiller.QMax_flow),
    surplusOnly=surplusOnly,
    coolingOnly=coolingOnly) "Acts first"
    annotation (Placement(transformation(extent={{-150,-20},{-130,0}})));

  output Units.Power PPV = pv.P "PV before curtailment";
  output Units.Power PImport = grid.PImport "Bought from the grid";
  output Units.Power PExport = grid.PExport "Fed into the grid";
  output Units.Power PCurtailed = grid.PCurtailed "PV given up at the export limit";
  output Units.Power PCooling = chiller.P + pump.P "Electricity for chillers and pumps";
  output Units.Power PBattery = battery.P "Into the battery, negative when it discharges";
  output Units.HeatFlowRate QChiller = chiller.Q_flow "Cooling made";
  output Units.HeatFlowRate QStore = store.charge - store.discharge "Into the cold store, negative when it discharges";
  output Units.HeatFlowRate QDelivered = sum(buildings.Q_flow) "Cooling delivered";
  output Units.HeatFlowRate QUnmet = sum(buildings.QUnmet_flow) "Cooling not delivered";
  output Units.Temperature TSupply = supplyMain.outlet.T "Water reaching the buildings";
  output Units.Temperature TReturn = returnMain.outlet.T "Water reaching the plant";
  output Real socBattery(unit="1") = battery.soc "Usable charge of the battery";
  output Real socStore(unit="1") = store.soc "Usable charge of the cold store";

  Units.Energy EGround(start=0, fixed=true, nominal=1e9) "Heat that the mains took from the ground";
  // Each term of the balance is a component's own meter or state. Cold lost from the store is heat gained.
  Units.Energy EIn = pv.E - grid.ECurtailed + grid.EImport + buildings.EDelivered + EGround + store.ELoss
    "Electricity and heat that have entered";
  Units.Energy EOut = grid.EExport + campus.E + chiller.ERejected + battery.ELoss "Electricity and heat that have left";
  Units.Energy EStored = battery.E - store.E + supplyMain.U + returnMain.U "Electricity and heat held";
  Real coolingCost(unit="EUR", start=0, fixed=true, nominal=10) "Cost beyond what the campus would pay without this plant";
protected
  // Full load is the chillers' least efficient point, so this never overstates what PV can do.
  Units.HeatFlowRate QSolar = max(pv.P - campus.P - pump.P, 0)/chiller.EIR "Cooling that the PV surplus can make";
equation
  der(EGround) = -supplyMain.QLoss_flow - returnMain.QLoss_flow;
  der(coolingCost) = price*(grid.PImport - max(campus.P - pv.P, 0));

  connect(price, grid.price)
    annotation (Line(points={{-210,180},{140,180},{140,142}}, color={0,0,127}));
  connect(pvSpecificPower, pv.specificPower)
    annotation (Line(points={{-210,150},{-71,150}}, color={0,0,127}));
  connect(PCampus, campus.demand)
    annotation (Line(points={{-210,120},{-71,120}}, color={0,0,127}));
  connect(PBatteryCharge, batteryInterlock.charge)
    annotation (Line(points={{-210,90},{-170,90},{-170,85},{-151,85}}, color={0,0,127}));
  connect(PBatteryDischarge, batteryInterlock.discharge)
    annotation (Line(points={{-210,70},{-170,70},{-170,75},{-151,75}}, color={0,0,127}));
  connect(batteryInterlock.y, battery.PSet)
    annotation (Line(points={{-129,80},{-71,80}}, color={0,0,127}));
  connect(pv.P, grid.PGeneration)
    annotation (Line(points={{-49,150},{90,150},{90,132},{118,132}}, color={200,130,0}, thickness=0.5));
  connect(campus.P, grid.PLoad[1])
    annotation (Line(points={{-49,120},{118,120}}, color={200,130,0}, thickness=0.5));
  connect(battery.P, grid.PLoad[2])
    annotation (Line(points={{-49,80},{90,80},{90,120},{118,120}}, color={200,130,0}, thickness=0.5));
  connect(chiller.P, grid.PLoad[3])
    annotation (Line(points={{52,-72},{52,-80},{90,-80},{90,120},{118,120}}, color={200,130,0}, thickness=0.5));
  connect(pump.P, grid.PLoad[4])
    annotation (Line(points={{-104,-61},{-104,-80},{90,-80},{90,120},{118,120}}, color={200,130,0}, thickness=0.5));

  connect(TOutdoor, chiller.TAir)
    annotation (Line(points={{-210,40},{40,40},{40,-28}}, color={0,0,127}));
  connect(TSupplySet, chiller.TSet)
    annotation (Line(points={{-210,20},{28,20},{28,-28}}, color={0,0,127}));
  connect(QStoreCharge, storeInterlock.charge)
    annotation (Line(points={{-210,0},{-170,0},{-170,-5},{-151,-5}}, color={0,0,127}));
  connect(QStoreDischarge, storeInterlock.discharge)
    annotation (Line(points={{-210,-20},{-170,-20},{-170,-15},{-151,-15}}, color={0,0,127}));
  connect(storeInterlock.y, store.QSet_flow)
    annotation (Line(points={{-129,-10},{-40,-10},{-40,-28}}, color={0,0,127}));
  connect(store.QCharge_flow, chiller.QStore_flow)
    annotation (Line(points={{-18,-62},{18,-62}}, color={0,0,127}));
  connect(QDemand, buildings.demand)
    annotation (Line(points={{-210,-90},{60,-90},{60,-119}}, color={0,0,127}));
  connect(buildings.m_flow, pump.m_flow_set)
    annotation (Line(points={{60,-141},{60,-160},{-160,-160},{-160,-30},{-110,-30},{-110,-39}}, color={0,0,127}));
  connect(pump.outlet, store.inlet)
    annotation (Line(points={{-100,-50},{-60,-50}}, color={0,127,255}, thickness=0.5));
  connect(store.outlet, chiller.inlet)
    annotation (Line(points={{-20,-50},{20,-50}}, color={0,127,255}, thickness=0.5));
  connect(chiller.outlet, supplyMain.inlet)
    annotation (Line(points={{60,-50},{110,-50}}, color={0,127,255}, thickness=0.5));
  connect(supplyMain.outlet, buildings.inlet)
    annotation (Line(points={{130,-50},{160,-50},{160,-130},{70,-130}}, color={0,127,255}, thickness=0.5));
  connect(buildings.outlet, returnMain.inlet)
    annotation (Line(points={{50,-130},{-60,-130}}, color={0,127,255}, thickness=0.5));
  connect(returnMain.outlet, pump.inlet)
    annotation (Line(points={{-80,-130},{-140,-130},{-140,-50},{-120,-50}}, color={0,127,255}, thickness=0.5));
  annotation (Diagram(coordinateSystem(extent={{-200,-180},{200,200}})), Icon(coordinateSystem(extent={{-200,-180},{200,200}})));
end Plant;
