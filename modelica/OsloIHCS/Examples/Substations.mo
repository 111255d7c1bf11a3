within OsloIHCS.Examples;
model Substations "Demands rise from nothing to beyond what the pumps and then the district heat can carry"
  import LocalEnergy.{Blocks,Fluid,Icons,Units};
  extends Icons.Example;
  Blocks.Ramp demand(height=2e6, duration=2000) "Space heating demand, in W"
    annotation (Placement(transformation(extent={{-90,70},{-70,90}})));
  Fluid.Source supply(T=328.15, m_flow=0) "Water at 55 degC; the pumps of the branches set the flows"
    annotation (Placement(transformation(extent={{-90,10},{-70,30}})));
  Components.Substation space(TReturn=313.15, Q_flow_nominal=1e6, glide_nominal=13) "Space heating"
    annotation (Placement(transformation(extent={{-30,30},{-10,50}})));
  Components.HotWaterSubstation hotWater(QSet=demand.y/10, share=1) "Hot water"
    annotation (Placement(transformation(extent={{-30,-10},{-10,10}})));
  Components.ReturnHeader header(n=2, m_flow_min=1) "The return"
    annotation (Placement(transformation(extent={{30,10},{50,30}})));
  Components.DistrictHeat district(QMax=5e5, QSpaceLeft=demand.y - space.Q_flow, QHotWaterLeft=hotWater.QSet - hotWater.Q_flow)
    "A small connection" annotation (Placement(transformation(extent={{30,-60},{50,-40}})));
  output Units.HeatFlowRate QSpace = space.Q_flow "Space heating from the supply";
  output Units.HeatFlowRate QHotWater = hotWater.Q_flow "Preheating from the supply";
  output Units.HeatFlowRate QDistrict = district.QSpace_flow + district.QHotWater_flow "District heat";
  output Units.Temperature TReturn = header.outlet.T "Return temperature";
equation
  connect(demand.y, space.QSet) annotation (Line(points={{-69,80},{-50,80},{-50,46},{-31,46}}, color={0,0,127}));
  connect(supply.outlet, space.inlet)
    annotation (Line(points={{-70,20},{-50,20},{-50,40},{-30,40}}, color={0,127,255}));
  connect(supply.outlet, hotWater.inlet)
    annotation (Line(points={{-70,20},{-50,20},{-50,0},{-30,0}}, color={0,127,255}));
  connect(supply.outlet, header.supply)
    annotation (Line(points={{-70,20},{-50,20},{-50,22},{20,22},{20,28},{30,28}}, color={0,127,255}));
  connect(space.outlet, header.branch[1])
    annotation (Line(points={{-10,40},{10,40},{10,20},{30,20}}, color={0,127,255}));
  connect(hotWater.outlet, header.branch[2])
    annotation (Line(points={{-10,0},{10,0},{10,20},{30,20}}, color={0,127,255}));
  annotation (experiment(StopTime=2000, Interval=20, Tolerance=1e-6));
end Substations;
