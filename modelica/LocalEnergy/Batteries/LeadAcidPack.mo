within LocalEnergy.Batteries;
model LeadAcidPack "Lead-acid battery; by default Xanthi's, of 544 kWh"
  // The highest current, C/5, is assumed: the usual limit for tubular plates.
  extends PartialPack(redeclare LeadAcidCell cell, nSeries=24, nParallel=3, VMin=1.9, VMax=2.1, depthMax=0.25, tFastest=18000);
  annotation (Icon(graphics={Text(extent={{-70,-45},{70,35}}, textString="Pb")}));
end LeadAcidPack;
