within Xanthi.Components;
model Busbar "The island's power balance: the ORC serves first, then PV, then the battery; the rest is shed"
  extends Icons.Component;
  Interfaces.RealInput PPVMax(unit="W") "PV on offer"
    annotation (Placement(transformation(extent={{-120,80},{-100,100}})));
  Interfaces.RealOutput PPV(unit="W") "PV taken" annotation (Placement(transformation(extent={{-100,55},{-120,75}})));
  Interfaces.RealInput PORCMax(unit="W") "ORC power on offer"
    annotation (Placement(transformation(extent={{-120,15},{-100,35}})));
  Interfaces.RealOutput PORC(unit="W") "ORC power taken"
    annotation (Placement(transformation(extent={{-100,-10},{-120,10}})));
  Interfaces.RealInput PGiveMax(unit="W") "Most that the battery can give"
    annotation (Placement(transformation(extent={{-120,-50},{-100,-30}})));
  Interfaces.RealInput PTakeMax(unit="W") "Most that the battery can take"
    annotation (Placement(transformation(extent={{-120,-75},{-100,-55}})));
  Interfaces.RealOutput PBattery(unit="W") "Power from the battery"
    annotation (Placement(transformation(extent={{-100,-100},{-120,-80}})));
  Interfaces.RealInput PDemand(unit="W") "Load asked for"
    annotation (Placement(transformation(extent={{120,65},{100,85}})));
  Interfaces.RealInput share(unit="1") "Share of it left connected"
    annotation (Placement(transformation(extent={{120,-85},{100,-65}})));
  Units.Power PServed "Load served";
  Units.Power PShed "Load disconnected, or lost for want of power";
  Units.Energy EServed(start=0, fixed=true, nominal=1e9) "Load served";
  Units.Energy EShed(start=0, fixed=true, nominal=1e9) "Load not served";
equation
  PServed = min(min(max(share, 0), 1)*max(PDemand, 0), PORCMax + PPVMax + PGiveMax);
  PShed = max(PDemand, 0) - PServed;
  PORC = min(PORCMax, PServed + PTakeMax);
  PPV = min(PPVMax, PServed + PTakeMax - PORC);
  PBattery = PServed - PORC - PPV;
  der(EServed) = PServed;
  der(EShed) = PShed;
  annotation (Icon(graphics={
    Rectangle(extent={{-8,-100},{8,100}}, lineColor={64,64,64}, fillColor={64,64,64}, fillPattern=FillPattern.Solid),
    Line(points={{-100,78},{100,78}}),
    Line(points={{-100,12},{0,12}}),
    Line(points={{-100,-65},{0,-65}})}));
end Busbar;
