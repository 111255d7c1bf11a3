within LocalEnergy.Batteries;
partial model PartialPack "Equal cells in series and parallel, with the limits that their management system sets"
  extends Icons.Component;
  parameter Integer nSeries(min=1) "Cells in a string";
  parameter Integer nParallel(min=1) "Strings";
  parameter Units.Voltage VMin "Lowest voltage of a cell";
  parameter Units.Voltage VMax "Highest voltage of a cell";
  parameter Units.DimensionlessRatio depthMax(min=0, max=1) "Deepest discharge";
  parameter Units.Time tFastest(min=1) "Capacity over the highest current";
  replaceable PartialCell cell "Stands for every cell"
    annotation (Placement(transformation(extent={{-10,-10},{10,10}})));
  Interfaces.RealInput PSet(unit="W") "Power wanted, positive when discharging"
    annotation (Placement(transformation(extent={{140,-80},{100,-40}})));
  Interfaces.RealOutput PDischargeMax(unit="W") "Most power that it can give now"
    annotation (Placement(transformation(extent={{100,50},{120,70}})));
  Interfaces.RealOutput PChargeMax(unit="W") "Most power that it can take now"
    annotation (Placement(transformation(extent={{100,-10},{120,10}})));
  Units.Power P = V*I "Power at the terminals";
  Units.Voltage V = nSeries*cell.V "Terminal voltage";
  Units.Current I = nParallel*cell.I "Current";
  Units.DimensionlessRatio SoC = cell.SoC "State of charge";
  Units.Energy U = cells*cell.U "Energy held";
  Units.Energy EDischarged(start=0, fixed=true, nominal=1e9) "Energy given at the terminals";
  Units.Energy ELoss(start=0, fixed=true, nominal=1e9) "Heat to the room";
protected
  parameter Real cells(unit="1") = 1.0*nSeries*nParallel "Number of cells";
  constant Units.DimensionlessRatio taper = 0.002 "The current falls to zero over this much charge before a limit";
  Units.Voltage VInner "Voltage behind the series resistor";
  Units.Current IOut "Most current out of a cell";
  Units.Current IIn "Most current into a cell";
  Units.Power PCell "Power of a cell";
equation
  VInner = cell.OCV - cell.V1;
  // Below half the inner voltage more current would give less power.
  IOut = min(max(VInner - max(VMin, 0.55*VInner), 0)/cell.R0, cell.capacity/tFastest)
    *min(max((SoC - max(1 - depthMax, cell.SoCLow))/taper, 0), 1);
  IIn = min(max(VMax - VInner, 0)/cell.R0, cell.capacity/tFastest)*min(max((cell.SoCHigh - SoC)/taper, 0), 1);
  PDischargeMax = cells*IOut*(VInner - IOut*cell.R0);
  PChargeMax = cells*IIn*(VInner + IIn*cell.R0);
  PCell = min(max(PSet, -PChargeMax), PDischargeMax)/cells;
  cell.I = 2*PCell/(VInner + sqrt(VInner^2 - 4*cell.R0*PCell));
  der(EDischarged) = max(P, 0);
  der(ELoss) = cells*cell.QLoss_flow;
  annotation (Icon(graphics={
    Rectangle(extent={{-90,-70},{90,60}}, lineColor={64,64,64}, fillColor={120,200,160}, fillPattern=FillPattern.Solid),
    Rectangle(extent={{-65,60},{-35,80}}, lineColor={64,64,64}, fillColor={64,64,64}, fillPattern=FillPattern.Solid),
    Rectangle(extent={{35,60},{65,80}}, lineColor={64,64,64}, fillColor={191,0,0}, fillPattern=FillPattern.Solid)}));
end PartialPack;
