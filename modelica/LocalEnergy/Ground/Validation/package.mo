within LocalEnergy.Ground;
package Validation "The boreholes in set-ups that were measured, or that other tools solve"
  extends Icons.ExamplesPackage;
end Validation;
