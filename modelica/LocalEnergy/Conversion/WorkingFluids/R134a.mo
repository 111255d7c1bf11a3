within LocalEnergy.Conversion.WorkingFluids;
record R134a "Tetrafluoroethane"
  extends WorkingFluid(TCritical=374.21, pCritical=4.0593e6, omega=0.3268, R=81.489, cp300=836.7, cpSlope=1.716);
end R134a;
