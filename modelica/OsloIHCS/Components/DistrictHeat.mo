within OsloIHCS.Components;
block DistrictHeat "Supplies what the plant leaves of hot water, and then of space heating, up to the size of the connection"
  import LocalEnergy.{Icons,Interfaces,Units};
  extends Icons.Block;
  parameter Units.HeatFlowRate QMax(min=0) = 1.5e6 "Size of the connection (assumed: a full backup for the heat pumps)";
  Interfaces.RealInput QHotWaterLeft(unit="W") "Hot water demand that the plant does not meet"
    annotation (Placement(transformation(extent={{-120,40},{-100,60}})));
  Interfaces.RealInput QSpaceLeft(unit="W") "Space heating demand that the plant does not meet"
    annotation (Placement(transformation(extent={{-120,-60},{-100,-40}})));
  Interfaces.RealOutput QHotWater_flow(unit="W") "District heat for hot water"
    annotation (Placement(transformation(extent={{100,40},{120,60}})));
  Interfaces.RealOutput QSpace_flow(unit="W") "District heat for space heating"
    annotation (Placement(transformation(extent={{100,-60},{120,-40}})));
equation
  QHotWater_flow = min(max(QHotWaterLeft, 0), QMax);
  QSpace_flow = min(max(QSpaceLeft, 0), QMax - QHotWater_flow);
  annotation (Icon(graphics={Text(extent={{-80,-50},{80,50}}, textString="DH", textColor={238,46,47})}));
end DistrictHeat;
