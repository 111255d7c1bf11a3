within LocalEnergy.Batteries;
model LeadAcidCell "Flooded tubular-plate cell (OPzS) of 3780 Ah, by equations 16 and 17 of the Xanthi study"
  // Assumed, as typical of a cell of this size: it weighs 220 kg, has 1.5 m2 of skin, and relaxes in some ten minutes.
  extends PartialCell(capacity=3780*3600, C1=1e7, CThermal=2.2e5, UA=8);
  parameter Units.Resistance RSeries(min=1e-9) = 0.11e-3 "Internal resistance (assumed: typical of this size)";
  parameter Units.Resistance RPolarisation(min=0) = 0.04e-3 "Polarisation at any charge (assumed: a third of that)";
equation
  OCV = 0.125*SoC + 1.955;
  VMean = (0.0625*SoC + 1.955)*SoC;
  R0 = RSeries;
  R1 = RPolarisation + 0.0017*exp(-5.108*SoC);
  SoCLow = 0;
  SoCHigh = 1;
end LeadAcidCell;
