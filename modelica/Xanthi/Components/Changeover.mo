within Xanthi.Components;
model Changeover "Connects one of two batteries, so that both cases share one FMU"
  extends Icons.Component;
  parameter Boolean second "Whether the second battery is the one";
  Interfaces.RealInput PDischargeMaxes[2](each unit="W") "Most that each can give"
    annotation (Placement(transformation(extent={{-120,50},{-100,70}})));
  Interfaces.RealInput PChargeMaxes[2](each unit="W") "Most that each can take"
    annotation (Placement(transformation(extent={{-120,-10},{-100,10}})));
  Interfaces.RealOutput PSets[2](each unit="W") "Power wanted of each"
    annotation (Placement(transformation(extent={{-100,-70},{-120,-50}})));
  Interfaces.RealOutput PDischargeMax(unit="W") "Most that the connected one can give"
    annotation (Placement(transformation(extent={{100,50},{120,70}})));
  Interfaces.RealOutput PChargeMax(unit="W") "Most that the connected one can take"
    annotation (Placement(transformation(extent={{100,-10},{120,10}})));
  Interfaces.RealInput PSet(unit="W") "Power wanted"
    annotation (Placement(transformation(extent={{120,-70},{100,-50}})));
equation
  PDischargeMax = if second then PDischargeMaxes[2] else PDischargeMaxes[1];
  PChargeMax = if second then PChargeMaxes[2] else PChargeMaxes[1];
  PSets[1] = if second then 0 else PSet;
  PSets[2] = if second then PSet else 0;
  annotation (Icon(graphics={
    Rectangle(extent={{-100,-100},{100,100}}, lineColor={64,64,64}, fillColor={255,255,255}, fillPattern=FillPattern.Solid),
    Line(points={{-100,50},{-40,50},{40,0},{100,0}}),
    Line(points={{-100,-50},{-40,-50}})}));
end Changeover;
