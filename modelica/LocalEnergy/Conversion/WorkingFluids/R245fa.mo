within LocalEnergy.Conversion.WorkingFluids;
record R245fa "Pentafluoropropane"
  extends WorkingFluid(TCritical=427.01, pCritical=3.651e6, omega=0.3776, R=62.026, cp300=863.6, cpSlope=1.783);
end R245fa;
