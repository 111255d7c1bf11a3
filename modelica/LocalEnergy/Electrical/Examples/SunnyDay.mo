within LocalEnergy.Electrical.Examples;
model SunnyDay "PV fills a battery, meets the export limit, and the battery carries the evening"
  extends Icons.Example;
  Blocks.Sine sun(amplitude=0.8, phase=-Math.pi/2) "Highest at noon"
    annotation (Placement(transformation(extent={{-90,50},{-70,70}})));
  Blocks.Constant demand(k=2e5) "Steady demand"
    annotation (Placement(transformation(extent={{-90,-10},{-70,10}})));
  Blocks.Constant price(k=100/3.6e9) "100 EUR/MWh"
    annotation (Placement(transformation(extent={{10,70},{30,90}})));
  Photovoltaics pv(PPeak=1e6) "PV plant"
    annotation (Placement(transformation(extent={{-40,50},{-20,70}})));
  Load load "Consumer"
    annotation (Placement(transformation(extent={{-40,-10},{-20,10}})));
  Battery battery(capacity=2e9, depthOfDischarge=0.9, rate=3e5, etaCharge=0.85, PSet=pv.P - load.P) "Follows the surplus"
    annotation (Placement(transformation(extent={{-40,-60},{-20,-40}})));
  Grid grid(nLoads=2, exportLimit=3e5) "Connection"
    annotation (Placement(transformation(extent={{50,-10},{70,10}})));
  output Real soc(unit="1") = battery.soc "State of charge";
  output Units.Energy imported = grid.EImport "Energy bought";
  output Units.Energy curtailed = grid.ECurtailed "Energy given up";
  output Real cost(unit="EUR") = grid.cost "Paid for imports";
equation
  connect(sun.y, pv.specificPower)
    annotation (Line(points={{-69,60},{-41,60}}, color={0,0,127}));
  connect(demand.y, load.demand)
    annotation (Line(points={{-69,0},{-41,0}}, color={0,0,127}));
  connect(price.y, grid.price)
    annotation (Line(points={{31,80},{60,80},{60,11}}, color={0,0,127}));
  connect(pv.P, grid.PGeneration)
    annotation (Line(points={{-19,60},{20,60},{20,6},{49,6}}, color={200,130,0}, thickness=0.5));
  connect(load.P, grid.PLoad[1])
    annotation (Line(points={{-19,0},{49,0}}, color={200,130,0}, thickness=0.5));
  connect(battery.P, grid.PLoad[2])
    annotation (Line(points={{-19,-50},{20,-50},{20,0},{49,0}}, color={200,130,0}, thickness=0.5));
  annotation (experiment(StopTime=86400, Interval=900, Tolerance=1e-6));
end SunnyDay;
