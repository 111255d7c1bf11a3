within UIBDHC;
block Interlock "Local loop that trims a store's commands to the PV surplus and to what cooling would buy"
  extends LocalEnergy.Icons.Block;
  import LocalEnergy.Interfaces;
  import LocalEnergy.Units;
  Interfaces.RealInput charge(unit="W") "Most power to take in"
    annotation (Placement(transformation(extent={{-120,40},{-100,60}})));
  Interfaces.RealInput discharge(unit="W") "Most power to give out"
    annotation (Placement(transformation(extent={{-120,-60},{-100,-40}})));
  Interfaces.RealOutput y(unit="W") "Net command, positive to charge"
    annotation (Placement(transformation(extent={{100,-10},{120,10}})));
  input Units.Power rate "The store's rating";
  input Units.Power surplus "Charging that needs nothing from the grid";
  input Units.Power deficit "Discharging that cooling can use";
  input Real surplusOnly(unit="1") "1 holds charging to the surplus, 0 does not";
  input Real coolingOnly(unit="1") "1 holds discharging to the deficit, 0 does not";
protected
  Units.Power chargeLimit = max(surplus, 0) + (1 - min(max(surplusOnly, 0), 1))*rate "Most charging allowed";
  Units.Power dischargeLimit = max(deficit, 0) + (1 - min(max(coolingOnly, 0), 1))*rate "Most discharging allowed";
equation
  y = min(max(charge, 0), min(chargeLimit, rate)) - min(max(discharge, 0), min(dischargeLimit, rate));
  annotation (Icon(graphics={Line(points={{-80,-50},{-40,-50},{40,50},{80,50}})}));
end Interlock;
