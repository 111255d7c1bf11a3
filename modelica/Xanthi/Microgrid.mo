within Xanthi;
model Microgrid "The islanded grid: PV and the ORC follow it, and the battery's converter forms it"
  extends Icons.Plant;
  parameter Boolean lithiumIon = false "Whether the lithium-ion battery replaces the lead-acid one";

  Interfaces.RealInput pvSpecificPower(unit="1", start=0) "DC output of the PV per peak power"
    annotation (Placement(transformation(extent={{-200,80},{-180,100}})));
  Interfaces.RealInput PORC(unit="W", start=0) "Net power of the ORC"
    annotation (Placement(transformation(extent={{-200,20},{-180,40}})));
  Interfaces.RealInput PDemand(unit="W", start=0) "Common spaces and bicycle charger"
    annotation (Placement(transformation(extent={{180,20},{160,40}})));
  Interfaces.RealInput loadShare(unit="1", min=0, max=1, start=1) "Command: share of the demand left connected"
    annotation (Placement(transformation(extent={{180,-40},{160,-20}})));

  LocalEnergy.Electrical.Photovoltaics pv(PPeak=51.5e3) "198 polycrystalline panels"
    annotation (Placement(transformation(extent={{-145,75},{-115,105}})));
  Conversion.Inverter pvInverter(P_nominal=pv.PPeak) "Curtails what the grid cannot take"
    annotation (Placement(transformation(extent={{-35,75},{-5,105}})));
  Conversion.Inverter orcInverter(P_nominal=10e3) "Rating assumed, with a margin; a resistor burns any surplus"
    annotation (Placement(transformation(extent={{-35,15},{-5,45}})));
  Batteries.LeadAcidPack leadAcid "The existing battery"
    annotation (Placement(transformation(extent={{-170,-50},{-130,-10}})));
  Batteries.LithiumIonPack lithium "The proposed battery"
    annotation (Placement(transformation(extent={{-170,-110},{-130,-70}})));
  Components.Changeover changeover(second=lithiumIon) "Connects one of them"
    annotation (Placement(transformation(extent={{-100,-80},{-60,-40}})));
  Conversion.BatteryInverter batteryInverter(P_nominal=50e3) "Rating assumed equal to the PV's"
    annotation (Placement(transformation(extent={{-40,-80},{0,-40}})));
  Components.Busbar busbar "Balances the grid" annotation (Placement(transformation(extent={{40,-40},{120,40}})));

  output Units.DimensionlessRatio SoC = if lithiumIon then lithium.SoC else leadAcid.SoC "State of charge";
  output Units.Voltage VBattery = if lithiumIon then lithium.V else leadAcid.V "Battery voltage";
  output Units.Power PBattery = leadAcid.P + lithium.P "Battery power, positive when discharging";
  output Units.Power PPV = pvInverter.P "PV into the grid";
  output Units.Power PCurtailed = pv.P - pvInverter.PSource "PV left unused";
  output Units.Power PServed = busbar.PServed "Load served";
  output Units.Power PShed = busbar.PShed "Load not served";

  Units.Energy EOut = busbar.EServed + orcInverter.ECurtailed + pvInverter.ELoss + orcInverter.ELoss + batteryInverter.ELoss
    + leadAcid.ELoss + lithium.ELoss "Load served, and losses";
  Units.Energy EIn = pv.E - pvInverter.ECurtailed "PV drawn; the ORC's electricity is metered in the thermal grid as heat";
  Units.Energy U = leadAcid.U + lithium.U "Energy held";
equation
  connect(pvSpecificPower, pv.specificPower) annotation (Line(points={{-190,90},{-146,90}}, color={0,0,127}));
  connect(pv.P, pvInverter.PAvailable) annotation (Line(points={{-114,90},{-38,90}}, color={0,0,127}));
  connect(PORC, orcInverter.PAvailable) annotation (Line(points={{-190,30},{-38,30}}, color={0,0,127}));
  connect(pvInverter.PMax, busbar.PPVMax) annotation (Line(points={{-4,96},{24,96},{24,36},{36,36}}, color={0,0,127}));
  connect(busbar.PPV, pvInverter.P) annotation (Line(points={{36,26},{18,26},{18,84},{-2,84}}, color={0,0,127}));
  connect(orcInverter.PMax, busbar.PORCMax)
    annotation (Line(points={{-4,36},{12,36},{12,10},{36,10}}, color={0,0,127}));
  connect(busbar.PORC, orcInverter.P) annotation (Line(points={{36,0},{6,0},{6,24},{-2,24}}, color={0,0,127}));
  connect(batteryInverter.PGiveMax, busbar.PGiveMax)
    annotation (Line(points={{2,-48},{12,-48},{12,-16},{36,-16}}, color={0,0,127}));
  connect(batteryInverter.PTakeMax, busbar.PTakeMax)
    annotation (Line(points={{2,-60},{18,-60},{18,-26},{36,-26}}, color={0,0,127}));
  connect(busbar.PBattery, batteryInverter.P)
    annotation (Line(points={{36,-36},{24,-36},{24,-72},{4,-72}}, color={0,0,127}));
  connect(leadAcid.PDischargeMax, changeover.PDischargeMaxes[1])
    annotation (Line(points={{-128,-18},{-108,-18},{-108,-48},{-102,-48}}, color={0,0,127}));
  connect(leadAcid.PChargeMax, changeover.PChargeMaxes[1])
    annotation (Line(points={{-128,-30},{-114,-30},{-114,-60},{-102,-60}}, color={0,0,127}));
  connect(changeover.PSets[1], leadAcid.PSet)
    annotation (Line(points={{-102,-72},{-120,-72},{-120,-42},{-126,-42}}, color={0,0,127}));
  connect(lithium.PDischargeMax, changeover.PDischargeMaxes[2])
    annotation (Line(points={{-128,-78},{-108,-78},{-108,-48},{-102,-48}}, color={0,0,127}));
  connect(lithium.PChargeMax, changeover.PChargeMaxes[2])
    annotation (Line(points={{-128,-90},{-114,-90},{-114,-60},{-102,-60}}, color={0,0,127}));
  connect(changeover.PSets[2], lithium.PSet)
    annotation (Line(points={{-102,-72},{-120,-72},{-120,-102},{-126,-102}}, color={0,0,127}));
  connect(changeover.PDischargeMax, batteryInverter.PDischargeMax)
    annotation (Line(points={{-58,-48},{-44,-48}}, color={0,0,127}));
  connect(changeover.PChargeMax, batteryInverter.PChargeMax)
    annotation (Line(points={{-58,-60},{-44,-60}}, color={0,0,127}));
  connect(batteryInverter.PBattery, changeover.PSet) annotation (Line(points={{-42,-72},{-58,-72}}, color={0,0,127}));
  connect(PDemand, busbar.PDemand) annotation (Line(points={{170,30},{124,30}}, color={0,0,127}));
  connect(loadShare, busbar.share) annotation (Line(points={{170,-30},{124,-30}}, color={0,0,127}));
  annotation (Diagram(coordinateSystem(extent={{-200,-130},{180,130}})));
end Microgrid;
