within LocalEnergy.Batteries.Examples;
model DeepCycle "Both packs are asked for more than they can give, and then for more than they can take"
  extends Icons.Example;
  Blocks.Sine power(amplitude=150e3, period=86400) "Power wanted in W"
    annotation (Placement(transformation(extent={{70,-10},{50,10}})));
  LeadAcidPack leadAcid "Shallow cycles" annotation (Placement(transformation(extent={{-50,20},{-10,60}})));
  LithiumIonPack lithiumIon "Deep cycles" annotation (Placement(transformation(extent={{-50,-50},{-10,-10}})));
  output Units.DimensionlessRatio SoCLeadAcid = leadAcid.SoC "State of charge";
  output Units.DimensionlessRatio SoCLithiumIon = lithiumIon.SoC "State of charge";
  output Units.Voltage VLeadAcid = leadAcid.V "Terminal voltage";
  output Units.Voltage VLithiumIon = lithiumIon.V "Terminal voltage";
equation
  connect(power.y, leadAcid.PSet) annotation (Line(points={{49,0},{21,0},{21,28},{-6,28}}, color={0,0,127}));
  connect(power.y, lithiumIon.PSet) annotation (Line(points={{49,0},{21,0},{21,-42},{-6,-42}}, color={0,0,127}));
  annotation (experiment(StopTime=86400, Interval=300, Tolerance=1e-6));
end DeepCycle;
