within LocalEnergy.Batteries;
model LithiumIonPack "Lithium-ion battery; by default the one proposed for Xanthi, of 531 kWh"
  // The highest current, 1 C, is assumed: the usual limit for charging energy cells.
  extends PartialPack(redeclare LithiumIonCell cell, nSeries=13, nParallel=5670, VMin=3.5, VMax=4.2, depthMax=0.8, tFastest=3600);
  annotation (Icon(graphics={Text(extent={{-70,-45},{70,35}}, textString="Li")}));
end LithiumIonPack;
