within LocalEnergy.HeatPumps;
package Validation "The heat pump against design data"
  extends Icons.ExamplesPackage;
end Validation;
