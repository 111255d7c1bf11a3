within LocalEnergy.Storage;
model IceStore "Lossless store of latent cold, which holds its commands to its rates and its content"
  extends Icons.Component;
  parameter Units.Energy capacity(min=0) = 400*3.6e6 "Cold held when full";
  parameter Units.HeatFlowRate QChargeMax(min=0) = 87e3 "Fastest freezing";
  parameter Units.HeatFlowRate QDischargeMax(min=0) = 100e3 "Fastest melting";
  parameter Real charge_start(unit="1", min=0, max=1) = 0 "Share of the capacity held at the start";
  parameter Units.Time tau(min=1) = 300 "The rate tapers when the store would be full or empty within this time (assumed)";
  Interfaces.RealInput QChargeSet(unit="W") "Freezing asked for"
    annotation (Placement(transformation(extent={{-140,40},{-100,80}})));
  Interfaces.RealInput QDischargeSet(unit="W") "Melting asked for"
    annotation (Placement(transformation(extent={{-140,-80},{-100,-40}})));
  Interfaces.RealInput QCharge_flow(unit="W") "Heat that the chiller removes, at most QChargeWanted"
    annotation (Placement(transformation(origin={0,-120}, extent={{-20,-20},{20,20}}, rotation=90)));
  Interfaces.RealOutput QChargeWanted(unit="W") "Freezing that the store can take, for the chiller"
    annotation (Placement(transformation(extent={{100,50},{120,70}})));
  Interfaces.RealOutput QDischarge_flow(unit="W") "Cooling given"
    annotation (Placement(transformation(extent={{100,-70},{120,-50}})));
  Interfaces.RealOutput E(unit="J", start=charge_start*capacity, fixed=true, nominal=1e10) "Cold held"
    annotation (Placement(transformation(extent={{100,-10},{120,10}})));
equation
  QChargeWanted = max(min(min(QChargeSet, QChargeMax), (capacity - E)/tau), 0);
  QDischarge_flow = max(min(min(QDischargeSet, QDischargeMax), E/tau), 0);
  der(E) = QCharge_flow - QDischarge_flow;
  annotation (Icon(graphics={
    Rectangle(extent={{-90,90},{90,-90}}, fillColor={213,240,255}, fillPattern=FillPattern.Solid),
    Line(points={{0,65},{0,-65}}, color={0,127,255}, thickness=0.5),
    Line(points={{-56,33},{56,-33}}, color={0,127,255}, thickness=0.5),
    Line(points={{-56,-33},{56,33}}, color={0,127,255}, thickness=0.5)}));
end IceStore;
