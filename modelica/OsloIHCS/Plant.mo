within OsloIHCS;
model Plant "Heat pumps, boreholes, solar collectors, ice and district heat, serving five demands"
  import LocalEnergy.{Fluid,Ground,HeatPumps,Icons,Interfaces,Storage,Units};
  extends Icons.Plant;
  parameter Real nCollectors(unit="1", min=0) = 140 "Number of solar collectors";
  parameter Real nBoreholes(unit="1", min=1) = 62 "Number of boreholes";
  parameter Real NuBorehole(unit="1", min=1) = 5 "Nusselt number of the groundwater in the boreholes";
  parameter Real q(unit="1", min=0, max=1) = 0.63 "Exponent of the flow in the exchangers' heat transfer";
  parameter Real areaFactor(unit="1", min=0.01) = 1 "Area of all plate exchangers over their design area";
  parameter Integer nLayers(min=2) = 5 "Layers of each tank (assumed)";
  parameter Units.Temperature TProductSet = 263.15
    "Product cooling supply: 6 K below its return, as the steps of the paper's Table 4 imply";
  parameter Real preheatHeatingMode(unit="1", min=0, max=1) = 1 "Highest hotWaterShare in heating mode";
  parameter Real preheatCoolingMode(unit="1", min=0, max=1) = 1 "Highest hotWaterShare in cooling mode";
  parameter Real flowToPower(unit="W.s2/m6", min=0) = 41e6
    "Pump power over the sum of the squared volume flows; fitted to the 109 MWh that the paper's year leaves for pumps";
  parameter Units.Power PAuxiliary(min=0) = 30.5e3 "Constant electricity use";
  parameter Real gridFee(unit="NOK/(kW.h)") = 0.2
    "Added to the spot price of electricity (assumed: the order of Norway's energy tariff and electricity tax)";
  parameter Real districtFee(unit="NOK/(kW.h)") = 0.2 "Fixed part of the price of district heat (assumed: as for electricity)";
  parameter Real districtSpotShare(unit="1") = 1
    "Share of the spot price in that of district heat (assumed: in Norway it is priced against electric heating)";

  Interfaces.RealInput TAmbient(unit="K", displayUnit="degC", start=279.15) "Air temperature"
    annotation (Placement(transformation(extent={{-340,190},{-320,210}})));
  Interfaces.RealInput G(unit="W/m2", start=0) "Irradiance on the collectors"
    annotation (Placement(transformation(extent={{-340,220},{-320,240}})));
  Interfaces.RealInput price(unit="NOK/(kW.h)", start=0) "Spot price of electricity"
    annotation (Placement(transformation(extent={{-340,-240},{-320,-220}})));
  Interfaces.RealInput QSpaceHeating(unit="W", start=0) "Space heating demand"
    annotation (Placement(transformation(extent={{340,220},{320,240}})));
  Interfaces.RealInput QHotWater(unit="W", start=0) "Hot water demand"
    annotation (Placement(transformation(extent={{340,150},{320,170}})));
  Interfaces.RealInput QSnowMelting(unit="W", start=0) "Snow melting demand"
    annotation (Placement(transformation(extent={{340,90},{320,110}})));
  Interfaces.RealInput QSpaceCooling(unit="W", start=0) "Space cooling demand"
    annotation (Placement(transformation(extent={{340,-10},{320,10}})));
  Interfaces.RealInput QProductCooling(unit="W", start=0) "Product cooling demand"
    annotation (Placement(transformation(extent={{340,-150},{320,-130}})));
  Interfaces.RealInput coolingMode(unit="1", start=0) "Command: 0 for heating mode, 1 for cooling mode"
    annotation (Placement(transformation(extent={{-340,40},{-320,60}})));
  Interfaces.RealInput THeatingSet(unit="K", displayUnit="degC", start=328.15) "Command: heating supply"
    annotation (Placement(transformation(extent={{-340,10},{-320,30}})));
  Interfaces.RealInput TCoolingSet(unit="K", displayUnit="degC", start=279.15) "Command: space cooling supply"
    annotation (Placement(transformation(extent={{-340,-20},{-320,0}})));
  Interfaces.RealInput hotWaterShare(unit="1", start=1) "Command: share of the full flow for preheating hot water"
    annotation (Placement(transformation(extent={{340,120},{320,140}})));
  Interfaces.RealInput districtShare(unit="1", start=0) "Command: share of space heating left to district heat"
    annotation (Placement(transformation(extent={{340,190},{320,210}})));
  Interfaces.RealInput QIceCharge(unit="W", start=0) "Command: rate of making ice"
    annotation (Placement(transformation(extent={{340,-200},{320,-180}})));
  Interfaces.RealInput QIceDischarge(unit="W", start=0) "Command: space cooling to take from the ice"
    annotation (Placement(transformation(extent={{340,-230},{320,-210}})));
  Interfaces.RealInput solarToHeating(unit="1", start=0) "Command: 1 sends solar heat to heating, 0 to the ground"
    annotation (Placement(transformation(extent={{-340,160},{-320,180}})));
  Interfaces.RealInput TSolarSet(unit="K", displayUnit="degC", start=273.15)
    "Command: the solar tank is discharged above this temperature"
    annotation (Placement(transformation(extent={{-340,130},{-320,150}})));

  Components.SetPoints setPoints "Local set points"
    annotation (Placement(transformation(extent={{-290,10},{-270,30}})));
  HeatPumps.Lorentz hp12(eta=0.461, PMax=280e3, QEvaporatorMax=929e3) "Heat pumps 1 and 2, as one"
    annotation (Placement(transformation(extent={{-60,0},{-20,40}})));
  HeatPumps.Lorentz hp3(eta=0.384, PMax=59e3, QEvaporatorMax=224e3, TCondenserSet=273.15, TEvaporatorSet=TMiddle)
    "Heat pump 3, which lifts the heat of 4 and 5 to the heating supply"
    annotation (Placement(transformation(extent={{-60,-100},{-20,-60}})));
  HeatPumps.Lorentz hp45(evaporator=brine, eta=0.413, PMax=46e3, QEvaporatorMax=174e3, TCondenserMax=318.15,
    TEvaporatorMin=TProductSet - 2, TCondenserSet=273.15, TEvaporatorSet=TProductSet) "Heat pumps 4 and 5, as one"
    annotation (Placement(transformation(extent={{-60,-190},{-20,-150}})));
  Storage.BufferTank hotTank(V=10, n=nLayers, T_start=328.15) "Heating buffer (assumed: 8 litres for each kW)"
    annotation (Placement(transformation(extent={{50,90},{90,130}})));
  Storage.BufferTank coldTank(V=8, n=nLayers, T_start=279.15) "Space cooling buffer (assumed likewise)"
    annotation (Placement(transformation(extent={{50,-10},{90,30}})));
  Storage.BufferTank brineTank(medium=brine, V=1.5, n=nLayers, T_start=TProductSet)
    "Product cooling buffer (assumed likewise)" annotation (Placement(transformation(extent={{50,-186},{90,-146}})));
  Fluid.MixingVolume middleTank(V=2, T_start=TMiddle + 5) "Between heat pumps 4 and 5 and heat pump 3 (assumed likewise)"
    annotation (Placement(transformation(extent={{-30,-135},{-50,-115}})));
  Fluid.Pump middlePump(m_flow_nominal=11,
    m_flow_set=max(1.27*brineReturn.outlet.m_flow*brine.cp*(brineReturn.outlet.T - TProductSet)/(5*water.cp), 0.5))
    "Carries their heat with a glide of about 5 K, which the published efficiencies imply"
    annotation (Placement(transformation(extent={{-90,-150},{-110,-130}})));
  Fluid.Splitter condensers(share=QFrom3/max(QFrom3 + QFrom12, 1)) "Divides the flow as the heat is divided"
    annotation (Placement(transformation(extent={{-120,60},{-100,80}})));
  Fluid.Mixer hotSupply "Joins the condensers" annotation (Placement(transformation(extent={{10,84},{30,104}})));
  Components.ReturnHeader hotReturn(n=4, m_flow_min=1) "Heating return"
    annotation (Placement(transformation(extent={{10,240},{-10,260}})));
  Components.ReturnHeader coldReturn(n=2, m_flow_min=2) "Space cooling return"
    annotation (Placement(transformation(extent={{10,-40},{-10,-20}})));
  Components.ReturnHeader brineReturn(n=2, m_flow_min=0.2) "Product cooling return"
    annotation (Placement(transformation(extent={{10,-240},{-10,-220}})));

  Components.Substation spaceHeating(TReturn=313.15, Q_flow_nominal=1000e3, glide_nominal=13, q=q, areaFactor=areaFactor,
    QSet=(1 - min(max(districtShare, 0), 1))*QSpaceHeating) "Design loads are assumed: the peaks of the default demands"
    annotation (Placement(transformation(extent={{180,190},{220,230}})));
  Components.HotWaterSubstation hotWater(q=q, areaFactor=areaFactor,
    share=min(hotWaterShare, preheatHeatingMode + setPoints.mode*(preheatCoolingMode - preheatHeatingMode)))
    "Preheating of hot water" annotation (Placement(transformation(extent={{180,130},{220,170}})));
  Components.Substation snowMelting(TReturn=293.15, Q_flow_nominal=400e3, glide_nominal=33, q=q, areaFactor=areaFactor)
    "Walkways" annotation (Placement(transformation(extent={{180,70},{220,110}})));
  Components.Substation spaceCooling(cooling=true, TReturn=288.15, Q_flow_nominal=800e3, glide_nominal=7, q=q,
    areaFactor=areaFactor, QSet=QSpaceCooling - ice.QDischarge_flow) "Chilled water"
    annotation (Placement(transformation(extent={{180,-20},{220,20}})));
  Components.Substation productCooling(medium=brine, cooling=true, TReturn=269.15, Q_flow_nominal=87e3, glide_nominal=4, q=q,
    areaFactor=areaFactor) "The food court" annotation (Placement(transformation(extent={{180,-170},{220,-130}})));
  Components.Substation iceMaker(medium=brine, cooling=true, TReturn=269.15, Q_flow_nominal=87e3, glide_nominal=4, q=q,
    areaFactor=areaFactor, QSet=ice.QChargeWanted*LocalEnergy.Math.smoothStep(brineTank.TTop - TProductSet, 2, 0.5))
    "Gives way to product cooling when the brine warms"
    annotation (Placement(transformation(extent={{180,-230},{220,-190}})));
  Storage.IceStore ice(QDischargeSet=min(QIceDischarge, QSpaceCooling)) "Shaves the peak of space cooling"
    annotation (Placement(transformation(extent={{290,-210},{270,-190}})));
  Components.DistrictHeat district(
    QHotWaterLeft=QHotWater - hotWater.Q_flow, QSpaceLeft=QSpaceHeating - spaceHeating.Q_flow) "The network of the city"
    annotation (Placement(transformation(extent={{265,205},{285,225}})));

  Components.SolarLoop solar(nCollectors=nCollectors, nLayers=nLayers, q=q, areaFactor=areaFactor) "Solar heat"
    annotation (Placement(transformation(extent={{-210,160},{-170,200}})));
  Ground.Borefield boreholes(nBoreholes=nBoreholes, kFilling=0.58*NuBorehole, TNear_start=298.15, TFar_start=283.15)
    "Seasonal store, in holes filled with groundwater of 0.58 W/(m K)"
    annotation (Placement(transformation(extent={{-240,-160},{-200,-120}})));
  Components.GroundExchanger rejection(m_flow_max=0.8*nBoreholes, m_flow_nominal=10, UA_nominal=areaFactor*950e3/2, q=q,
    control(band=0.8*nBoreholes/0.5)) "Surplus heat into the ground, sized for the published peak across 2 K"
    annotation (Placement(transformation(extent={{-210,70},{-170,110}})));
  Components.GroundExchanger extraction(m_flow_max=0.8*nBoreholes, m_flow_nominal=50, UA_nominal=areaFactor*850e3/2, q=q,
    control(band=0.8*nBoreholes/2, cools=false)) "Heat from the ground for the evaporators, sized likewise"
    annotation (Placement(transformation(extent={{-210,-70},{-170,-30}})));
  Fluid.Mixer groundSupply(n=3) "Into the boreholes"
    annotation (Placement(transformation(extent={{-280,-134},{-260,-114}})));

  output Units.Temperature THeatingSupply = hotTank.TTop "Heating supply";
  output Units.Temperature THeatingReturn = hotReturn.outlet.T "Heating return";
  output Units.Temperature TCoolingSupply = coldTank.TTop "Space cooling supply";
  output Units.Temperature THotTank = hotTank.TMean "Mean of the heating buffer";
  output Units.Temperature TColdTank = coldTank.TMean "Mean of the space cooling buffer";
  output Units.Temperature TSolarTank = solar.tank.TTop "Top of the solar tank";
  output Units.Temperature TBoreholeOut = boreholes.outlet.T "Liquid from the boreholes";
  output Units.Temperature TGround = boreholes.TMean "Mean of the ground";
  output Units.MassFlowRate mGround_flow = boreholes.inlet.m_flow "Flow through the boreholes";
  output Units.HeatFlowRate QGround = boreholes.Q_flow "Heat into the ground";
  output Units.HeatFlowRate QSolar = solar.collectors.QGain_flow "Net gain of the collectors";
  output Units.HeatFlowRate QDistrict = district.QHotWater_flow + district.QSpace_flow "District heat";
  output Units.Power PHeatPumps = hp12.P + hp3.P + hp45.P "Power of the compressors";
  output Units.Power PGroundPumps = flowToPower*(extraction.groundOut.m_flow^2 + rejection.groundOut.m_flow^2
    + solar.groundOut.m_flow^2)/water.rho^2 "Power of the borehole pumps";
  output Units.Power PPumps = PGroundPumps + flowToPower*((spaceHeating.outlet.m_flow^2 + hotWater.outlet.m_flow^2
    + snowMelting.outlet.m_flow^2 + spaceCooling.outlet.m_flow^2 + middlePump.outlet.m_flow^2
    + solar.collectorPump.outlet.m_flow^2 + solar.heatingPump.outlet.m_flow^2)/water.rho^2
    + (productCooling.outlet.m_flow^2 + iceMaker.outlet.m_flow^2)/brine.rho^2)
    "Power of all pumps, counting one for each substation, exchanger and loop";
  output Units.Power PElectric = PHeatPumps + PPumps + PAuxiliary "Electricity in all";
  output Units.Energy EIce = ice.E "Cold in the ice store";
  output Units.Energy EStored = boreholes.U + hotTank.U + coldTank.U + brineTank.U + middleTank.U + solar.U - ice.E
    "Heat in all stores, from their temperatures";

  Components.Meters meters(
    QSpaceHeating=spaceHeating.Q_flow, QHotWater=hotWater.Q_flow, QSnowMelting=snowMelting.Q_flow,
    QSpaceCooling=spaceCooling.Q_flow + ice.QDischarge_flow, QProductCooling=productCooling.Q_flow,
    QDistrictSpace=district.QSpace_flow, QDistrictHotWater=district.QHotWater_flow, QSolar=QSolar, QGround=QGround,
    QHeatingDemand=max(QSpaceHeating, 0) + max(QHotWater, 0) + max(QSnowMelting, 0),
    QCoolingDemand=max(QSpaceCooling, 0) + max(QProductCooling, 0),
    PHeatPumps=PHeatPumps, PPumps=PPumps, PGroundPumps=PGroundPumps, PElectric=PElectric,
    electricityPrice=price + gridFee, districtPrice=districtSpotShare*price + districtFee) "Energy and money"
    annotation (Placement(transformation(extent={{-290,-240},{-270,-220}})));
