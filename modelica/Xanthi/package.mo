within;
package Xanthi "The trigeneration plant of the student residences in Xanthi, Greece (Energies 2022, 15, 3688)"
  import LocalEnergy.Batteries;
  import LocalEnergy.Blocks;
  import LocalEnergy.Conversion;
  import LocalEnergy.Fluid;
  import LocalEnergy.Icons;
  import LocalEnergy.Interfaces;
  import LocalEnergy.Math;
  import LocalEnergy.Units;
end Xanthi;
