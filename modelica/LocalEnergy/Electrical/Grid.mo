within LocalEnergy.Electrical;
model Grid "A site's connection: buys what is missing, exports up to a limit and curtails the rest"
  extends Icons.Component;
  parameter Integer nLoads = 1 "Number of loads";
  parameter Units.Power exportLimit(min=0) = 1e6 "Most power that the grid accepts";
  Interfaces.RealInput PGeneration(unit="W") "Generation that can be curtailed"
    annotation (Placement(transformation(extent={{-120,50},{-100,70}})));
  Interfaces.RealInput PLoad[nLoads](each unit="W") "Loads; a discharging battery is negative"
    annotation (Placement(transformation(extent={{-120,-10},{-100,10}})));
  Interfaces.RealInput price(unit="EUR/J") "Price of imports; exports earn nothing"
    annotation (Placement(transformation(origin={0,110}, extent={{-10,-10},{10,10}}, rotation=270)));
  Units.Power PImport "Power bought";
  Units.Power PExport "Power fed in";
  Units.Power PCurtailed "Generation given up";
  Units.Energy EImport(start=0, fixed=true, nominal=1e9) "Energy bought";
  Units.Energy EExport(start=0, fixed=true, nominal=1e9) "Energy fed in";
  Units.Energy ECurtailed(start=0, fixed=true, nominal=1e9) "Energy given up";
  Real cost(unit="EUR", start=0, fixed=true, nominal=10) "Paid for imports";
protected
  Units.Power surplus = PGeneration - sum(PLoad) "Generation that the site cannot use";
equation
  PImport = max(-surplus, 0);
  PExport = min(max(surplus, 0), exportLimit);
  PCurtailed = max(surplus - exportLimit, 0);
  der(EImport) = PImport;
  der(EExport) = PExport;
  der(ECurtailed) = PCurtailed;
  der(cost) = price*PImport;
  annotation (Icon(graphics={
    Rectangle(extent={{-100,-100},{100,100}}, fillColor={245,245,245}, fillPattern=FillPattern.Solid),
    Line(points={{-40,-85},{0,85},{40,-85},{-22,-10},{22,-10},{-40,-85}}),
    Line(points={{-50,50},{50,50}}),
    Line(points={{-60,20},{60,20}})}));
end Grid;