protected
  parameter Fluid.Media.Medium water = Fluid.Media.Water() "Liquid of all loops above the frost limit";
  parameter Fluid.Media.Medium brine = Fluid.Media.PropyleneGlycol30() "Liquid of the product cooling loop (assumed)";
  parameter Units.Temperature TMiddle = 293.15 "Outlet of the evaporator of heat pump 3";
  Units.HeatFlowRate QFrom3 = 1.2*middlePump.outlet.m_flow*water.cp*max(middleTank.T - TMiddle, 0)
    "Heat that heat pump 3 gives off at a typical COP; it only steers the valve";
  Units.HeatFlowRate QFrom12 = max(condensers.inlet.m_flow*water.cp*(setPoints.TCondenser - condensers.inlet.T) - QFrom3,
    1.25*coldReturn.outlet.m_flow*water.cp*max(coldReturn.outlet.T - setPoints.TEvaporator, 0))
    "The same for heat pumps 1 and 2";
equation
  // Heating loop. Each branch has its own pump, and draws what it needs from the tank's outlet.
  connect(hotTank.outlet, spaceHeating.inlet)
    annotation (Line(points={{90,126},{140,126},{140,210},{180,210}}, color={238,46,47}));
  connect(hotTank.outlet, hotWater.inlet)
    annotation (Line(points={{90,126},{140,126},{140,150},{180,150}}, color={238,46,47}));
  connect(hotTank.outlet, snowMelting.inlet)
    annotation (Line(points={{90,126},{140,126},{140,90},{180,90}}, color={238,46,47}));
  connect(hotTank.outlet, rejection.inlet)
    annotation (Line(points={{90,126},{110,126},{110,144},{-230,144},{-230,102},{-210,102}}, color={238,46,47}));
  connect(hotTank.outlet, hotReturn.supply)
    annotation (Line(points={{90,126},{140,126},{140,258},{10,258}}, color={238,46,47}));
  connect(spaceHeating.outlet, hotReturn.branch[1])
    annotation (Line(points={{220,210},{240,210},{240,250},{10,250}}, color={238,46,47}));
  connect(hotWater.outlet, hotReturn.branch[2])
    annotation (Line(points={{220,150},{240,150},{240,250},{10,250}}, color={238,46,47}));
  connect(snowMelting.outlet, hotReturn.branch[3])
    annotation (Line(points={{220,90},{240,90},{240,250},{10,250}}, color={238,46,47}));
  connect(rejection.outlet, hotReturn.branch[4])
    annotation (Line(points={{-170,102},{-60,102},{-60,220},{30,220},{30,250},{10,250}}, color={238,46,47}));
  connect(hotReturn.outlet, solar.heatingIn)
    annotation (Line(points={{-10,250},{-240,250},{-240,176},{-210,176}}, color={238,46,47}));
  connect(solar.heatingOut, condensers.inlet)
    annotation (Line(points={{-170,176},{-130,176},{-130,70},{-120,70}}, color={238,46,47}));
  connect(condensers.outletB, hp12.condenserIn)
    annotation (Line(points={{-110,60},{-110,32},{-60,32}}, color={238,46,47}));
  connect(condensers.outletA, hp3.condenserIn)
    annotation (Line(points={{-100,70},{-90,70},{-90,-68},{-60,-68}}, color={238,46,47}));
  connect(hp12.condenserOut, hotSupply.inlet[1])
    annotation (Line(points={{-20,32},{-6,32},{-6,94},{10,94}}, color={238,46,47}));
  connect(hp3.condenserOut, hotSupply.inlet[2])
    annotation (Line(points={{-20,-68},{30,-68},{30,70},{2,70},{2,94},{10,94}}, color={238,46,47}));
  connect(hotSupply.outlet, hotTank.inlet) annotation (Line(points={{30,94},{50,94}}, color={238,46,47}));
  // Space cooling loop
  connect(coldTank.outlet, spaceCooling.inlet)
    annotation (Line(points={{90,26},{140,26},{140,0},{180,0}}, color={0,127,255}));
  connect(coldTank.outlet, extraction.inlet)
    annotation (Line(points={{90,26},{110,26},{110,-12},{-230,-12},{-230,-38},{-210,-38}}, color={0,127,255}));
  connect(coldTank.outlet, coldReturn.supply)
    annotation (Line(points={{90,26},{140,26},{140,-22},{10,-22}}, color={0,127,255}));
  connect(spaceCooling.outlet, coldReturn.branch[1])
    annotation (Line(points={{220,0},{240,0},{240,-30},{10,-30}}, color={0,127,255}));
  connect(extraction.outlet, coldReturn.branch[2])
    annotation (Line(points={{-170,-38},{-150,-38},{-150,-48},{20,-48},{20,-30},{10,-30}}, color={0,127,255}));
  connect(coldReturn.outlet, hp12.evaporatorIn)
    annotation (Line(points={{-10,-30},{-76,-30},{-76,8},{-60,8}}, color={0,127,255}));
  connect(hp12.evaporatorOut, coldTank.inlet)
    annotation (Line(points={{-20,8},{15,8},{15,-6},{50,-6}}, color={0,127,255}));
  // Product cooling and ice, in cascade
  connect(brineTank.outlet, productCooling.inlet) annotation (Line(points={{90,-150},{180,-150}}, color={0,127,255}));
  connect(brineTank.outlet, iceMaker.inlet)
    annotation (Line(points={{90,-150},{140,-150},{140,-210},{180,-210}}, color={0,127,255}));
  connect(brineTank.outlet, brineReturn.supply)
    annotation (Line(points={{90,-150},{140,-150},{140,-222},{10,-222}}, color={0,127,255}));
  connect(productCooling.outlet, brineReturn.branch[1])
    annotation (Line(points={{220,-150},{240,-150},{240,-244},{30,-244},{30,-230},{10,-230}}, color={0,127,255}));
  connect(iceMaker.outlet, brineReturn.branch[2])
    annotation (Line(points={{220,-210},{240,-210},{240,-244},{30,-244},{30,-230},{10,-230}}, color={0,127,255}));
  connect(brineReturn.outlet, hp45.evaporatorIn)
    annotation (Line(points={{-10,-230},{-76,-230},{-76,-182},{-60,-182}}, color={0,127,255}));
  connect(hp45.evaporatorOut, brineTank.inlet) annotation (Line(points={{-20,-182},{50,-182}}, color={0,127,255}));
  connect(hp45.condenserOut, middleTank.inlet)
    annotation (Line(points={{-20,-158},{-10,-158},{-10,-125},{-30,-125}}, color={0,127,255}));
  connect(middleTank.outlet, hp3.evaporatorIn)
    annotation (Line(points={{-50,-125},{-70,-125},{-70,-92},{-60,-92}}, color={0,127,255}));
  connect(hp3.evaporatorOut, middlePump.inlet)
    annotation (Line(points={{-20,-92},{4,-92},{4,-140},{-90,-140}}, color={0,127,255}));
  connect(middlePump.outlet, hp45.condenserIn)
    annotation (Line(points={{-110,-140},{-120,-140},{-120,-158},{-60,-158}}, color={0,127,255}));
  // Borehole loop
  connect(boreholes.outlet, extraction.groundIn)
    annotation (Line(points={{-200,-124},{-156,-124},{-156,-62},{-170,-62}}, color={140,90,40}));
  connect(boreholes.outlet, rejection.groundIn)
    annotation (Line(points={{-200,-124},{-156,-124},{-156,78},{-170,78}}, color={140,90,40}));
  connect(boreholes.outlet, solar.groundIn)
    annotation (Line(points={{-200,-124},{-156,-124},{-156,164},{-170,164}}, color={140,90,40}));
  connect(extraction.groundOut, groundSupply.inlet[1])
    annotation (Line(points={{-210,-62},{-250,-62},{-250,-90},{-290,-90},{-290,-124},{-280,-124}}, color={140,90,40}));
  connect(rejection.groundOut, groundSupply.inlet[2])
    annotation (Line(points={{-210,78},{-250,78},{-250,-90},{-290,-90},{-290,-124},{-280,-124}}, color={140,90,40}));
  connect(solar.groundOut, groundSupply.inlet[3])
    annotation (Line(points={{-210,164},{-250,164},{-250,-90},{-290,-90},{-290,-124},{-280,-124}}, color={140,90,40}));
  connect(groundSupply.outlet, boreholes.inlet) annotation (Line(points={{-260,-124},{-240,-124}}, color={140,90,40}));
  // Signals
  connect(coolingMode, setPoints.coolingMode)
    annotation (Line(points={{-330,50},{-310,50},{-310,26},{-291,26}}, color={0,0,127}));
  connect(THeatingSet, setPoints.THeating) annotation (Line(points={{-330,20},{-291,20}}, color={0,0,127}));
  connect(TCoolingSet, setPoints.TCooling)
    annotation (Line(points={{-330,-10},{-310,-10},{-310,14},{-291,14}}, color={0,0,127}));
  connect(setPoints.TCondenser, hp12.TCondenserSet)
    annotation (Line(points={{-269,22.5},{-166,22.5},{-166,24},{-63,24}}, color={0,0,127}));
  connect(setPoints.TEvaporator, hp12.TEvaporatorSet)
    annotation (Line(points={{-269,17.5},{-166,17.5},{-166,16},{-63,16}}, color={0,0,127}));
  connect(setPoints.TReject, rejection.TSet)
    annotation (Line(points={{-269,27.5},{-240,27.5},{-240,94},{-212,94}}, color={0,0,127}));
  connect(setPoints.TExtract, extraction.TSet)
    annotation (Line(points={{-269,12.5},{-240,12.5},{-240,-46},{-212,-46}}, color={0,0,127}));
  connect(hotTank.TBottom, rejection.TMeasured)
    annotation (Line(points={{92,102},{100,102},{100,56},{-222,56},{-222,86},{-212,86}}, color={0,0,127}));
  connect(coldTank.TBottom, extraction.TMeasured)
    annotation (Line(points={{92,2},{100,2},{100,-18},{-222,-18},{-222,-54},{-212,-54}}, color={0,0,127}));
  connect(G, solar.G) annotation (Line(points={{-330,230},{-260,230},{-260,199},{-212,199}}, color={0,0,127}));
  connect(TAmbient, solar.TAmbient)
    annotation (Line(points={{-330,200},{-271,200},{-271,194},{-212,194}}, color={0,0,127}));
  connect(solarToHeating, solar.toHeating)
    annotation (Line(points={{-330,170},{-271,170},{-271,189},{-212,189}}, color={0,0,127}));
  connect(TSolarSet, solar.TSet)
    annotation (Line(points={{-330,140},{-260,140},{-260,184},{-212,184}}, color={0,0,127}));
  connect(QHotWater, hotWater.QSet)
    annotation (Line(points={{330,160},{300,160},{300,182},{168,182},{168,162},{178,162}}, color={0,0,127}));
  connect(QSnowMelting, snowMelting.QSet)
    annotation (Line(points={{330,100},{300,100},{300,120},{168,120},{168,102},{178,102}}, color={0,0,127}));
  connect(QProductCooling, productCooling.QSet)
    annotation (Line(points={{330,-140},{300,-140},{300,-116},{168,-116},{168,-138},{178,-138}}, color={0,0,127}));
  connect(QIceCharge, ice.QChargeSet)
    annotation (Line(points={{330,-190},{311,-190},{311,-194},{292,-194}}, color={0,0,127}));
  connect(iceMaker.Q_flow, ice.QCharge_flow)
    annotation (Line(points={{222,-198},{250,-198},{250,-224},{280,-224},{280,-212}}, color={0,0,127}));
  annotation (
    experiment(Tolerance=1e-4),
    Diagram(coordinateSystem(extent={{-320,-260},{320,280}})),
    Documentation(info="<html>
<p>The system model of Rohde, Andresen and Nord (2018). Local loops and limits are in the model, so any command is
safe. The modes, the use of ice and the destination of solar heat are left to a controller.</p>
</html>"));
end Plant;
